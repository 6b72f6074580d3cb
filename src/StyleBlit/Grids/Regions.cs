namespace Likewise.StyleBlit;

/// <summary>Keeps those connected regions of a plane's positive cells that hold a given point, by filling them a run at a time.</summary>
internal sealed class Regions(int width, int height)
{
    private const byte Other = 1;

    private readonly byte[] _marks = new byte[width * height];
    private readonly (int Start, int Length)[] _waiting = new (int, int)[(width + 1) / 2 * height];

    [MethodImpl(Kernel.Hot)]
    public void Begin(float[] plane)
    {
        for (int cell = 0; cell < _marks.Length; cell++)
        {
            _marks[cell] = plane[cell] > 0 ? Other : default;
        }
    }

    [MethodImpl(Kernel.Hot)]
    public void Keep(Vector2 point)
    {
        point = Vector2.Clamp(point, default, new(width - 1, height - 1));
        int count = 0;
        Enter(((int)point.Y * width) + (int)point.X, 1, ref count);
        while (count > 0)
        {
            var (start, length) = _waiting[--count];
            Enter(start - width, start >= width ? length : 0, ref count);
            Enter(start + width, start + width < _marks.Length ? length : 0, ref count);
        }
    }

    [MethodImpl(Kernel.Hot)]
    public void ClearOthers(float[] plane, float value)
    {
        for (int cell = 0, skip; (skip = _marks.AsSpan(cell).IndexOf(Other)) >= 0; cell++)
        {
            plane[cell += skip] = value;
        }
    }

    /// <summary>Keeps the whole of each run that meets some cells of a row.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Enter(int start, int length, ref int count)
    {
        while (length > 0 && _marks.AsSpan(start, length).IndexOf(Other) is var skip and >= 0)
        {
            int rowStart = start - (start % width), cell = start + skip - rowStart;
            Span<byte> row = _marks.AsSpan(rowStart, width);
            int first = row[..cell].LastIndexOfAnyExcept(Other) + 1;
            int run = row[first..].IndexOfAnyExcept(Other) is var end and >= 0 ? end : width - first;
            row.Slice(first, run).Clear();
            _waiting[count++] = (rowStart + first, run);
        }
    }
}
