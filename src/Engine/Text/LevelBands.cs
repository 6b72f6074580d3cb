using System.Numerics;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Pixels.PixelVector;

namespace Likewise.Engine.Text;

/// <summary>
/// The part of the ink's colour that follows from the height in the line, as in a gradient or in chrome. Patches would break its bands
/// into steps, so, like the ground's shade, it is taken out of the style before the search and drawn over the result afterwards.
/// </summary>
internal sealed class LevelBands
{
    /// <summary>Bands count if they account for this share of the ink's variance, and for so much of it.</summary>
    private const float LeastShare = 0.5f, LeastVariance = 60;

    /// <summary>The rows to either side whose median keeps a step, and loses what a single stroke adds.</summary>
    private const int Smoothing = 3;

    /// <summary>Bands are measured from this depth in, and reach as far outside, in the blur of the outline.</summary>
    private const float Rim = 1.5f;

    private const int GainsPerPixel = 2, Samples = 3000;

    /// <summary>From top to bottom, less their mean.</summary>
    private readonly Vector4[] _colors;

    /// <summary>How strongly they show at each depth, since a rim or a bevel may cover them.</summary>
    private readonly float[] _gains;

    private LevelBands(Vector4[] colors, float[] gains) => (_colors, _gains) = (colors, gains);

    /// <summary>Null unless the ink has bands.</summary>
    /// <param name="shape">The source glyph.</param>
    /// <param name="heights">Its <see cref="TextLine.Heights"/>.</param>
    /// <param name="style">Premultiplied RGBA.</param>
    public static LevelBands? Find(GlyphShape shape, float[] heights, Image style)
    {
        float[] distances = shape.SignedDistance.Values;
        float deep = -MathF.Max(Rim, 0.3f * shape.StrokeRadius);
        int[] samples = Array.FindAll(PositionHash.Picks(distances.Length, Samples), pixel => distances[pixel] < deep);
        if (!MayHaveBands(samples, heights, style) || RowColors(shape, heights, style, deep) is not { } colors)
        {
            return null;
        }

        Vector4 mean = default;
        foreach (int pixel in samples)
        {
            mean += ColorAt(colors, heights[pixel / style.Width]) / samples.Length;
        }

        float before = 0, after = 0;
        foreach (int pixel in samples)
        {
            before += ColorMath.Energy(Unpack(style.Words()[pixel]) - mean) / samples.Length;
            after += ColorMath.Energy(Unpack(style.Words()[pixel]) - ColorAt(colors, heights[pixel / style.Width])) / samples.Length;
        }

        colors = Array.ConvertAll(colors, color => (color - mean) with { W = 0 });
        return before - after > MathF.Max(LeastVariance, LeastShare * before) ? new(colors, Gains(shape, heights, style, colors)) : null;
    }

    /// <summary>A copy of the style without them.</summary>
    public Image Remove(Image style, GlyphShape shape, float[] heights, Compute compute) => Add(style.Clone(), shape, heights, -1, compute);

    public void Draw(Image result, GlyphShape shape, float[] heights, Compute compute) => Add(result, shape, heights, 1, compute);

    /// <summary>A quick look, by the means of a few thick bands.</summary>
    private static bool MayHaveBands(int[] samples, float[] heights, Image style)
    {
        const int Bands = 12;
        var sums = new Vector4[Bands];
        int[] counts = new int[Bands];
        (Vector4 total, float energy) = (default, 0);
        foreach (int pixel in samples)
        {
            int band = FastMath.Clamp((int)(heights[pixel / style.Width] * Bands), Bands - 1);
            Vector4 color = Unpack(style.Words()[pixel]) - new Vector4(128);
            (sums[band], counts[band]) = (sums[band] + color, counts[band] + 1);
            (total, energy) = (total + color, energy + ColorMath.Energy(color));
        }

        float level = ColorMath.Energy(total) / Math.Max(1, samples.Length), banded = 0;
        for (int band = 0; band < Bands; band++)
        {
            banded += ColorMath.Energy(sums[band]) / Math.Max(1, counts[band]);
        }

        return samples.Length > 4 * Bands
            && banded - level > 0.5f * MathF.Max(LeastVariance * samples.Length, LeastShare * (energy - level));
    }

    /// <summary>The median colour at each height. Level strokes are left out where others show, as light lies along them.</summary>
    private static Vector4[]? RowColors(GlyphShape shape, float[] heights, Image style, float deep)
    {
        int count = (int)MathF.Round(1 / MathF.Abs(heights[1] - heights[0])) + 1;
        var rows = new List<uint>[count];
        for (int y = 0; y < style.Height; y++)
        {
            List<uint> all = [], upright = [];
            for (int x = 0; x < style.Width; x++)
            {
                if (shape.SignedDistance[x, y] < deep)
                {
                    all.Add(style.Words(y)[x]);
                    if (MathF.Abs(shape.SignedDistance.Outwards(x, y).Y) < 0.75f)
                    {
                        upright.Add(all[^1]);
                    }
                }
            }

            (rows[FastMath.Clamp(FastMath.Round(heights[y] * (count - 1)), count - 1)] ??= []).AddRange(upright.Count > 4 ? upright : all);
        }

        int[] known = [.. Enumerable.Range(0, count).Where(row => rows[row]?.Count > 0)];
        if (known.Length <= 2 * Smoothing)
        {
            return null;
        }

        uint[] medians = Array.ConvertAll(known, row => ColorMath.Median([.. rows[row]]));
        var colors = new Vector4[count];
        for (int row = 0, nearest = 0; row < count; row++)
        {
            while (nearest + 1 < known.Length && known[nearest + 1] - row < row - known[nearest])
            {
                nearest++;
            }

            int reach = Math.Min(Smoothing, Math.Min(nearest, known.Length - 1 - nearest));
            colors[row] = Unpack(ColorMath.Median(medians.AsSpan(nearest - reach, (2 * reach) + 1)));
        }

        return colors;
    }

    /// <summary>At each depth, the slope of the pixels' colours against the bands'.</summary>
    private static float[] Gains(GlyphShape shape, float[] heights, Image style, Vector4[] colors)
    {
        var depths = new Regression[GainsPerPixel * (int)(Rim + 1 + MathF.Max(Rim, 0.5f * shape.StrokeRadius))];
        for (int y = 0; y < style.Height; y++)
        {
            Vector4 band = ColorAt(colors, heights[y]);
            for (int x = 0; x < style.Width; x++)
            {
                if (shape.SignedDistance[x, y] < Rim)
                {
                    depths[DepthOf(shape.SignedDistance[x, y], depths.Length)].Add(band, Unpack(style.Words(y)[x]));
                }
            }
        }

        return Array.ConvertAll(depths, depth => FastMath.Clamp(depth.Slope, 0, 1));
    }

    private static int DepthOf(float distance, int count) => Math.Min(FastMath.Truncate((Rim - distance) * GainsPerPixel), count - 1);

    private static Vector4 ColorAt(Vector4[] colors, float height)
    {
        float place = FastMath.Clamp(height, 0, 1) * (colors.Length - 1);
        int row = Math.Min((int)place, colors.Length - 2);
        return colors[row] + ((colors[row + 1] - colors[row]) * (place - row));
    }

    private Image Add(Image picture, GlyphShape shape, float[] heights, int sign, Compute compute)
    {
        compute.ForEachRow(picture.Width, picture.Height, y =>
        {
            Vector4 band = sign * ColorAt(_colors, heights[y]);
            Span<uint> pixels = picture.Words(y);
            Span<float> distances = shape.SignedDistance.Row(y);
            for (int x = 0; x < pixels.Length; x++)
            {
                if (distances[x] < Rim)
                {
                    pixels[x] = Pack(Unpack(pixels[x]) + (band * _gains[DepthOf(distances[x], _gains.Length)]));
                }
            }
        });
        return picture;
    }

    private struct Regression
    {
        private Vector4 _causes, _effects;
        private double _squares, _products, _count;

        public readonly float Slope => _count == 0
            ? 1
            : (float)((_products - (ColorMath.Sum(_causes * _effects) / _count)) / (1 + _squares - (ColorMath.Energy(_causes) / _count)));

        public void Add(Vector4 cause, Vector4 effect)
        {
            (_causes, _effects, _count) = (_causes + cause, _effects + effect, _count + 1);
            (_squares, _products) = (_squares + ColorMath.Energy(cause), _products + ColorMath.Sum(cause * effect));
        }
    }
}
