using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Search;

/// <summary>A <see cref="SearchPass"/> turned into the integers and tables that <see cref="RowSearch"/> reads.</summary>
internal sealed class SearchPlan
{
    /// <summary>A change unsettles a cell and its neighbours for this pass and, after the vote that shows it, the next.</summary>
    public const byte VisitsAfterChange = 2;

    private const int Group = Candidates.Group, Neighbors = 4, MaxNearSamples = 4, MaxFarSamples = 20;

    /// <summary>A group of cells draws its near jumps from a random place in a table, which is cheaper than drawing each.</summary>
    private const int JumpsPerSample = byte.MaxValue + Group;

    private readonly Offset[] _jumps, _farRadii;
    private readonly uint _lastSource, _lastTarget, _margin;

    public SearchPlan(Searcher searcher, SearchPass pass, IMatchCost cost, PatchDistance distance, double meanCost)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)pass.NearSamples, (uint)MaxNearSamples);
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)pass.FarSamples, (uint)MaxFarSamples);
        MatchField field = searcher.Field;
        (Searcher, Cost, Distance, NearSamples, FarSamples) = (searcher, cost, distance, pass.NearSamples, pass.FarSamples);
        Seed = PositionHash.Of(pass.Seed, pass.Number, field.Columns);
        IsBackward = pass.Number % 2 != 0;
        FarCost = pass.FarAbove == 0 ? -1 : (int)Math.Min(pass.FarAbove * meanCost, int.MaxValue);
        SettledCost = searcher.MeanCost is null ? 0 : (int)Math.Max(pass.SettledBelow * meanCost, pass.SettledCost);
        (_lastSource, _lastTarget) = (Last(field.Source), Last(field.Target));
        _margin = Candidates.Pack(field.Margin(field.Source.Width), field.Margin(field.Source.Height));

        _jumps = new Offset[NearSamples * JumpsPerSample];
        for (int i = 0; i < _jumps.Length; i++)
        {
            int radius = Math.Clamp(pass.NearRadius >> (i / JumpsPerSample), 1, 512);
            ulong bits = PositionHash.Of(Seed, i, -1);
            _jumps[i] = new(Jump((uint)bits, radius), Jump((uint)(bits >> 32), radius));
        }

        double nearest = Math.Min(Math.Max(1, pass.NearRadius), field.Source.LongSide);
        _farRadii = new Offset[FarSamples + Group];
        for (int i = 0; i < FarSamples; i++)
        {
            short radius = (short)Math.Round(field.Source.LongSide * Math.Pow(nearest / field.Source.LongSide, (double)i / FarSamples));
            _farRadii[i] = new(radius, radius);
        }
    }

    public Searcher Searcher { get; }

    public IMatchCost Cost { get; }

    public PatchDistance Distance { get; }

    public ulong Seed { get; }

    public bool IsBackward { get; }

    public int NearSamples { get; }

    public int FarSamples { get; }

    public int FarCost { get; }

    public int SettledCost { get; }

    /// <summary>The most that one cell is offered at a time.</summary>
    public int MostOffers => Math.Max(Neighbors + NearSamples, FarSamples);

    /// <summary>The bounds of <see cref="MatchField.RangeAcross"/> and <see cref="MatchField.RangeDown"/> for a group of cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Vector128<short> First, Vector128<short> Last) RangeOf(Vector128<uint> places) => (
        Vector128.Min(Spread(_margin), places.AsInt16()),
        Spread(_lastSource) - Vector128.Min(Spread(_margin), Spread(_lastTarget) - places.AsInt16()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<uint> Jumps(int sample, byte random) => GroupAt(_jumps, (sample * JumpsPerSample) + random);

    /// <summary>Those of a group of samples, which shrink from the source's size to the near radius.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<short> FarRadii(int first) => GroupAt(_farRadii, first).AsInt16();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<uint> GroupAt(Offset[] table, int first) =>
        Vector128.LoadUnsafe(ref Unsafe.As<Offset, uint>(ref table[first + Group - 1]), unchecked((nuint)(1 - Group)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<short> Spread(uint position) => Vector128.Create(position).AsInt16();

    private static uint Last(Size size) => Candidates.Pack(size.Width - 1, size.Height - 1);

    private static short Jump(uint bits, int radius) => (short)(PositionHash.Below(bits, (2 * radius) + 1) - radius);
}
