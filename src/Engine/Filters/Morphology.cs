using System.Numerics;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Filters;

/// <summary>Morphology on one channel, of masks or levels alike, with a square of side 2 · radius + 1 that ends at the border.</summary>
internal static class Morphology
{
    /// <summary>The greatest level in the square around each pixel.</summary>
    public static Image Dilate(Image levels, int radius) => Spread(levels.Clone(), radius, keepsMax: true);

    /// <summary>The least level in the square around each pixel.</summary>
    public static Image Erode(Image levels, int radius) => Spread(levels.Clone(), radius, keepsMax: false);

    /// <summary>Fills the gaps that the square does not fit into.</summary>
    public static Image Close(Image levels, int radius) => Spread(Dilate(levels, radius), radius, keepsMax: false);

    /// <summary>
    /// A mask's skeleton: what each erosion holds that its opening does not. Blobs deeper than <paramref name="depth"/> keep their core.
    /// </summary>
    public static Image Skeleton(Image mask, int depth)
    {
        Image skeleton = Erode(mask, depth), eroded = mask.Clone(), opened = Image.Uninitialized(mask.Size, 1);
        for (int step = 0; step < depth; step++)
        {
            eroded.Pixels.CopyTo(opened.Pixels, 0);
            Spread(Spread(opened, 1, keepsMax: false), 1, keepsMax: true);
            AddDifference(skeleton.Pixels, eroded.Pixels, opened.Pixels);
            Spread(eroded, 1, keepsMax: false);
        }

        return skeleton;
    }

    /// <summary>Clears the pixels of a mask that have fewer than two of their eight neighbours set.</summary>
    public static Image WithoutSpecks(Image mask)
    {
        Image kept = mask.Clone();
        for (int y = 0; y < mask.Height; y++)
        {
            Span<byte> row = kept.Row(y);
            for (int x = 0; x < row.Length; x++)
            {
                if (row[x] != 0 && CountNeighbors(mask, x, y) < 2)
                {
                    row[x] = 0;
                }
            }
        }

        return kept;
    }

    /// <summary>How many of the eight pixels around one are set.</summary>
    public static int CountNeighbors(Image mask, int x, int y)
    {
        int count = -Math.Sign(mask[x, y]), left = Math.Max(0, x - 1), right = Math.Min(mask.Width - 1, x + 1);
        for (int row = Math.Max(0, y - 1); row <= Math.Min(mask.Height - 1, y + 1); row++)
        {
            foreach (byte level in mask.Pixels.AsSpan((row * mask.Width) + left, right + 1 - left))
            {
                count += Math.Sign(level);
            }
        }

        return count;
    }

    private static void AddDifference(byte[] into, byte[] whole, byte[] part)
    {
        int i = 0;
        for (; i + Vector<byte>.Count <= into.Length; i += Vector<byte>.Count)
        {
            (new Vector<byte>(into, i) | (new Vector<byte>(whole, i) - new Vector<byte>(part, i))).CopyTo(into, i);
        }

        for (; i < into.Length; i++)
        {
            into[i] |= (byte)(whole[i] - part[i]);
        }
    }

    /// <summary>In place. Each step may reach one pixel further than all the steps before it.</summary>
    private static Image Spread(Image levels, int radius, bool keepsMax)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(levels.Channels, 1);
        for (int reached = 0, step; reached < radius; reached += step)
        {
            step = Math.Min(reached + 1, radius - reached);
            for (int y = 0; y < levels.Height; y++)
            {
                Spread(levels.Row(y), step, keepsMax);
            }

            Spread(levels.Pixels, Math.Min(step, levels.Height) * levels.Width, keepsMax);
        }

        return levels;
    }

    /// <summary>Merges each level with the one so far after it, then with the one before. Both sweeps read ahead of their writes.</summary>
    private static void Spread(Span<byte> levels, int apart, bool keepsMax)
    {
        int lanes = Vector<byte>.Count, i = 0;
        for (; i + apart + lanes <= levels.Length; i += lanes)
        {
            Vector<byte> own = new(levels[i..]), after = new(levels[(i + apart)..]);
            (keepsMax ? Vector.Max(own, after) : Vector.Min(own, after)).CopyTo(levels[i..]);
        }

        for (; i + apart < levels.Length; i++)
        {
            levels[i] = keepsMax ? Math.Max(levels[i], levels[i + apart]) : Math.Min(levels[i], levels[i + apart]);
        }

        for (i = levels.Length - lanes; i >= apart; i -= lanes)
        {
            Vector<byte> own = new(levels[i..]), before = new(levels[(i - apart)..]);
            (keepsMax ? Vector.Max(own, before) : Vector.Min(own, before)).CopyTo(levels[i..]);
        }

        for (i += lanes - 1; i >= apart; i--)
        {
            levels[i] = keepsMax ? Math.Max(levels[i], levels[i - apart]) : Math.Min(levels[i], levels[i - apart]);
        }
    }
}
