using System.Runtime.CompilerServices;
using Likewise.Engine.Filters;

namespace Likewise.Engine.Artistic;

/// <summary>The colour space of Chang et al., Eq 4, on the scale of 0 to 255.</summary>
internal readonly record struct Yiq(float Y, float I, float Q)
{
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
            Planes.Luminance(red, green, blue),
            (0.596f * red) - (0.274f * green) - (0.322f * blue),
            (0.211f * red) - (0.523f * green) + (0.312f * blue));
    }
}
