using System.Runtime.CompilerServices;

namespace Likewise.Engine.PatchSearch;

/// <summary>
/// How many matches lie in each square of the source: the occurrence map of Kaspar et al. 2015, made coarse so that a
/// candidate's penalty is one read.
/// </summary>
internal sealed class SourceUsage
{
    public SourceUsage(MatchField field)
    {
        Shift = field.Step > 1 ? 3 : 2;
        Columns = field.Source.Halved(Shift).Width;
        Counts = new int[field.Source.Halved(Shift).Area];
    }

    public int Shift { get; }

    public int Columns { get; }

    public int[] Counts { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SquareOf(int x, int y) => ((y >> Shift) * Columns) + (x >> Shift);

    /// <summary>Counts afresh the matches of the cells that <paramref name="active"/> marks, or of all.</summary>
    public void Recount(MatchField field, byte[]? active)
    {
        int[] counts = Counts;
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

    /// <summary>Applies pairs of a square left and a square entered.</summary>
    public void Move(ReadOnlySpan<int> moves)
    {
        int[] counts = Counts;
        for (int i = 0; i < moves.Length; i += 2)
        {
            counts[moves[i]]--;
            counts[moves[i + 1]]++;
        }
    }
}
