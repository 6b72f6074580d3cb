using System.Numerics;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Video.Tracking;

namespace Likewise.Engine.Video.Coloring;

/// <summary>Tells a colouring from a painting.</summary>
internal static class KeyKind
{
    private const int Tile = 8;

    /// <summary>The <see cref="HueSpread"/> of black and white or sepia, with a codec's noise.</summary>
    private const float Monochrome = 2;

    // How unevenly a key may change a tile's brightness: by so many levels, as saving it does; by a share of the frame's own contrast;
    // and by a share of its contrast of hue, since programs differ on how bright a colour is.
    private const float Noise = 3, ContrastShare = 0.3f, HueShare = 0.12f;

    /// <summary>Whether an opaque key only adds colour to a monochrome frame. One stroke or retouch makes it a painting.</summary>
    public static bool IsColoring(Image key, Image frame)
    {
        Size tiles = key.Size.InSquares(Tile);
        return HueSpread(frame) <= Monochrome
            && Enumerable.Range(0, (int)tiles.Area).All(i => KeepsDetail(key, frame, new Vector2(i % tiles.Width, i / tiles.Width) * Tile));
    }

    /// <summary>In levels: the mean distance of a pixel's hue from that of all pixels as bright as it.</summary>
    private static float HueSpread(Image picture)
    {
        const int LevelsPerBin = 16, Samples = 4000;
        Span<Vector3> sums = stackalloc Vector3[256 / LevelsPerBin];
        ReadOnlySpan<uint> pixels = picture.Words();
        int stride = (pixels.Length / Samples) | 1;
        for (int i = 0; i < pixels.Length; i += stride)
        {
            sums[Bin(pixels[i])] += new Vector3(Hue(PixelVector.Unpack(pixels[i])), 1);
        }

        float spread = 0, count = 0;
        for (int i = 0; i < pixels.Length; i += stride, count++)
        {
            Vector3 sum = sums[Bin(pixels[i])];
            spread += MathF.Sqrt(FastMath.SquaredLength(Hue(PixelVector.Unpack(pixels[i])) - (new Vector2(sum.X, sum.Y) / sum.Z)));
        }

        return spread / count;

        static int Bin(uint pixel) => (int)Luma.In256ths(pixel) / (256 * LevelsPerBin);
    }

    /// <summary>It compares means of 2x2 pixels, which have little of a JPEG's noise.</summary>
    private static bool KeepsDetail(Image key, Image frame, Vector2 corner)
    {
        const int Side = Tile / 2, Count = Side * Side;

        // The lanes: the change in brightness, the frame's brightness, and the key's hue.
        Vector4 means = default, squares = default;
        for (int i = 0; i < Count; i++)
        {
            Vector2 point = corner + (new Vector2(i % Side, i / Side) * 2);
            Vector4 colored = Footage.ColorAt(key, point).AsVector4();
            float brightness = Luma.Of(Footage.ColorAt(frame, point).AsVector4());
            Vector4 values = new(Luma.Of(colored) - brightness, brightness, Hue(colored).X, Hue(colored).Y);
            means += values / Count;
            squares += values * values / Count;
        }

        Vector4 spreads = Vector4.SquareRoot(Vector4.Abs(squares - (means * means)));
        return spreads.X <= Noise + (ContrastShare * spreads.Y) + (HueShare * (spreads.Z + spreads.W));
    }

    private static Vector2 Hue(Vector4 color) => new(color.X - color.Y, color.Z - color.Y);
}
