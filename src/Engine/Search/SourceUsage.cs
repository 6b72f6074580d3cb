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
    private long[] _pricesPerUse = [0];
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

    /// <summary>Null prices the whole source alike.</summary>
    public SourceLabels? Labels { get; set; }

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

    /// <summary>
    /// A square that is used evenly costs <paramref name="uniformity"/>. A label that the target needs more of than the source has
    /// is used evenly at its own mean count. At the whole source's, all its squares would be dearer than those of a wrong label.
    /// </summary>
    public void Price(double uniformity, double evenCount, int limit)
    {
        long[] uses = new long[Labels?.Sizes.Length ?? 1];
        for (int square = 0; Labels is not null && square < _counts.Length; square++)
        {
            uses[Labels.OfSquares[square]] += _counts[square];
        }

        (_pricesPerUse, _limit) = (new long[uses.Length], limit);
        for (int label = 0; label < uses.Length; label++)
        {
            double even = label == 0 ? evenCount : Math.Max(evenCount, (double)uses[label] / Labels!.Sizes[label]);
            _pricesPerUse[label] = (long)Math.Min(uniformity / Math.Max(even, 1e-6) * (1 << FractionBits), int.MaxValue);
        }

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
    private void Add(int square, int uses)
    {
        long price = _pricesPerUse[Labels?.OfSquares[square] ?? 0];
        Penalties[square] = (int)Math.Min(((_counts[square] += uses) * price) >> FractionBits, _limit);
    }
}
