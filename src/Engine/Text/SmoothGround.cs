using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Pixels.PixelVector;

namespace Likewise.Engine.Text;

/// <summary>
/// The colour behind a style's effect: plain, or a gradient or vignette as a polynomial over the frame. Patches would break a
/// shade into blotches, so it is taken out of the style before the search, and stretched over the result's frame afterwards.
/// <see cref="Ground"/> needs to be told where the ground shows. A still's glow has no such border, so here both are fitted together.
/// </summary>
internal sealed class SmoothGround
{
    private const int Degree = 6, Terms = (Degree + 1) * (Degree + 2) / 2, Samples = 1500;

    /// <summary>The reaches, in stroke radii, of glows that are fitted with the ground so that they do not become part of it.</summary>
    private static readonly float[] Glows = [1, 3];

    /// <summary>
    /// The first fit is stiff, and sees only what is far from the ink. Each further one is suppler, and counts less the samples that
    /// the last one missed by more than its tolerance, which are effect.
    /// </summary>
    private static readonly (float Tolerance, double Ridge)[] Fits = [(0, 3e-3), (24, 1e-3), (12, 1e-4), (8, 1e-5), (6, 1e-5)];

    /// <summary>The difference from the ground at which the effect hides its shade.</summary>
    private const float Hiding = 96;

    /// <summary>A ground is plain unless half of it is this far from its median colour, and a shade explains most of that.</summary>
    private const float LeastShade = 4, MostUnexplained = 0.6f;

    /// <summary>By powers of y and then of x, each from -1 to 1. Null for a plain ground.</summary>
    private readonly Vector4[]? _terms;

    public SmoothGround(GlyphShape shape, Image style, Compute compute)
    {
        float[] distances = shape.SignedDistance.Values;
        int[] outside = NearestFirst(distances);
        Far = outside[(outside.Length / 2)..];
        Color = Unpack(ColorMath.Median(Array.ConvertAll(Far, pixel => style.Words()[pixel])));
        int[] clear = Array.FindAll(outside, pixel => distances[pixel] > shape.StrokeRadius / 2);
        float spread = MedianContrast(style);
        if (IsOpaque && spread >= LeastShade && clear.Length > 10 * Terms)
        {
            _terms = Fit(shape, style, clear, distances[Far[0]]);
            if (MedianContrast(Flatten(style, compute)) >= MostUnexplained * spread)
            {
                _terms = null;
            }
        }

        float MedianContrast(Image picture) =>
            Quantile.Of(Array.ConvertAll(Far, pixel => (int)Matte.Contrast(Unpack(picture.Words()[pixel]), Color)), 0.5);
    }

    /// <summary>The one colour that a flattened picture has for its ground.</summary>
    public Vector4 Color { get; }

    public bool IsOpaque => Color.W > 250;

    /// <summary>Some pixels of the style that are far from the ink.</summary>
    public int[] Far { get; }

    /// <summary>A picture with <see cref="Color"/> in place of the shade.</summary>
    public Image Flatten(Image picture, Compute compute) => Swap(picture, isShaded: true, compute);

    /// <summary>The reverse of <see cref="Flatten"/>, for a picture of any size.</summary>
    public Image Shade(Image picture, Compute compute) => Swap(picture, isShaded: false, compute);

    /// <summary>Some pixels outside the ink, by their distance from it. There is at least one.</summary>
    private static int[] NearestFirst(float[] distances)
    {
        int[] pixels = Array.FindAll(PositionHash.Picks(distances.Length, Samples), pixel => distances[pixel] > 0);
        int[] ranks = new int[pixels.Length];
        for (int i = 0; i < ranks.Length; i++)
        {
            ranks[i] = ((int)distances[pixels[i]] * Samples) + i;
        }

        Array.Sort(ranks);
        return pixels.Length > 0
            ? Array.ConvertAll(ranks, rank => pixels[rank % Samples])
            : [Array.FindIndex(distances, distance => distance >= 0)];
    }

    private static float Centered(int at, int length) => ((2f * at) + 1 - length) / length;

    /// <summary>Iteratively reweighted least squares.</summary>
    private static Vector4[] Fit(GlyphShape shape, Image style, int[] pixels, float far)
    {
        double[][] rows = Array.ConvertAll(pixels, pixel => Regressors(shape, pixel));
        Vector4[] colors = Array.ConvertAll(pixels, pixel => Unpack(style.Words()[pixel]));
        Vector4[] terms = Solve(rows, colors, Fits[0].Ridge, i => shape.SignedDistance.Values[pixels[i]] >= far ? 1 : 1e-6f);
        foreach (var (tolerance, ridge) in Fits[1..])
        {
            Vector4[] last = terms;
            terms = Solve(rows, colors, ridge, i =>
            {
                Vector4 miss = colors[i];
                for (int term = 0; term < last.Length; term++)
                {
                    miss -= last[term] * (float)rows[i][term];
                }

                float strays = ColorMath.Energy(miss with { W = 0 }) / (tolerance * tolerance);
                return 1 / (1 + (strays * strays));
            });
        }

        return terms;
    }

    private static double[] Regressors(GlyphShape shape, int pixel)
    {
        var (y, x) = Math.DivRem(pixel, shape.Size.Width);
        double[] row = new double[Terms + Glows.Length];
        double down = 1;
        for (int power = 0, term = 0; power <= Degree; power++, down *= Centered(y, shape.Size.Height))
        {
            for (int i = 0; i <= Degree - power; i++, term++)
            {
                row[term] = i == 0 ? down : row[term - 1] * Centered(x, shape.Size.Width);
            }
        }

        for (int glow = 0; glow < Glows.Length; glow++)
        {
            double left = Math.Max(0, 1 - (shape.SignedDistance.Values[pixel] / (2 * Glows[glow] * shape.StrokeRadius)));
            row[Terms + glow] = left * left * left;
        }

        return row;
    }

    private static Vector4[] Solve(double[][] rows, Vector4[] colors, double ridge, Func<int, float> weightOf)
    {
        int size = rows[0].Length;
        double[][] matrix = Array.ConvertAll(rows[0], _ => new double[size + 3]);
        for (int sample = 0; sample < rows.Length; sample++)
        {
            double[] row = [.. rows[sample], colors[sample].X, colors[sample].Y, colors[sample].Z];
            double weight = weightOf(sample);
            for (int i = 0; i < size; i++)
            {
                AddScaled(matrix[i], row, weight * row[i]);
            }
        }

        // The ridge keeps the polynomial calm under the glyph, where there are no samples.
        for (int i = 1; i < size; i++)
        {
            matrix[i][i] += ridge * matrix[0][0];
        }

        // Gauss-Jordan elimination, which needs no pivoting on a positive definite matrix.
        for (int i = 0; i < size; i++)
        {
            for (int other = 0; other < size; other++)
            {
                AddScaled(matrix[other], matrix[i], other == i ? 0 : -matrix[other][i] / matrix[i][i]);
            }
        }

        var terms = new Vector4[size];
        for (int i = 0; i < size; i++)
        {
            terms[i] = new Vector4((float)matrix[i][size], (float)matrix[i][size + 1], (float)matrix[i][size + 2], 0) / (float)matrix[i][i];
        }

        return terms;

        static void AddScaled(double[] sums, double[] row, double factor)
        {
            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] += factor * row[i];
            }
        }
    }

    private Image Swap(Image picture, bool isShaded, Compute compute)
    {
        if (_terms is not { } terms)
        {
            return picture;
        }

        Image result = picture.Clone();
        compute.ForEachRow(picture.Width, picture.Height, y => SwapRow(terms, Centered(y, picture.Height), isShaded, result.Words(y)));
        return result;
    }

    private void SwapRow(Vector4[] terms, float y, bool isShaded, Span<uint> row)
    {
        Span<Vector4> across = stackalloc Vector4[Degree + 1];
        float down = 1;
        for (int power = 0, term = 0; power <= Degree; power++, down *= y)
        {
            for (int i = 0; i <= Degree - power; i++)
            {
                across[i] += down * terms[term++];
            }
        }

        for (int x = 0; x < row.Length; x++)
        {
            Vector4 shade = default, pixel = Unpack(row[x]);
            float place = Centered(x, row.Length);
            for (int i = Degree; i >= 0; i--)
            {
                shade = (shade * place) + across[i];
            }

            shade = Vector4.ClampNative(shade, default, new(255)) with { W = Color.W };
            var (from, to) = isShaded ? (shade, Color) : (Color, shade);
            float hidden = FastMath.Min(1, Matte.Contrast(pixel, from) / Hiding);
            row[x] = Pack(pixel + ((1 - (hidden * hidden)) * (pixel.W / 255) * (to - from)));
        }
    }
}
