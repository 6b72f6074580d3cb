namespace Likewise.StyleBlit;

/// <summary>Compares a target's guides with a style's, cell by cell.</summary>
internal interface IGuidePair
{
    /// <summary>The style's cells that chunks may use.</summary>
    Box Source { get; }

    /// <summary>The offset to the style's cell that best fits a target cell, from the lookup table.</summary>
    int Lookup(int x, int y);

    int Error(int x, int y, int sourceX, int sourceY);
}

/// <summary>For each cell of the result, the offset to the style's cell that it shows. A chunk is a region of one offset.</summary>
internal sealed class Mosaic(int width, int height, int[] offsets)
{
    /// <summary>A cell that is not painted.</summary>
    public const int Outside = int.MinValue;

    /// <summary>A cell that waits for a chunk.</summary>
    public const int Empty = int.MinValue + 1;

    /// <summary>The longest side at which offsets fit their 16 bits.</summary>
    public const int MaxSide = 16384;

    public int Width => width;

    public int Height => height;

    public int[] Offsets => offsets;

    [MethodImpl(Kernel.Inline)]
    public static int Offset(int dx, int dy) => (dy << 16) | (ushort)dx;

    [MethodImpl(Kernel.Inline)]
    public static int X(int offset) => (short)offset;

    [MethodImpl(Kernel.Inline)]
    public static int Y(int offset) => offset >> 16;

    [MethodImpl(Kernel.Inline)]
    public static int Error<TGuides>(ref TGuides guides, int x, int y, int offset)
        where TGuides : struct, IGuidePair => guides.Error(x, y, x + X(offset), y + Y(offset));

    public Span<int> Row(int y) => offsets.AsSpan(y * width, width);

    /// <summary>The columns of a row from its first painted cell to past its last.</summary>
    public (int First, int End) Inside(int y)
    {
        Span<int> row = Row(y).TrimEnd(Outside);
        return (row.Length - row.TrimStart(Outside).Length, row.Length);
    }

    /// <summary>
    /// Puts the cells beyond an outline outside, and empties those that it newly takes in. Each row keeps one run of cells.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public void Confine(ReadOnlySpan<Vector2> outline, int margin)
    {
        Box area = Box.Around(outline).Grown(margin).Within(width, height);
        for (int y = 0; y < height; y++)
        {
            var (left, right) = y >= area.Top && y < area.Bottom ? Polygon.Extent(outline, y - margin, y + margin) : (1, 0);
            int first = left > right ? 0 : Math.Clamp((int)left - margin, area.Left, area.Right);
            int end = left > right ? 0 : Math.Clamp((int)right + margin + 1, first, area.Right);
            Span<int> row = Row(y);
            row[..first].Fill(Outside);
            row[first..end].Replace(Outside, Empty);
            row[end..].Fill(Outside);
        }
    }
}
