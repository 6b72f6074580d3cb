using System.Numerics;
using Likewise.Engine.Appearance.Materials;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Color;

/// <summary>
/// Trees that look alike in summer turn different colours, and their mean is a dull brown. This is how each place of the example
/// departs from its material's mean. Each region of the target draws one such departure.
/// </summary>
internal sealed class Variation
{
    // Tints are broad, so they are found and laid out on a thumbnail.
    public const double ThumbnailArea = 16_000;

    private const double TintSigma = 1.5, GuideSigma = 1;

    // In the thumbnail's pixels, and the levels of colour that part two regions as much as that distance does.
    private const int RegionSide = 16;
    private const float RegionContrast = 22;

    // Of the square of a normal variable. The median is taken, since a few pixels that leaves grew over are no variety of the sky.
    private const float MeanPerMedian = 2.2f;

    private const int Tries = 8;
    private const float LargestDraw = 2, LeastVariety = 0.01f;

    private readonly Lesson _lesson;
    private readonly FloatPlane[] _tints = new FloatPlane[3];

    /// <param name="lesson">The example.</param>
    /// <param name="recolored">What the lesson makes of its own source.</param>
    /// <param name="compute">Threads.</param>
    public Variation(Lesson lesson, Image recolored, Compute compute)
    {
        _lesson = lesson;
        Size small = recolored.Size.AtMost(ThumbnailArea);
        FloatPlane[] wanted = Thumbnail(lesson.Style, small, TintSigma, compute), got = Thumbnail(recolored, small, TintSigma, compute);
        for (int channel = 0; channel < _tints.Length; channel++)
        {
            // Light and shade are the target's own, so a tint is of the hue alone.
            float[] from = got[channel].Values, to = wanted[channel].Values;
            _tints[channel] = new(small, i => Hue(to[i], ColorAt(wanted, i)) - Hue(from[i], ColorAt(got, i)));
        }

        // The covariance of a pixel's own departure with its place's, so that the sky beside a tree has no part in the tree's.
        Varieties = lesson.Medians(pixel =>
        {
            Vector4 was = PixelVector.Unpack(recolored.Words()[pixel]), color = PixelVector.Unpack(lesson.Style.Words()[pixel]);
            Vector4 tint = TintAt(pixel);
            return (tint.X * (Hue(color.X, color) - Hue(was.X, was))) + (tint.Y * (Hue(color.Y, color) - Hue(was.Y, was)))
                + (tint.Z * (Hue(color.Z, color) - Hue(was.Z, was)));
        });
        for (int material = 0; material < Varieties.Length; material++)
        {
            Varieties[material] = MathF.Sqrt(Math.Max(0, MeanPerMedian * Varieties[material]));
        }
    }

    /// <summary>The <see cref="Fate.Variety"/> of each material.</summary>
    public float[] Varieties { get; }

    /// <summary>Tints the recoloured target in place.</summary>
    public void Apply(Survey target, Recoloring recoloring, ulong seed, Compute compute)
    {
        FloatPlane[] small = LayOut(target, recoloring, seed, compute);
        FloatPlane[] draws = Array.ConvertAll(small, plane => Resampler.Resize(plane, target.Size, compute));
        compute.ForEachRow(target.Size.Width, target.Size.Height, y =>
        {
            Span<uint> pixels = recoloring.Picture.Words();
            for (int i = y * target.Size.Width; i < (y + 1) * target.Size.Width; i++)
            {
                Vector4 color = PixelVector.Unpack(pixels[i]);
                pixels[i] = PixelVector.Pack(color + (recoloring.Variety.Values[i] * (Luma.Of(color) + Traits.Dark) * ColorAt(draws, i)));
            }
        });
    }

    private static float Hue(float channel, Vector4 color) => (channel + Traits.Dark) / (Luma.Of(color) + Traits.Dark);

    private static FloatPlane[] Thumbnail(Image picture, Size size, double sigma, Compute compute) =>
        Array.ConvertAll(Planes.Split(Resampler.Resize(picture, size, compute), 3, compute), plane => Blur.Gaussian(plane, sigma, compute));

    private static Vector4 ColorAt(FloatPlane[] planes, int pixel) =>
        new(planes[0].Values[pixel], planes[1].Values[pixel], planes[2].Values[pixel], 0);

    private static int Rescale(int pixel, Size from, Size to) =>
        (pixel / from.Width * to.Height / from.Height * to.Width) + (pixel % from.Width * to.Width / from.Width);

    private Vector4 TintAt(int sourcePixel) => ColorAt(_tints, Rescale(sourcePixel, _lesson.Source.Size, _tints[0].Size));

    // A pixel belongs to the regions whose centres are near it and of its colour, so that a tint ends where a crown does.
    private FloatPlane[] LayOut(Survey target, Recoloring recoloring, ulong seed, Compute compute)
    {
        Size small = target.Size.AtMost(ThumbnailArea), grid = small.InSquares(RegionSide);
        FloatPlane[] guide = Thumbnail(target.Picture, small, GuideSigma, compute);
        var regions = new Region[grid.Area];
        for (int i = 0; i < regions.Length; i++)
        {
            ulong own = PositionHash.Of(seed, i);
            int center = CenterIn(i % grid.Width, i / grid.Width, small, recoloring.Variety, own);
            Vector4 draw = Draw(target.TraitsAt(Rescale(center, small, target.Size)), own);
            regions[i] = new(center % small.Width, center / small.Width, ColorAt(guide, center), draw);
        }

        FloatPlane[] draws = [new(small.Width, small.Height), new(small.Width, small.Height), new(small.Width, small.Height)];
        compute.ForEachRow(small.Width, small.Height, y =>
        {
            for (int x = 0; x < small.Width; x++)
            {
                Vector4 draw = Blend(regions, grid, x, y, ColorAt(guide, (y * small.Width) + x));
                (draws[0][x, y], draws[1][x, y], draws[2][x, y]) = (draw.X, draw.Y, draw.Z);
            }
        });
        return draws;
    }

    // Of a few pixels in the square, the one whose material varies the most.
    private static int CenterIn(int column, int row, Size small, FloatPlane variety, ulong seed)
    {
        int center = 0;
        float most = -1;
        for (int i = 0; i < Tries; i++)
        {
            int x = Math.Min(small.Width - 1, (column * RegionSide) + PositionHash.Pick(RegionSide, 2 * i, seed));
            int y = Math.Min(small.Height - 1, (row * RegionSide) + PositionHash.Pick(RegionSide, (2 * i) + 1, seed));
            float found = variety.Values[Rescale((y * small.Width) + x, small, variety.Size)];
            if (found > most)
            {
                (most, center) = (found, (y * small.Width) + x);
            }
        }

        return center;
    }

    private static Vector4 Blend(Region[] regions, Size grid, int x, int y, Vector4 color)
    {
        Vector4 sum = default;
        float total = 0;
        for (int row = Math.Max(0, (y / RegionSide) - 2); row <= Math.Min(grid.Height - 1, (y / RegionSide) + 2); row++)
        {
            for (int column = Math.Max(0, (x / RegionSide) - 2); column <= Math.Min(grid.Width - 1, (x / RegionSide) + 2); column++)
            {
                Region region = regions[(row * grid.Width) + column];
                float apart = FastMath.SquaredLength(new Vector2(x - region.X, y - region.Y) / RegionSide);
                float nearness = FastMath.Max(0, 4 - apart)
                    / (0.5f + apart + (Traits.Square(color - region.Color) / (3 * RegionContrast * RegionContrast)));
                float weight = nearness * nearness * nearness * nearness;
                (sum, total) = (sum + (weight * region.Draw), total + weight);
            }
        }

        return sum / total;
    }

    // The tint of a random place of the nearest material, in units of that material's variety.
    private Vector4 Draw(in Traits traits, ulong seed)
    {
        int material = _lesson.Index.Nearest(traits);
        IReadOnlyList<int> pixels = _lesson.PixelsOf(material);
        if (pixels.Count == 0)
        {
            return default;
        }

        Vector4 tint = TintAt(pixels[PositionHash.Pick(pixels.Count, -1, seed)]);
        return tint / Math.Max(Varieties[material] + LeastVariety, MathF.Sqrt(Traits.Square(tint)) / LargestDraw);
    }

    private readonly record struct Region(int X, int Y, Vector4 Color, Vector4 Draw);
}
