namespace Likewise.StyleBlit;

/// <summary>Continues a painting past its edges, for frames that show more than it does. A repeated edge would leave streaks.</summary>
internal static class StyleBorder
{
    /// <summary>Adds a border in which the edge bleeds out and fades into the colour of the background, as in a vignette.</summary>
    public static Picture Add(Picture picture, int margin)
    {
        Picture bordered = picture.Crop(new Box(0, 0, picture.Width, picture.Height).Grown(margin));
        int width = bordered.Width, right = margin + picture.Width - 1, bottom = margin + picture.Height - 1;
        Bleed(bordered.Pixels, (margin * width) + margin, width, picture.Height, -1, margin);
        Bleed(bordered.Pixels, (margin * width) + right, width, picture.Height, 1, margin);
        Bleed(bordered.Pixels, margin * width, 1, width, -width, margin);
        Bleed(bordered.Pixels, bottom * width, 1, width, width, margin);
        Fade(bordered, margin, Background(picture));
        return bordered;
    }

    /// <summary>The median colour of the edges beside and above the head.</summary>
    private static uint Background(Picture picture)
    {
        const int Samples = 33;
        uint[] colours =
        [
            .. Enumerable.Range(0, Samples).SelectMany(i => (uint[])
            [
                picture.Nearest(picture.Width * i / Samples, 0),
                picture.Nearest(0, picture.Height * i / (2 * Samples)),
                picture.Nearest(picture.Width, picture.Height * i / (2 * Samples)),
            ]),
        ];
        return colours.MinBy(colour => colours.Sum(other => GuideStyle.Distance(colour, other)));
    }

    [MethodImpl(Kernel.Hot)]
    private static void Fade(Picture bordered, int margin, uint background)
    {
        float Kept(int place, int length)
        {
            float t = Math.Min(1, (float)Math.Min(place, length - 1 - place) / margin);
            return t * t * (3 - (2 * t));
        }

        float[] columns = [.. Enumerable.Range(0, bordered.Width).Select(x => Kept(x, bordered.Width))];
        for (int y = 0; y < bordered.Height; y++)
        {
            Span<uint> row = bordered.Row(y);
            float kept = Kept(y, bordered.Height);
            for (int x = 0; x < row.Length; x++)
            {
                row[x] = Rgba.Mix(background, row[x], (uint)(Rgba.Whole * kept * columns[x]));
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void Bleed(uint[] pixels, int start, int along, int length, int outward, int margin)
    {
        Vector4[] line = new Vector4[length], next = new Vector4[length];
        for (int i = 0; i < length; i++)
        {
            line[i] = Rgba.Unpack(pixels[start + (i * along)]);
        }

        for (int distance = 1; distance <= margin; distance++, (line, next) = (next, line))
        {
            int reach = 1 + (int)MathF.Sqrt(distance);
            for (int i = 0; i < length; i++)
            {
                next[i] = (line[Math.Max(0, i - reach)] + line[i] + line[Math.Min(length - 1, i + reach)]) / 3;
                pixels[start + (i * along) + (distance * outward)] = Rgba.Pack(next[i]);
            }
        }
    }
}
