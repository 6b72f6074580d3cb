namespace Likewise.StyleBlit;

/// <summary>Reads and writes a pinned frame's chroma as pairs of bytes, whether its U and V are interleaved or lie apart.</summary>
internal readonly unsafe struct ChromaPlanes
{
    private readonly byte* _first;
    private readonly nint _toSecond;
    private readonly nint _rowStride;
    private readonly nint _pixelStride;

    [MethodImpl(Kernel.Inline)]
    public ChromaPlanes(in FrameLayout layout, byte* u, byte* v)
    {
        (_rowStride, _pixelStride, IsVFirst) = (layout.ChromaRowStride, layout.ChromaStep, v < u);
        _first = IsVFirst ? v : u;
        _toSecond = (nint)(IsVFirst ? u - v : v - u);
    }

    public bool IsVFirst { get; }

    private bool IsInterleaved => _toSecond == 1 && _pixelStride == 2;

    /// <summary>The pairs of up to eight pixels, from an even column on.</summary>
    [MethodImpl(Kernel.Inline)]
    public ulong Load(int x, int y, int pixels)
    {
        byte* at = At(x, y);
        return pixels == 8 && IsInterleaved ? *(ulong*)at : Gather(at, pixels);
    }

    [MethodImpl(Kernel.Inline)]
    public void Store(ulong pairs, int x, int y, int pixels)
    {
        byte* at = At(x, y);
        if (pixels == 8 && IsInterleaved)
        {
            *(ulong*)at = pairs;
            return;
        }

        for (; pixels > 0; pixels -= 2, at += _pixelStride, pairs >>= 16)
        {
            (*at, at[_toSecond]) = ((byte)pairs, (byte)(pairs >> 8));
        }
    }

    [MethodImpl(Kernel.Inline)]
    private byte* At(int x, int y) => _first + ((y >> 1) * _rowStride) + ((x >> 1) * _pixelStride);

    [MethodImpl(Kernel.Inline)]
    private ulong Gather(byte* at, int pixels)
    {
        ulong pairs = 0;
        for (int shift = 0; shift < 8 * pixels; shift += 16, at += _pixelStride)
        {
            pairs |= (ulong)(uint)(*at | (at[_toSecond] << 8)) << shift;
        }

        return pairs;
    }
}
