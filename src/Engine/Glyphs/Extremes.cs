using System.Numerics;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Glyphs;

/// <summary>The greatest and the least level in the square around each pixel of a one-channel image.</summary>
internal static class Extremes
{
    public static Image Max(Image levels, int radius) => Spread(levels, radius, keepsMax: true);

    public static Image Min(Image levels, int radius) => Spread(levels, radius, keepsMax: false);

    private static Image Spread(Image levels, int radius, bool keepsMax)
    {
        Image spread = levels.Clone();
        var before = Image.Uninitialized(levels.Size, 1);

        // Each step may reach one pixel further than all the steps before it.
        for (int reached = 0, step; reached < radius; reached += step)
        {
            step = Math.Min(reached + 1, radius - reached);
            spread.Pixels.CopyTo(before.Pixels, 0);
            for (int y = 0; y < levels.Height; y++)
            {
                Merge(spread.Row(y), before.Row(y), step, keepsMax);
            }

            spread.Pixels.CopyTo(before.Pixels, 0);
            Merge(spread.Pixels, before.Pixels, step * levels.Width, keepsMax);
        }

        return spread;
    }

    private static void Merge(Span<byte> into, ReadOnlySpan<byte> from, int shift, bool keepsMax)
    {
        if (shift < into.Length)
        {
            Merge(into[shift..], from, keepsMax);
            Merge(into[..^shift], from[shift..], keepsMax);
        }
    }

    private static void Merge(Span<byte> into, ReadOnlySpan<byte> from, bool keepsMax)
    {
        int i = 0;
        for (; i + Vector<byte>.Count <= into.Length; i += Vector<byte>.Count)
        {
            Vector<byte> own = new(into[i..]), other = new(from[i..]);
            (keepsMax ? Vector.Max(own, other) : Vector.Min(own, other)).CopyTo(into[i..]);
        }

        for (; i < into.Length; i++)
        {
            into[i] = keepsMax ? Math.Max(into[i], from[i]) : Math.Min(into[i], from[i]);
        }
    }
}
