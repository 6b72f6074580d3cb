using System.Numerics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Glyphs;

/// <summary>Reads a picture against each ground that it might have, and keeps the reading that is most like a glyph.</summary>
internal sealed class InkFinder(Image picture, Compute compute)
{
    /// <summary>The least share of the picture that a ground other than the largest area has.</summary>
    private const double LeastGroundShare = 0.04;

    /// <summary>The least share of its bounding box that a sheet fills, however it is turned.</summary>
    private const double LeastSheetFill = 0.42;

    /// <summary>GroundAreas whose colours are closer give the same reading.</summary>
    private const int DistinctColors = 16;

    /// <summary>Added to the log odds of dark ink, and of opaque ink, which are the commoner kinds.</summary>
    private const double DarkBias = 0.5, OpaqueBias = 2;

    public InkReading? Find(Ink ink)
    {
        Image? opaque = picture.IsOpaqueRgba() ? null : InkCoverage.Of(Opacity());
        if (ink == Ink.Alpha)
        {
            return opaque is null ? null : new(opaque, InkGuess.None);
        }

        if (ink != Ink.Auto)
        {
            return ByTone(ink, isCutOut: opaque is not null) is { } mask ? new(mask, InkGuess.None) : null;
        }

        // Transparency is the ground where it reaches the edge and is more than a rim, and else a hole in the picture or a stencil.
        bool isCutOut = opaque is not null && BorderShare(opaque) < 1
            && InkCoverage.Percentile(InkCoverage.Histogram(opaque), 0.02) < GlyphMask.Half;
        if (!isCutOut && ByColor() is { } reading)
        {
            return reading;
        }

        return opaque is null ? null : ByOpacity(opaque);
    }

    private static double BorderShare(Image mask)
    {
        int inked = 0;
        foreach (int i in BorderPixels(mask.Size))
        {
            inked += mask.Pixels[i] >= GlyphMask.Half ? 1 : 0;
        }

        return inked / (2.0 * (mask.Width + mask.Height));
    }

    private static int[] BorderPixels(Size size)
    {
        var (width, height) = size;
        int[] border = new int[2 * (width + height)];
        for (int x = 0; x < width; x++)
        {
            (border[x], border[width + x]) = (x, ((height - 1) * width) + x);
        }

        for (int y = 0; y < height; y++)
        {
            (border[(2 * width) + y], border[(2 * width) + height + y]) = (y * width, (y * width) + width - 1);
        }

        return border;
    }

    /// <summary>Alpha above the least that the picture has, since a ground may be only faintly transparent.</summary>
    private Image Opacity()
    {
        var alpha = Image.Uninitialized(picture.Size, 1);
        byte least = byte.MaxValue;
        for (int i = 0; i < alpha.Pixels.Length; i++)
        {
            least = Math.Min(least, alpha.Pixels[i] = picture.Pixels[(4 * i) + 3]);
        }

        foreach (ref byte level in alpha.Pixels.AsSpan())
        {
            level -= least;
        }

        return alpha;
    }

    private InkReading ByOpacity(Image mask)
    {
        if (Badges.KeepLettering(mask, picture, ground: null, compute))
        {
            return new(mask, InkGuess.Badge);
        }

        double odds = BorderShare(mask) switch
        {
            0 => double.PositiveInfinity,
            1 => double.NegativeInfinity,
            _ => Polarity.Odds(mask, compute) + OpaqueBias,
        };
        if (odds >= 0 || !HasOneColor(mask))
        {
            return new(mask, InkGuess.None);
        }

        foreach (ref byte level in mask.Pixels.AsSpan())
        {
            level = (byte)~level;
        }

        return new(mask, odds < -Polarity.Certain ? InkGuess.None : InkGuess.MixedBorder);
    }

    private bool HasOneColor(Image mask)
    {
        int solid = mask.Pixels.AsSpan().IndexOf(mask.Pixels.Max());
        return new GroundAreas(picture, compute).InkOn(GroundColors.Of(picture.Pixels.AsSpan(4 * solid)), Ink.Auto) is null;
    }

    /// <summary>The ground is the lightest large area for dark ink, and the darkest for light ink.</summary>
    private Image? ByTone(Ink ink, bool isCutOut)
    {
        var grounds = new GroundAreas(picture, compute);
        float sign = ink == Ink.Dark ? 1 : -1;

        // On transparency the areas are letters, unless one is most of what shows: a badge.
        double least = isCutOut ? 0.6 * grounds.Areas.Sum(grounds.ShareOf) : LeastGroundShare;
        Region? ground = grounds.Areas.Where(area => grounds.ShareOf(area) >= least)
            .MaxBy(area => (sign * Luma.Of(grounds.ColorOf(area))) + (DistinctColors * grounds.ShareOf(area)));
        if (ground is not null && grounds.InkOn(ground, ink) is { } mask)
        {
            Surround.Remove(mask, isSheet: true);
            return mask;
        }

        return grounds.InkOn(new Vector4(ink == Ink.Dark ? 255 : 0), ink);
    }

    private InkReading? ByColor()
    {
        var grounds = new GroundAreas(picture, compute);
        List<Reading> readings = [];
        foreach (Region area in grounds.Areas)
        {
            if (readings.Count == 3 || (area != grounds.Areas[0] && grounds.ShareOf(area) < LeastGroundShare))
            {
                break;
            }

            // Beside a ground that has the whole edge, only a lighter sheet with writing on it can be the better one.
            Vector4 color = grounds.ColorOf(area);
            bool isSolid = area.Area > LeastSheetFill * area.Extent.Area;
            if (!readings.Exists(known => GroundColors.Distance(known.Ground, color) < DistinctColors
                || (known.IsClear && (!isSolid || Luma.Of(color) < Luma.Of(known.Ground)))))
            {
                Add(grounds.InkOn(area, Ink.Auto), color);
            }
        }

        // In a tight crop the ground may be in pieces too small to count, but it shows at the edge.
        if (!readings.Exists(known => known.IsClear || known.SurroundShare > 0))
        {
            foreach (Vector4 color in BorderColors())
            {
                if (!readings.Exists(known => GroundColors.Distance(known.Ground, color) < DistinctColors))
                {
                    Add(grounds.InkOn(color, Ink.Auto), color);
                }
            }
        }

        return readings.Count == 0 ? null : Choose(readings);

        void Add(Image? mask, Vector4 ground)
        {
            if (mask is not null)
            {
                bool isClear = BorderShare(mask) == 0;
                readings.Add(new(mask, ground, isClear, isClear ? 0 : Surround.Remove(mask, isSheet: false)));
            }
        }
    }

    private InkReading Choose(List<Reading> readings)
    {
        Reading? clear = readings.Find(reading => reading.IsClear);
        List<Reading> sheets = readings.FindAll(reading => reading.SurroundShare > 0 && (clear is null || IsPaper(reading, clear.Ground)));
        Reading? sheet = sheets.Count == 0 ? null : sheets.MaxBy(reading => Luma.Of(reading.Ground));
        Reading best = sheet ?? clear ?? readings[0];
        InkGuess guess = sheet is null ? InkGuess.None : InkGuess.Surround;
        if (sheet is null && clear is null && readings.Count > 1)
        {
            double bestOdds = double.NegativeInfinity;
            foreach (Reading reading in readings)
            {
                double odds = Polarity.Odds(reading.Mask, compute) + (DarkBias * ((Luma.Of(reading.Ground) / 128) - 1));
                if (odds > bestOdds)
                {
                    (best, bestOdds) = (reading, odds);
                }
            }

            guess = bestOdds > Polarity.Certain ? InkGuess.None : InkGuess.MixedBorder;
        }

        return new(best.Mask, Badges.KeepLettering(best.Mask, picture, best.Ground, compute) ? InkGuess.Badge : guess);
    }

    /// <summary>Tells a sheet in a frame or on a table from a badge or a heavy glyph on a plain ground.</summary>
    private bool IsPaper(Reading sheet, Vector4 around)
    {
        const double WidestFrame = 0.4;
        const int SameInk = 8;
        Vector4 writing = Vector4.Zero;
        for (int i = 0; i < sheet.Mask.Pixels.Length; i++)
        {
            if (sheet.Mask.Pixels[i] == byte.MaxValue)
            {
                writing += GroundColors.Of(picture.Pixels.AsSpan(4 * i));
            }
        }

        return sheet.SurroundShare <= Surround.FrameShare
            || (Luma.Of(sheet.Ground) > Luma.Of(around)
                && (sheet.SurroundShare <= WidestFrame || GroundColors.Distance(writing / writing.W, around) > SameInk));
    }

    /// <summary>The commonest colours along the edge, of those that have a fair share of it.</summary>
    private IEnumerable<Vector4> BorderColors()
    {
        // The outermost pixels of a trimmed picture are a soft edge, of neither colour.
        int inset = Math.Min(2, picture.Size.ShortSide / 8);
        Image inner = picture.Crop(inset, inset, new(picture.Width - (2 * inset), picture.Height - (2 * inset)));
        int[] border = BorderPixels(inner.Size);

        // By the top three bits of each channel. The last lane counts.
        var sums = new Vector4[1 << 9];
        foreach (int i in border)
        {
            Span<byte> pixel = inner.Pixels.AsSpan(4 * i);
            if (pixel[3] >= GlyphMask.Half)
            {
                sums[(pixel[0] >> 5 << 6) | (pixel[1] >> 5 << 3) | (pixel[2] >> 5)] += GroundColors.Of(pixel);
            }
        }

        for (int taken = 0; taken < 3; taken++)
        {
            int commonest = 0;
            for (int bin = 1; bin < sums.Length; bin++)
            {
                if (sums[bin].W > sums[commonest].W)
                {
                    commonest = bin;
                }
            }

            if (sums[commonest].W < LeastGroundShare * border.Length)
            {
                yield break;
            }

            yield return sums[commonest] / sums[commonest].W;
            sums[commonest] = default;
        }
    }

    /// <param name="Mask">What differs from the ground.</param>
    /// <param name="Ground">The ground's usual colour.</param>
    /// <param name="IsClear">Whether the ground has the picture's whole edge.</param>
    /// <param name="SurroundShare">The share of the picture that was left out, as lying around a sheet.</param>
    private sealed record Reading(Image Mask, Vector4 Ground, bool IsClear, double SurroundShare);
}
