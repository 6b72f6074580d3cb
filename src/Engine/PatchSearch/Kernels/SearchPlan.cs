namespace Likewise.Engine.PatchSearch.Kernels;

/// <summary>A <see cref="SearchPass"/> turned into the integers and tables that the kernel reads.</summary>
internal sealed class SearchPlan
{
    /// <summary>Candidates are made four at a time, as one 128-bit vector of offsets.</summary>
    public const int Group = 4;

    /// <summary>A cell draws one of this many groups of near jumps, which is cheaper than drawing each jump.</summary>
    public const int JumpGroupBits = 7;

    /// <summary>A change unsettles a cell and its neighbours for this pass and, after the vote that shows it, the next.</summary>
    public const byte VisitsAfterChange = 2;

    public const int MaxFarSamples = 20;

    public SearchPlan(SearchPass pass, MatchField field, double meanCost, bool costsAreKnown)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)pass.NearSamples, (uint)Group);
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)pass.FarSamples, (uint)MaxFarSamples);
        Seed = PositionHash.Of(pass.Seed, pass.Number, field.Columns);
        IsBackward = pass.Number % 2 != 0;
        FarCost = pass.FarAbove == 0 ? -1 : (int)Math.Min(pass.FarAbove * meanCost, int.MaxValue);
        SettledCost = costsAreKnown ? (int)Math.Max(pass.SettledBelow * meanCost, pass.SettledCost) : 0;

        NearJumps = new Offset[Group << JumpGroupBits];
        for (int i = 0; i < NearJumps.Length; i++)
        {
            int radius = i % Group < pass.NearSamples ? Math.Clamp(pass.NearRadius >> (i % Group), 1, 512) : 0;
            ulong bits = PositionHash.Of(Seed, i, -1);
            NearJumps[i] = new((short)Jump((uint)bits, radius), (short)Jump((uint)(bits >> 32), radius));
        }

        double nearest = Math.Min(Math.Max(1, pass.NearRadius), field.Source.LongSide);
        FarRadii = Table.Of(pass.FarSamples, i =>
            (int)Math.Round(field.Source.LongSide * Math.Pow(nearest / field.Source.LongSide, (double)i / pass.FarSamples)));
    }

    public ulong Seed { get; }

    public bool IsBackward { get; }

    public int FarCost { get; }

    public int SettledCost { get; }

    public Offset[] NearJumps { get; }

    public int[] FarRadii { get; }

    private static int Jump(uint bits, int radius) => PositionHash.Below(bits, (2 * radius) + 1) - radius;
}
