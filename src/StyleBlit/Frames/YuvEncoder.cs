namespace Likewise.StyleBlit;

/// <summary>RGBA to BT.601 for one layout, four pixels at a time.</summary>
internal readonly struct YuvEncoder(in FrameLayout layout)
{
    // Adding 1.5 x 2^23 leaves the rounded value in the low bits of a float.
    private const float Rounder = 3 << 22;

    private readonly float _black = layout.IsVideoRange ? 16 : 0;
    private readonly float _lumaScale = layout.IsVideoRange ? 219f / 255 : 1;
    private readonly float _chromaScale = layout.IsVideoRange ? 224f / 255 : 1;
    private readonly bool _vFirst = layout.Format == PixelFormat.Nv21;

    /// <summary>Four bytes of luma for four pixels.</summary>
    [MethodImpl(Kernel.Inline)]
    public uint Luma(Vector128<uint> pixels) => LowBytes(ToByte((Brightness(pixels) * _lumaScale) + Vector128.Create(_black)));

    /// <summary>Two pairs of chroma bytes for two rows of four pixels.</summary>
    [MethodImpl(Kernel.Inline)]
    public uint Chroma(Vector128<uint> upper, Vector128<uint> lower)
    {
        Vector128<uint> mean = Rgba.Mix(upper, lower, Vector128.Create(128u));
        Vector128<float> y = Brightness(mean);
        Vector128<float> u = (Channel(mean, 16) - y) * (1 / 1.772f), v = (Channel(mean, 0) - y) * (1 / 1.402f);
        Vector128<float> first = _vFirst ? v : u, second = _vFirst ? u : v;
        first += Vector128.Shuffle(first, Vector128.Create(1, 0, 3, 2));
        second += Vector128.Shuffle(second, Vector128.Create(1, 0, 3, 2));
        Vector128<float> pairs = Vector128.ConditionalSelect(Vector128.Create(-1, 0, -1, 0).AsSingle(), first, second);
        return LowBytes(ToByte((pairs * (_chromaScale / 2)) + Vector128.Create(128f)));
    }

    [MethodImpl(Kernel.Inline)]
    private static uint LowBytes(Vector128<uint> values) =>
        Vector128.Shuffle(values.AsByte(), Vector128.Create(0x0C080400u).AsByte()).AsUInt32().ToScalar();

    [MethodImpl(Kernel.Inline)]
    private static Vector128<float> Channel(Vector128<uint> pixels, [System.Diagnostics.CodeAnalysis.ConstantExpected] int shift) =>
        Vector128.ConvertToSingle(((pixels >> shift) & Vector128.Create(255u)).AsInt32());

    [MethodImpl(Kernel.Inline)]
    private static Vector128<float> Brightness(Vector128<uint> pixels) =>
        (Channel(pixels, 0) * 0.299f) + (Channel(pixels, 8) * 0.587f) + (Channel(pixels, 16) * 0.114f);

    [MethodImpl(Kernel.Inline)]
    private static Vector128<uint> ToByte(Vector128<float> values)
    {
        Vector128<int> rounded = (values + Vector128.Create(Rounder)).AsInt32() - Vector128.Create(Rounder).AsInt32();
        return Vector128.Min(Vector128.Max(rounded, Vector128<int>.Zero), Vector128.Create(255)).AsUInt32();
    }
}
