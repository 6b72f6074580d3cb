namespace Likewise.StyleBlit;

/// <summary>Arithmetic on pixels packed in 32 bits, red in the low byte.</summary>
internal static class Rgba
{
    public const uint Opaque = 0xFF000000;

    /// <summary>The weight that takes all of a colour.</summary>
    public const int Whole = 256;

    private const uint EvenBytes = 0x00FF00FF;

    /// <summary>Multiplying by this clears alpha.</summary>
    public static Vector4 ColorOnly => new(1, 1, 1, 0);

    [MethodImpl(Kernel.Inline)]
    public static Vector4 Unpack(uint pixel) =>
        Vector128.ConvertToSingle(Vector128.WidenLower(Vector128.WidenLower(Vector128.CreateScalar(pixel).AsByte())).AsInt32()).AsVector4();

    [MethodImpl(Kernel.Inline)]
    public static uint Pack(Vector4 color)
    {
        Vector128<uint> channels = Kernel.Round(color.AsVector128()).AsUInt32();
        Vector128<short> narrow = Vector128.Narrow(channels, channels).AsInt16();
        Vector128<ushort> bytes = Vector128.Min(Vector128.Max(narrow, Vector128<short>.Zero), Vector128.Create((short)255)).AsUInt16();
        return Vector128.Narrow(bytes, bytes).AsUInt32().ToScalar();
    }

    [MethodImpl(Kernel.Inline)]
    public static (Vector<float>, Vector<float>, Vector<float>, Vector<float>) Unpack(Vector<uint> pixels) =>
        (LowByte(pixels), LowByte(pixels >> 8), LowByte(pixels >> 16), LowByte(pixels >> 24));

    [MethodImpl(Kernel.Inline)]
    public static Vector<uint> Pack(Vector<float> red, Vector<float> green, Vector<float> blue, Vector<float> alpha) =>
        ToByte(red) | (ToByte(green) << 8) | (ToByte(blue) << 16) | (ToByte(alpha) << 24);

    /// <summary>Pixels from their luma, and from how far their blue and their red exceed it.</summary>
    [MethodImpl(Kernel.Inline)]
    public static Vector<uint> FromLuma(Vector<float> luma, Vector<float> blue, Vector<float> red, Vector<float> alpha) =>
        Pack(luma + red, luma - (blue * (0.114f / 0.587f)) - (red * (0.299f / 0.587f)), luma + blue, alpha);

    [MethodImpl(Kernel.Inline)]
    public static float Luma(Vector4 color) => (0.299f * color.X) + (0.587f * color.Y) + (0.114f * color.Z);

    [MethodImpl(Kernel.Inline)]
    public static uint SwapRedAndBlue(uint pixel) => (pixel & ~EvenBytes) | BitOperations.RotateLeft(pixel & EvenBytes, 16);

    [MethodImpl(Kernel.Inline)]
    public static Vector128<uint> SwapRedAndBlue(Vector128<uint> pixels) =>
        Vector128.ConditionalSelect(Vector128.Create(EvenBytes), (pixels << 16) | (pixels >> 16), pixels);

    [MethodImpl(Kernel.Inline)]
    public static uint Mix(uint from, uint to, uint weight)
    {
        uint even = ((from & EvenBytes) * (Whole - weight)) + ((to & EvenBytes) * weight) + 0x00800080;
        uint odd = (((from >> 8) & EvenBytes) * (Whole - weight)) + (((to >> 8) & EvenBytes) * weight) + 0x00800080;
        return ((even >> 8) & EvenBytes) | (odd & ~EvenBytes);
    }

    /// <summary>Gives each pixel's weight to both of its 16-bit halves.</summary>
    [MethodImpl(Kernel.Inline)]
    public static Vector128<ushort> Spread(Vector128<uint> weights) => (weights | (weights << 16)).AsUInt16();

    [MethodImpl(Kernel.Inline)]
    public static Vector128<ushort> Even(Vector128<uint> pixels) => (pixels & Vector128.Create(EvenBytes)).AsUInt16();

    [MethodImpl(Kernel.Inline)]
    public static Vector128<ushort> Odd(Vector128<uint> pixels) => pixels.AsUInt16() >> 8;

    /// <summary>Rounds and joins channels that were summed with weights that add up to <see cref="Whole"/>.</summary>
    [MethodImpl(Kernel.Inline)]
    public static Vector128<uint> Join(Vector128<ushort> even, Vector128<ushort> odd)
    {
        var half = Vector128.Create((ushort)128);
        return (((even + half) >> 8) | ((odd + half) & Vector128.Create((ushort)0xFF00))).AsUInt32();
    }

    [MethodImpl(Kernel.Inline)]
    public static Vector128<uint> Mix(Vector128<uint> from, Vector128<uint> to, Vector128<uint> weights)
    {
        Vector128<ushort> taken = Spread(weights), kept = Vector128.Create((ushort)Whole) - taken;
        return Join((Even(from) * kept) + (Even(to) * taken), (Odd(from) * kept) + (Odd(to) * taken));
    }

    /// <summary>Joins channels that may have left the range of a byte, either way.</summary>
    [MethodImpl(Kernel.Inline)]
    public static Vector128<uint> JoinClamped(Vector128<ushort> even, Vector128<ushort> odd) =>
        (Clamp(even) | (Clamp(odd) << 8)).AsUInt32();

    [MethodImpl(Kernel.Inline)]
    private static Vector128<short> Clamp(Vector128<ushort> channels) =>
        Vector128.Min(Vector128.Max(channels.AsInt16(), Vector128<short>.Zero), Vector128.Create((short)255));

    [MethodImpl(Kernel.Inline)]
    private static Vector<float> LowByte(Vector<uint> pixels) =>
        Vector.ConvertToSingle(Vector.AsVectorInt32(pixels) & new Vector<int>(255));

    /// <summary>Rounds as <see cref="Kernel.Round"/> does.</summary>
    [MethodImpl(Kernel.Inline)]
    private static Vector<uint> ToByte(Vector<float> values)
    {
        var shift = new Vector<float>(3 << 22);
        Vector<int> whole = Vector.AsVectorInt32(values + shift) - Vector.AsVectorInt32(shift);
        return Vector.AsVectorUInt32(Vector.Min(Vector.Max(whole, Vector<int>.Zero), new(255)));
    }
}
