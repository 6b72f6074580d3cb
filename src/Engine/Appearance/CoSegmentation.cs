using System.Numerics;
using System.Runtime.InteropServices;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Appearance;

/// <summary>Two RGBA masks, over the source and over the target, in which areas of one flat colour belong together.</summary>
public sealed class CoSegmentation
{
    private const int MostSegments = 32;
    private const double LargestArea = 2e6, SmallestShare = 0.0005;

    // Colours closer than this are one segment, which absorbs JPEG noise and soft brushes.
    private const int SameColor = 40;

    public CoSegmentation(Image sourceMask, Image targetMask)
    {
        (sourceMask, targetMask) = (Reduce(sourceMask), Reduce(targetMask));
        List<uint> colors = FlatColors(sourceMask), wanted = FlatColors(targetMask);
        (SourceSegments, TargetSegments) = (colors.Count, wanted.Count);
        if (wanted.FindIndex(color => !colors.Exists(known => AreAlike(known, color))) is >= 0 and int unmatched)
        {
            uint color = wanted[unmatched];
            UnmatchedColor = color >> 24 == 0 ? "transparent" : $"#{(byte)color:x2}{(byte)(color >> 8):x2}{(byte)(color >> 16):x2}";
        }

        // The fringe between two of the target's segments must not pass for a third that only the source has.
        (Source, Target) =
            (Label(sourceMask, colors, _ => true), Label(targetMask, colors, known => wanted.Exists(color => AreAlike(known, color))));
    }

    /// <summary>How many segments the source has. Fewer than two constrain nothing.</summary>
    public int SourceSegments { get; }

    public int TargetSegments { get; }

    /// <summary>A colour of the target's mask that the source's lacks, as users write it, or null.</summary>
    public string? UnmatchedColor { get; }

    internal Image Source { get; }

    internal Image Target { get; }

    private static Image Reduce(Image mask)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(mask.Channels, Image.Rgba);
        return Resampler.Nearest(mask, mask.Size.AtMost(LargestArea)).Premultiplied();
    }

    private static bool AreAlike(uint a, uint b) => SquaredDistance(a, b) < SameColor * SameColor;

    private static float SquaredDistance(uint a, uint b) => Vector4.DistanceSquared(PixelVector.Unpack(a), PixelVector.Unpack(b));

    // The commonest first. Pixels on an edge are mixtures, and do not count.
    private static List<uint> FlatColors(Image mask)
    {
        ReadOnlySpan<uint> pixels = mask.Words();
        var bins = new Dictionary<uint, (uint Color, int Count)>();
        int step = Math.Max(1, mask.Size.ShortSide / 256), samples = 0;
        for (int y = 0; y < mask.Height; y += step)
        {
            for (int x = 0; x < mask.Width; x += step, samples++)
            {
                uint color = pixels[(y * mask.Width) + x];
                uint right = pixels[(y * mask.Width) + Math.Min(mask.Width - 1, x + 2)];
                uint below = pixels[(Math.Min(mask.Height - 1, y + 2) * mask.Width) + x];
                if (SquaredDistance(color, right) + SquaredDistance(color, below) < SameColor)
                {
                    ref var bin = ref CollectionsMarshal.GetValueRefOrAddDefault(bins, color & 0xF0F0_F0F0, out _);
                    bin = (color, bin.Count + 1);
                }
            }
        }

        List<uint> colors = [];
        foreach (var (color, count) in bins.Values.OrderByDescending(bin => bin.Count).ThenBy(bin => bin.Color))
        {
            if (count > SmallestShare * samples && colors.Count < MostSegments && !colors.Exists(known => AreAlike(known, color)))
            {
                colors.Add(color);
            }
        }

        return colors;
    }

    private static Image Label(Image mask, List<uint> colors, Predicate<uint> isAllowed)
    {
        int[] allowed = [.. Enumerable.Range(0, colors.Count).Where(label => isAllowed(colors[label]))];
        var labels = new Image(mask.Width, mask.Height, 1);
        ReadOnlySpan<uint> pixels = mask.Words();
        for (int i = 0; i < pixels.Length; i++)
        {
            if (i > 0 && pixels[i] == pixels[i - 1])
            {
                labels.Pixels[i] = labels.Pixels[i - 1];
                continue;
            }

            float least = float.MaxValue;
            foreach (int label in allowed)
            {
                if (SquaredDistance(colors[label], pixels[i]) is var distance && distance < least)
                {
                    (least, labels.Pixels[i]) = (distance, (byte)label);
                }
            }
        }

        return labels;
    }
}
