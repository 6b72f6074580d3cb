using Likewise.Engine.Pixels;

namespace Likewise.Engine.DynamicText;

/// <summary>Tells a doodle, whose flat colours name its parts (Men et al. 2019, figure 9), from a plain glyph.</summary>
public static class Doodle
{
    /// <summary>Colours that differ by less in every channel count as one.</summary>
    internal const int ColorGap = 48;

    private const int FlatContrast = 8;
    private const double LeastShare = 0.002;

    /// <summary>The colours that fill areas of an RGBA picture, as 0xRRGGBB, commonest first. A glyph has two.</summary>
    public static IReadOnlyList<int> Palette(Image picture)
    {
        // Only flat pixels count, which leaves out softened edges and a JPEG's ringing.
        Image flat = Flatten(picture);
        int[] counts = new int[1 << 12], examples = new int[counts.Length];
        for (int y = 2; y < flat.Height; y++)
        {
            for (int x = 2; x < flat.Width; x++)
            {
                int color = ColorAt(flat, x, y), bin = ((color >> 12) & 0xF00) | ((color >> 8) & 0xF0) | ((color >> 4) & 0xF);
                if (Gap(color, ColorAt(flat, x - 2, y)) <= FlatContrast && Gap(color, ColorAt(flat, x, y - 2)) <= FlatContrast
                    && Gap(color, ColorAt(flat, x - 1, y - 1)) <= FlatContrast && counts[bin]++ == 0)
                {
                    examples[bin] = color;
                }
            }
        }

        // A shaded ground runs through many colours, but each is close to the next.
        List<int> left = [.. Enumerable.Range(0, counts.Length).Where(bin => counts[bin] > LeastShare * flat.Size.Area)
            .OrderByDescending(bin => counts[bin]).Select(bin => examples[bin])];
        List<int> palette = [];
        while (left.Count > 0)
        {
            palette.Add(left[0]);
            for (Stack<int> reached = new([left[0]]); reached.TryPop(out int color);)
            {
                left.FindAll(other => other != color && IsSame(color, other)).ForEach(reached.Push);
                left.RemoveAll(other => IsSame(color, other));
            }
        }

        return palette;
    }

    public static bool IsSame(int color, int other) => Gap(color, other) < ColorGap;

    /// <summary>Three channels, with transparency as a colour that no one would pick.</summary>
    internal static Image Flatten(Image picture)
    {
        byte[] opaque = Transparency.Over(picture.Premultiplied(), new(64, 128, 192, 255)).Pixels;
        var flat = Image.Uninitialized(picture.Size, 3);
        for (int i = 0, j = 0; i < opaque.Length; i += Image.Rgba, j += flat.Channels)
        {
            (flat.Pixels[j], flat.Pixels[j + 1], flat.Pixels[j + 2]) = (opaque[i], opaque[i + 1], opaque[i + 2]);
        }

        return flat;
    }

    private static int ColorAt(Image flat, int x, int y) => (flat[x, y, 0] << 16) | (flat[x, y, 1] << 8) | flat[x, y, 2];

    private static int Gap(int a, int b) =>
        Math.Max(Math.Abs((a >> 16) - (b >> 16)), Math.Max(Math.Abs((byte)(a >> 8) - (byte)(b >> 8)), Math.Abs((byte)a - (byte)b)));
}
