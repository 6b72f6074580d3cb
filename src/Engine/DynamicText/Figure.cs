using System.Runtime.CompilerServices;
using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.DynamicText;

/// <summary>The plain side of an analogy: a glyph or a colour doodle, and each pixel's distance to its outlines.</summary>
public sealed class Figure
{
    /// <summary>Half of the least difference between two of a doodle's colours, so that a softened edge still counts.</summary>
    private const int EdgeContrast = Doodle.ColorGap / 2;

    private Figure(Image colors, Image? mask, Compute compute)
    {
        (Colors, Mask) = (colors, mask);
        byte[] outline = new byte[Size.Area];
        compute.ForEachRow(Size.Width, Size.Height, y =>
        {
            for (int x = 0, i = y * Size.Width; x < Size.Width; x++, i++)
            {
                bool isEdge = (x > 0 && Differ(i, i - 1)) || (x + 1 < Size.Width && Differ(i, i + 1))
                    || (y > 0 && Differ(i, i - Size.Width)) || (y + 1 < Size.Height && Differ(i, i + Size.Width));
                outline[i] = isEdge ? byte.MaxValue : byte.MinValue;
            }
        });
        Outline = outline.AsSpan().Contains(byte.MaxValue) ? DistanceTransform.Distances(outline, Size, compute) : null;
    }

    public Size Size => Colors.Size;

    /// <summary>False for a doodle of one colour, or one whose colours only fade into each other.</summary>
    public bool HasOutline => Outline is not null;

    /// <summary>One channel for a glyph, and three for a doodle.</summary>
    internal Image Colors { get; }

    /// <summary>A glyph's ink. Null for a doodle.</summary>
    internal Image? Mask { get; }

    /// <summary>Pixels to the nearest outline, d⊥(q, Ω) in Men et al. 2019, Eq 3.</summary>
    internal FloatPlane Distance => Outline ?? throw new InvalidOperationException("The figure has no outline.");

    private FloatPlane? Outline { get; }

    /// <summary>From a one-channel mask that is 255 in the ink.</summary>
    public static Figure OfGlyph(Image mask, Compute compute) => new(mask, mask, compute);

    /// <summary>From an RGBA picture whose flat colours name its parts.</summary>
    public static Figure OfDoodle(Image picture, Compute compute) => new(Doodle.Flatten(picture), null, compute);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool IsInk(int pixel) => Mask?.Pixels[pixel] >= GlyphMask.Half;

    /// <summary>The largest difference of a channel between a pixel here and one in a figure of the same kind.</summary>
    internal int Mismatch(int pixel, Figure other, int otherPixel) => Colors.Gap(pixel, other.Colors, otherPixel);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Differ(int first, int second) =>
        Mask is null ? Mismatch(first, this, second) >= EdgeContrast : IsInk(first) != IsInk(second);
}
