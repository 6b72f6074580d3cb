namespace Likewise.Engine.Pixels;

/// <summary>Operations on one-channel images in which any value but zero means set.</summary>
public static class PixelMask
{
    public static bool IsEmpty(Image mask) => !mask.Pixels.AsSpan().ContainsAnyExcept((byte)0);

    /// <summary>Set at the pixels, counted row by row, that pass the test.</summary>
    public static Image Where(Size size, Func<int, bool> isSet)
    {
        var mask = Image.Uninitialized(size, 1);
        for (int i = 0; i < mask.Pixels.Length; i++)
        {
            mask.Pixels[i] = isSet(i) ? byte.MaxValue : byte.MinValue;
        }

        return mask;
    }

    /// <summary>Half the size, set where any of the four pixels is.</summary>
    public static Image Halve(Image mask)
    {
        Size size = mask.Size.Halved();
        var half = new Image(size.Width, size.Height, 1);
        for (int y = 0; y < mask.Height; y++)
        {
            Span<byte> from = mask.Row(y), to = half.Row(y / 2);
            for (int x = 0; x < from.Length; x++)
            {
                to[x >> 1] |= from[x];
            }
        }

        return half;
    }

    /// <summary>Set where the square of this radius holds a set pixel.</summary>
    public static Image Grow(Image mask, int radius) => Spread(mask, radius, spreadsSet: true);

    /// <summary>Set where the square of this radius holds only set pixels.</summary>
    public static Image Erode(Image mask, int radius) => Spread(mask, radius, spreadsSet: false);

    private static Image Spread(Image mask, int radius, bool spreadsSet)
    {
        BitMask reached = BitMask.Where(mask.Size, (x, y) => mask[x, y] != 0 == spreadsSet).Dilate(radius);
        var spread = Image.Uninitialized(mask.Size, 1);
        for (int y = 0; y < mask.Height; y++)
        {
            for (int x = 0; x < mask.Width; x++)
            {
                spread[x, y] = reached[x, y] == spreadsSet ? byte.MaxValue : byte.MinValue;
            }
        }

        return spread;
    }
}
