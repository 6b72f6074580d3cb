using System.Runtime.CompilerServices;

namespace Likewise.Engine.Search;

/// <summary>
/// How many matches lie in each square of the source: the occurrence map of Kaspar et al. 2015, made coarse so that a
/// candidate's penalty is one read.
/// </summary>
internal sealed class SourceUsage
{
    private const int FractionBits = 8;

    private readonly int[] _counts;
    private long _pricePerUse;
    private int _limit;

    public SourceUsage(MatchField field)
    {
        Shift = field.Step > 1 ? 3 : 2;
        Columns = field.Source.Halved(Shift).Width;
        _counts = new int[field.Source.Halved(Shift).Area];
        Penalties = new int[_counts.Length];
    }

    public int Shift { get; }

    public int Columns { get; }

    /// <summary>What a match in each square adds to its cost.</summary>
    public int[] Penalties { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SquareOf(int x, int y) => ((y >> Shift) * Columns) + (x >> Shift);

    /// <summary>Counts afresh the matches of the cells that <paramref name="active"/> marks, or of all.</summary>
    public void Recount(MatchField field, byte[]? active)
    {
        int[] counts = _counts;
        Array.Clear(counts);
        for (int row = 0, step = field.Step; row < field.Rows; row++)
        {
            ReadOnlySpan<Offset> offsets = field.Offsets.AsSpan(row * field.Columns, field.Columns);
            for (int column = 0; column < offsets.Length; column++)
            {
                if (active is null || active[(row * offsets.Length) + column] != 0)
                {
                    counts[SquareOf((column * step) + offsets[column].X, (row * step) + offsets[column].Y)]++;
                }
            }
        }
    }

    public void Price(double perUse, int limit)
    {
        (_pricePerUse, _limit) = ((long)Math.Min(perUse * (1 << FractionBits), int.MaxValue), limit);
        for (int square = 0; square < _counts.Length; square++)
        {
            Add(square, 0);
        }
    }

    /// <summary>Applies pairs of a square left and a square entered.</summary>
    public void Move(ReadOnlySpan<int> moves)
    {
        for (int i = 0; i < moves.Length; i += 2)
        {
            Add(moves[i], -1);
            Add(moves[i + 1], 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int square, int uses) =>
        Penalties[square] = (int)Math.Min(((_counts[square] += uses) * _pricePerUse) >> FractionBits, _limit);
}
