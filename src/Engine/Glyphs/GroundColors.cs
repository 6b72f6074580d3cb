using System.Numerics;

namespace Likewise.Engine.Glyphs;

/// <summary>Colours as ink and ground are told apart by. The last lane is 1, so that it counts those in a sum.</summary>
internal static class GroundColors
{
    public static Vector4 Of(ReadOnlySpan<byte> pixel) => new(pixel[0], pixel[1], pixel[2], 1);

    /// <summary>Green counts double. Distance rather than brightness, so that red ink on green paper shows too.</summary>
    public static float Distance(Vector4 first, Vector4 second)
    {
        Vector4 gaps = Vector4.Abs(first - second);
        return (gaps.X + (2 * gaps.Y) + gaps.Z) / 4;
    }
}
