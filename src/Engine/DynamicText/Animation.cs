using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.DynamicText;

/// <summary>What <see cref="AnimationScanner"/> keeps of an example. Every image has premultiplied alpha.</summary>
public sealed class Animation
{
    /// <summary>A pixel that ranges further than this over time is not just noise.</summary>
    internal const int Noise = 10;

    internal Animation(int[] keyframeNumbers, Image[] keyframes, Image least, Image most, Image mean) =>
        (KeyframeNumbers, Keyframes, Least, Most, Mean) = (keyframeNumbers, keyframes, least, most, mean);

    public Size Size => Mean.Size;

    public IReadOnlyList<int> KeyframeNumbers { get; }

    public bool Moves => !Least.Pixels.AsSpan().SequenceEqual(Most.Pixels);

    public bool IsTransparent => !Least.IsOpaqueRgba();

    internal IReadOnlyList<Image> Keyframes { get; }

    /// <summary>Each channel's lowest value over time.</summary>
    internal Image Least { get; }

    internal Image Most { get; }

    internal Image Mean { get; }

    /// <summary>The same example at another size, or itself if it has that size.</summary>
    public Animation Resize(Size size, Compute compute)
    {
        if (size == Size)
        {
            return this;
        }

        return new([.. KeyframeNumbers], [.. Keyframes.Select(Resized)], Resized(Least), Resized(Most), Resized(Mean));

        Image Resized(Image image) => Resampler.Resize(image, size, compute);
    }

    /// <summary>The largest difference between two images at a pixel, over the channels.</summary>
    internal static int Contrast(Image first, Image second, int pixel) => first.Gap(pixel, second, pixel);

    /// <summary>How far a pixel ranges over time.</summary>
    internal int Swing(int pixel) => Contrast(Least, Most, pixel);

    internal bool IsStill(int pixel) => Least.Words()[pixel] == Most.Words()[pixel];

    /// <summary>Its <see cref="Ground"/>, from the pixels that are calm and <paramref name="isClear"/> of the glyph.</summary>
    internal Image FindGround(Func<int, bool> isClear, Compute compute)
    {
        if (IsTransparent)
        {
            return new(Size.Width, Size.Height);
        }

        Image hidden = Morphology.Dilate(PixelMask.Where(Size, i => !isClear(i) || Swing(i) > Noise), 2);
        if (!hidden.Pixels.Contains((byte)0))
        {
            hidden = PixelMask.Where(Size, i => !Size.IsAtEdge(i));
        }

        return Ground.Behind(Mean, hidden, compute);
    }

    /// <summary>A mask's pixels of ink, and how many of them swing no more than given.</summary>
    internal (int Ink, int Calm) CountInk(Image? mask, int swing)
    {
        if (mask is null)
        {
            return (0, 0);
        }

        int ink = 0, calm = 0;
        for (int i = 0; i < mask.Pixels.Length; i++)
        {
            if (mask.Pixels[i] >= GlyphMask.Half)
            {
                ink++;
                calm += IsStill(i) || Swing(i) <= swing ? 1 : 0;
            }
        }

        return (ink, calm);
    }
}
