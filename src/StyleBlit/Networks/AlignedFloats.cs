using System.Runtime.InteropServices;

namespace Likewise.StyleBlit;

/// <summary>Floats that start on a cache line, so that no vector straddles two.</summary>
internal sealed class AlignedFloats
{
    private const int LineBytes = 64;

    private readonly float[] _values;
    private readonly int _start;

    public AlignedFloats(int length)
    {
        _values = GC.AllocateArray<float>(length + (LineBytes / sizeof(float)), pinned: true);
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_values, 0) & (LineBytes - 1)) / sizeof(float);
    }

    /// <summary>The values, and a few spare ones after them.</summary>
    public Span<float> Span => _values.AsSpan(_start);
}
