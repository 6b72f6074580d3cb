using System.Runtime.CompilerServices;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Artistic;

/// <summary>
/// A cost on the cells of the painting that were copied lately. Without it an even sky takes the one best patch over and
/// over, and the repeats show the grid.
/// </summary>
internal sealed class ReusePenalty(Size cells, int cellsInUse)
{
    private const float CostOfUse = 3;

    private readonly short[] _uses = new short[cells.Area];

    // A small painting has to be repeated, so there a use counts for less.
    private readonly float _share = 1 / (1 + (3f * cellsInUse / cells.Area));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float At(int column, int row)
    {
        float uses = _share * _uses[(row * cells.Width) + column];
        return CostOfUse * uses * (1 + uses);
    }

    public void Change(int left, int top, int side, short uses)
    {
        for (int y = top / CellMeans.Cell; y < (top + side) / CellMeans.Cell; y++)
        {
            foreach (ref short count in _uses.AsSpan((y * cells.Width) + (left / CellMeans.Cell), side / CellMeans.Cell))
            {
                count += uses;
            }
        }
    }
}
