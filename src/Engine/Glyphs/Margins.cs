using Likewise.Engine.Pixels;

namespace Likewise.Engine.Glyphs;

/// <summary>The room around a glyph, in pixels.</summary>
public readonly record struct Margins(int Left, int Top, int Right, int Bottom)
{
    public Margins(int all)
        : this(all, all, all, all)
    {
    }

    /// <summary>The size of a picture with this room added.</summary>
    public Size Enlarge(Size size) => new(size.Width + Left + Right, size.Height + Top + Bottom);

    /// <summary>A mask with this room added.</summary>
    public Image Enlarge(Image mask)
    {
        if (this == default)
        {
            return mask;
        }

        Size size = Enlarge(mask.Size);
        var roomy = new Image(size.Width, size.Height, 1);
        roomy.Paste(mask, Left, Top);
        return roomy;
    }

    /// <summary>The room between a mask's ink and its frame.</summary>
    public static Margins Around(Image mask)
    {
        int left = mask.Width, top = mask.Height, right = mask.Width, bottom = mask.Height;
        for (int y = 0; y < mask.Height; y++)
        {
            Span<byte> row = mask.Row(y);
            if (row.IndexOfAnyInRange(GlyphMask.Half, byte.MaxValue) is >= 0 and int first)
            {
                left = Math.Min(left, first);
                right = Math.Min(right, mask.Width - 1 - row.LastIndexOfAnyInRange(GlyphMask.Half, byte.MaxValue));
                (top, bottom) = (Math.Min(top, y), mask.Height - 1 - y);
            }
        }

        return new(left, top, right, bottom);
    }
}
