using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Glyphs;

/// <summary>
/// The areas of a picture that could be its ground: those within which colour changes only slowly, as it does under uneven
/// light. They are found on a coarse grid, where grain has averaged out.
/// </summary>
internal sealed class GroundAreas
{
    private const int MostCells = 100_000;

    /// <summary>Neighbouring cells that differ by more lie on an edge, unless the whole picture is grainy.</summary>
    private const int SteepestLight = 8;

    /// <summary>Colours this close are one ground.</summary>
    private const int Alike = 10;

    private readonly Image _picture;
    private readonly Compute _compute;
    private readonly int _side = 1;
    private readonly Image _cells;
    private readonly int _usualStep;

    public GroundAreas(Image picture, Compute compute)
    {
        (_picture, _compute) = (picture, compute);
        while (picture.Size.InSquares(_side).Area > MostCells)
        {
            _side *= 2;
        }

        _cells = _side == 1 ? picture : BoxShrink.Into(Image.Uninitialized(picture.Size.InSquares(_side)), picture, _side, compute);
        Image steps = Steps(_cells);
        _usualStep = Math.Min(SteepestLight, InkCoverage.Percentile(InkCoverage.Histogram(steps), 0.25));
        int steepest = Math.Max(SteepestLight, 3 * _usualStep);
        foreach (ref byte step in steps.Pixels.AsSpan())
        {
            step = step <= steepest ? byte.MaxValue : byte.MinValue;
        }

        Areas = Region.Find(steps);
    }

    /// <summary>The largest first, measured in cells.</summary>
    public List<Region> Areas { get; }

    public double ShareOf(Region area) => (double)area.Area / _cells.Size.Area;

    /// <summary>The median of each channel.</summary>
    public Vector4 ColorOf(Region area)
    {
        int[] counts = new int[3 * 256];
        foreach (PixelRun run in area.Runs)
        {
            for (Span<byte> cells = run.In(_cells); !cells.IsEmpty; cells = cells[Image.Rgba..])
            {
                counts[cells[0]]++;
                counts[256 + cells[1]]++;
                counts[512 + cells[2]]++;
            }
        }

        return new(Median(0), Median(1), Median(2), 1);

        int Median(int channel) => InkCoverage.Percentile(counts.AsSpan(256 * channel, 256), 0.5);
    }

    /// <summary>The ink on this area, which is taken to go on beneath it. Null if there is none.</summary>
    public Image? InkOn(Region area, Ink ink)
    {
        const double OnUnevenGround = 0.3, OnGrainyGround = 0.2;
        const int Grainy = 4;
        Vector4 color = ColorOf(area);
        if (IsUneven(area, color))
        {
            Image lit = Contrast(color, Light(area), ink);

            // A glyph without any clear edge is all one smooth area.
            if (InkCoverage.Of(lit, Floor(Grain(area, lit)), OnUnevenGround) is { } mask)
            {
                return mask;
            }

            return area.Border == 2 * (_cells.Width + _cells.Height) && !IsUnevenAtBorder(area, color) ? InkOn(color, ink) : null;
        }

        Image contrast = Contrast(color, null, ink);
        int grain = Grain(area, contrast);
        return InkCoverage.Of(contrast, Floor(grain), grain >= Grainy ? OnGrainyGround : 0);
    }

    /// <summary>The ink on a ground of one colour.</summary>
    public Image? InkOn(Vector4 color, Ink ink) => InkCoverage.Of(Contrast(color, null, ink), Floor(_usualStep));

    private static int Floor(int grain) => Math.Max(InkCoverage.LeastFloor, 5 * grain / 2);

    /// <summary>Each cell's greatest difference from a neighbour. A transparent cell has the greatest of all.</summary>
    private static Image Steps(Image cells)
    {
        var steps = new Image(cells.Width, cells.Height, 1);
        byte[] pixels = cells.Pixels, largest = steps.Pixels;
        Span<uint> words = cells.Words();
        for (int y = 0, i = 0; y < cells.Height; y++)
        {
            for (int x = 0; x < cells.Width; x++, i++)
            {
                largest[i] = pixels[(4 * i) + 3] < GlyphMask.Half ? byte.MaxValue : byte.MinValue;
                int left = x > 0 ? i - 1 : i, above = y > 0 ? i - cells.Width : i;
                if (words[i] != words[left] || words[i] != words[above])
                {
                    Compare(i, left);
                    Compare(i, above);
                }
            }
        }

        return steps;

        void Compare(int cell, int other)
        {
            int at = 4 * cell, to = 4 * other;
            byte step = (byte)((Math.Abs(pixels[at] - pixels[to]) + (2 * Math.Abs(pixels[at + 1] - pixels[to + 1]))
                + Math.Abs(pixels[at + 2] - pixels[to + 2])) / 4);
            largest[cell] = Math.Max(largest[cell], step);
            largest[other] = Math.Max(largest[other], step);
        }
    }

    // Uneven light shows at the picture's edge or over much of it. A letter that fades into a plain ground does neither.
    private bool IsUneven(Region area, Vector4 color)
    {
        long unlike = 0;
        foreach (PixelRun run in area.Runs)
        {
            for (Span<byte> cells = run.In(_cells); !cells.IsEmpty; cells = cells[Image.Rgba..])
            {
                unlike += GroundColors.Distance(GroundColors.Of(cells), color) > Alike ? 1 : 0;
            }
        }

        return unlike > 0.15 * area.Area || (unlike > 0 && IsUnevenAtBorder(area, color));
    }

    private bool IsUnevenAtBorder(Region area, Vector4 color)
    {
        int unlike = 0;
        foreach (PixelRun run in area.Runs)
        {
            for (int x = run.Left; x < run.Right; x++)
            {
                bool isOuter = x == 0 || x == _cells.Width - 1 || run.Y == 0 || run.Y == _cells.Height - 1;
                unlike += isOuter && GroundColors.Distance(GroundColors.Of(_cells.Pixel(x, run.Y)), color) > Alike ? 1 : 0;
            }
        }

        return unlike > 0.02 * area.Border;
    }

    /// <summary>The area's colours, and those of the areas that continue it beyond a stroke, spread over the whole picture.</summary>
    private Image Light(Region area)
    {
        const double Continuing = 0.2;
        List<Region> seen = [area];
        Image light = Spread(seen), expected = new Resampler(light.Size, _cells.Size, ResampleFilter.Tent, 0.5).Apply(light, _compute);
        seen.AddRange(Areas.Where(other => other != area && CountAlike(other, expected) > Continuing * other.Area));
        return seen.Count > 1 ? Spread(seen) : light;
    }

    private int CountAlike(Region area, Image expected)
    {
        int alike = 0;
        foreach (PixelRun run in area.Runs)
        {
            for (int x = run.Left; x < run.Right; x++)
            {
                Vector4 own = GroundColors.Of(_cells.Pixel(x, run.Y));
                alike += GroundColors.Distance(own, GroundColors.Of(expected.Pixel(x, run.Y))) <= Alike ? 1 : 0;
            }
        }

        return alike;
    }

    /// <summary>The <see cref="Ground"/> that shows in these areas, with a pixel for 2x2 cells.</summary>
    private Image Spread(List<Region> areas)
    {
        Size size = _cells.Size.Halved();
        var sums = new Vector4[size.Area];
        foreach (PixelRun run in areas.SelectMany(area => area.Runs))
        {
            for (int x = run.Left; x < run.Right; x++)
            {
                sums[(run.Y / 2 * size.Width) + (x / 2)] += GroundColors.Of(_cells.Pixel(x, run.Y));
            }
        }

        var means = Image.Uninitialized(size);
        for (int i = 0; i < sums.Length; i++)
        {
            means.Words()[i] = PixelVector.Pack(sums[i] / Math.Max(1, sums[i].W));
        }

        return Ground.Behind(means, PixelMask.Where(size, i => sums[i].W == 0), _compute);
    }

    /// <summary>The contrast that nine in ten of the area's own pixels stay within.</summary>
    private int Grain(Region area, Image contrast)
    {
        int[] histogram = new int[256];
        foreach (PixelRun run in area.Runs)
        {
            for (int x = run.Left; x < run.Right; x++)
            {
                histogram[contrast[x * _side, run.Y * _side]]++;
            }
        }

        return Math.Min(InkCoverage.Percentile(histogram, 0.9), 3 * InkCoverage.Percentile(histogram, 0.5) + 1);
    }

    private Image Contrast(Vector4 color, Image? light, Ink ink)
    {
        const float MostGain = 2.5f;
        var contrast = Image.Uninitialized(_picture.Size, 1);
        float usual = Luma.Of(color);
        Resampler? toPixels = light is null ? null : new(light.Size, _picture.Size, ResampleFilter.Tent, 0.5 / _side);
        _compute.ForEachRow(_picture.Width, _picture.Height, y =>
        {
            Span<uint> pixels = _picture.Words(y);
            Span<byte> levels = contrast.Row(y), lit = light is null ? [] : new byte[pixels.Length * Image.Rgba];
            toPixels?.Row(light!, y, lit);
            for (int x = 0; x < levels.Length; x++)
            {
                if (light is null && x > 0 && pixels[x] == pixels[x - 1])
                {
                    levels[x] = levels[x - 1];
                    continue;
                }

                Span<byte> pixel = _picture.Pixel(x, y);
                Vector4 own = GroundColors.Of(pixel), ground = light is null ? color : GroundColors.Of(lit[(x * Image.Rgba)..]);
                float brightness = Luma.Of(ground);
                bool isDarker = Luma.Of(own) < brightness;

                // A shadow dims the contrast of dark ink as much as it dims the paper.
                float gain = isDarker ? Math.Clamp(usual / Math.Max(1, brightness), 1, MostGain) : 1;
                levels[x] = ink == (isDarker ? Ink.Light : Ink.Dark)
                    ? byte.MinValue
                    : Planes.ToByte(gain * GroundColors.Distance(own, ground) * pixel[3] / 255);
            }
        });
        return contrast;
    }
}
