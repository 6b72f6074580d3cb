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
    public static Yiq At(byte[] pixels, int offset)
    {
        float red = pixels[offset], green = pixels[offset + 1], blue = pixels[offset + 2];
        return new(
            Luma.Of(red, green, blue), (IRed * red) - (IGreen * green) - (IBlue * blue), (QRed * red) - (QGreen * green) + (QBlue * blue));
    }

    /// <summary>The <see cref="Saturation"/> of RGBA pixels, a word each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> SaturationOf(Vector<int> pixels)
    {
        Vector<float> red = PixelLanes.Channel(pixels, 0), green = PixelLanes.Channel(pixels, 8), blue = PixelLanes.Channel(pixels, 16);
        Vector<float> i = (IRed * red) - (IGreen * green) - (IBlue * blue), q = (QRed * red) - (QGreen * green) + (QBlue * blue);
        return Vector.SquareRoot((i * i) + (q * q));
    }
}
