namespace Likewise.StyleBlit;

/// <summary>
/// The lookup cube of Moravcová (2019, algorithm 2): for each value of three guides, the nearest sample of the style.
/// The error is a weighted L1 distance, so two sweeps along each axis find what her exhaustive search finds.
/// </summary>
internal sealed class SeedTable
{
    /// <summary>A sample is named by a number below this.</summary>
    public const int SampleLimit = 1 << SampleBits;

    /// <summary>Errors saturate here, so that adding a step below it cannot overflow.</summary>
    public const int Far = 2047;

    private const int SampleBits = 20;

    private readonly int _width;
    private readonly int _height;
    private readonly int _depth;

    // The error sits above the sample's number, so the smaller entry is the better one.
    private readonly uint[] _entries;

    /// <summary>Starts a table whose depth is a multiple of 4. Entries that are far from every sample keep the fallback.</summary>
    public SeedTable(int width, int height, int depth, int fallback)
    {
        (_width, _height, _depth, _entries) = (width, height, depth, new uint[width * height * depth]);
        _entries.AsSpan().Fill(((uint)Far << SampleBits) | (uint)fallback);
    }

    [MethodImpl(Kernel.Inline)]
    public int Find(int x, int y, int z) => (int)(_entries[(((y * _width) + x) * _depth) + z] % SampleLimit);

    /// <summary>Offers a sample that lies in an entry, at the given error from the entry's middle.</summary>
    [MethodImpl(Kernel.Inline)]
    public void Offer(int x, int y, int z, int error, int sample)
    {
        ref uint entry = ref _entries[(((y * _width) + x) * _depth) + z];
        entry = Math.Min(entry, ((uint)error << SampleBits) | (uint)sample);
    }

    /// <summary>Gives every entry its nearest sample, from the error of one step along each axis.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Spread(int planeStep, int depthStep)
    {
        int rowLength = _width * _depth;
        uint step = (uint)depthStep << SampleBits;
        for (int start = 0; start < _entries.Length; start += _depth)
        {
            Span<uint> column = _entries.AsSpan(start, _depth);
            uint rising = column[0], falling = column[^1];
            for (int z = 1; z < column.Length; z++)
            {
                column[z] = rising = Least(column[z], rising + step);
                column[^(z + 1)] = falling = Least(column[^(z + 1)], falling + step);
            }
        }

        for (int y = 0; y < _height; y++)
        {
            Sweep(_entries.AsSpan(y * rowLength, rowLength), _depth, planeStep);
        }

        Sweep(_entries, rowLength, planeStep);
    }

    // Math.Min branches inside a loop, and here the branch cannot be predicted.
    [MethodImpl(Kernel.Inline)]
    private static uint Least(long a, long b) => (uint)(b + ((a - b) & ((a - b) >> 63)));

    [MethodImpl(Kernel.Hot)]
    private static void Sweep(Span<uint> entries, int distance, int error)
    {
        Span<Vector128<uint>> groups = System.Runtime.InteropServices.MemoryMarshal.Cast<uint, Vector128<uint>>(entries);
        var step = Vector128.Create((uint)error << SampleBits);
        distance /= Vector128<uint>.Count;
        for (int i = distance; i < groups.Length; i++)
        {
            groups[i] = Vector128.Min(groups[i], groups[i - distance] + step);
        }

        for (int i = groups.Length - distance - 1; i >= 0; i--)
        {
            groups[i] = Vector128.Min(groups[i], groups[i + distance] + step);
        }
    }
}
