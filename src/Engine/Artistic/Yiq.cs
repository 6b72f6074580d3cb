using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Artistic;

/// <summary>The colour space of Chang et al., Eq 4, on the scale of 0 to 255.</summary>
internal readonly record struct Yiq(float Y, float I, float Q)
{
    private const float IRed = 0.596f, IGreen = 0.274f, IBlue = 0.322f, QRed = 0.211f, QGreen = 0.523f, QBlue = 0.312f;

    /// <summary>Eq 5.</summary>
    public float Saturation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MathF.Sqrt((I * I) + (Q * Q));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Yiq At(byte[] pixels, int offset) => Of(pixels[offset], pixels[offset + 1], pixels[offset + 2]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Yiq Of(float red, float green, float blue) => new(
        Luma.Of(red, green, blue), (IRed * red) - (IGreen * green) - (IBlue * blue), (QRed * red) - (QGreen * green) + (QBlue * blue));

    /// <summary>The I and Q of RGBA pixels, a word each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void TintOf(Vector<int> pixels, out Vector<float> i, out Vector<float> q)
    {
        Vector<float> red = PixelLanes.Channel(pixels, 0), green = PixelLanes.Channel(pixels, 8), blue = PixelLanes.Channel(pixels, 16);
        i = (IRed * red) - (IGreen * green) - (IBlue * blue);
        q = (QRed * red) - (QGreen * green) + (QBlue * blue);
    }

    /// <summary>The <see cref="Saturation"/> of RGBA pixels, a word each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> SaturationOf(Vector<int> pixels)
    {
        TintOf(pixels, out Vector<float> i, out Vector<float> q);
        return Vector.SquareRoot((i * i) + (q * q));
    }

    /// <summary>The opaque colour, which may lie beyond a byte's range.</summary>
    public Vector4 ToRgba() => new(Y + (0.956f * I) + (0.621f * Q), Y - (0.272f * I) - (0.647f * Q), Y - (1.106f * I) + (1.703f * Q), 255);
}
