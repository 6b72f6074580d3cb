using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Text;

/// <summary>The best scale for each source patch, and its probability at each distance (Yang et al. 2017, Eq 3-4 and 7-9).</summary>
internal sealed class PatchScales
{
    /// <summary>Scales are an octave apart, so three span as much as the paper's five.</summary>
    public const int Count = 3;

    private const int Step = 3;
    private const int Passes = 4;

    private readonly float[] _posterior;

    public PatchScales(GlyphLevel[] source, float costUnit, float threshold, Compute compute)
    {
        Optimal = new(source[0].Size.Width, source[0].Size.Height, 1);
        for (int scale = 1; scale < Count && scale * TextPyramid.PerOctave < source.Length; scale++)
        {
            Claim(scale, Roughness(source[scale * TextPyramid.PerOctave], costUnit, compute), threshold);
        }

        _posterior = EstimatePosterior(source[0].Places);
    }

    /// <summary>Each source pixel's scale, from 0 for the finest.</summary>
    public Image Optimal { get; }

    /// <summary>Eq 9.</summary>
    public float Posterior(int scale, int bin) => _posterior[(bin * Count) + scale];

    /// <summary>The left side of Eq 4 for each cell: half the patch's deviation, plus its distance from its best match elsewhere.</summary>
    private static FloatPlane Roughness(GlyphLevel level, float costUnit, Compute compute)
    {
        var field = new MatchField(level.Size, level.Size, TextPyramid.PatchSize, Step);
        field.Randomize(0, compute);
        var searcher = new Searcher(level.Features, level.Features, field);
        for (int pass = 0; pass < Passes; pass++)
        {
            searcher.Search(new SearchPass { Number = pass, FarAbove = 1 }, new TermCost<Elsewhere>(default), compute);
        }

        return new(new Size(field.Columns, field.Rows), cell =>
        {
            float variance = Scatter(level.Features, cell % field.Columns * Step, cell / field.Columns * Step) / costUnit;
            return (MathF.Sqrt(variance) / 2) + MathF.Sqrt(field.Costs[cell] / costUnit);
        });
    }

    /// <summary>The sum of the squared differences of a patch's colours from their means.</summary>
    private static unsafe float Scatter(FeatureMap features, int x, int y)
    {
        const int Radius = TextPyramid.PatchSize / 2, Area = TextPyramid.PatchSize * TextPyramid.PatchSize;
        int scatter = 0;
        for (int channel = 0; channel < GlyphLevel.ColorChannels; channel++)
        {
            int sum = 0, squares = 0;
            for (int row = y - Radius; row <= y + Radius; row++)
            {
                byte* value = features.DangerousAt(x - Radius, row) + channel;
                for (int i = 0; i < TextPyramid.PatchSize; i++, value += features.PixelBytes)
                {
                    (sum, squares) = (sum + *value, squares + (*value * *value));
                }
            }

            scatter += (Area * squares) - (sum * sum);
        }

        GC.KeepAlive(features);
        return (float)scatter / Area;
    }

    // Coarser scales claim last, so a pixel ends with the coarsest scale that Eq 4 does not pass on.
    private void Claim(int scale, FloatPlane roughness, float threshold)
    {
        int cell = Step << scale, ahead = (cell - (1 << scale)) / 2;
        for (int y = 0; y < Optimal.Height; y++)
        {
            Span<float> cells = roughness.Row(Math.Min((y + ahead) / cell, roughness.Height - 1));
            Span<byte> row = Optimal.Row(y);
            for (int column = 0, left = 0; left < row.Length; column++)
            {
                int right = column < cells.Length - 1 ? Math.Min(row.Length, ((column + 1) * cell) - ahead) : row.Length;
                if (cells[column] <= threshold)
                {
                    for (int x = left; x < right; x++)
                    {
                        row[x] = (byte)scale;
                    }
                }

                left = right;
            }
        }
    }

    private float[] EstimatePosterior(ReadOnlySpan<uint> places)
    {
        int[] histogram = new int[GlyphPlace.Bins * Count];
        for (int i = 0; i < places.Length; i++)
        {
            histogram[(GlyphPlace.Bin(places[i]) * Count) + Optimal.Pixels[i]]++;
        }

        // A distance that the source lacks takes the probabilities of the one before.
        float[] posterior = new float[GlyphPlace.Bins * Count];
        posterior[0] = 1;
        for (int start = 0; start < histogram.Length; start += Count)
        {
            float total = histogram[start] + histogram[start + 1] + histogram[start + 2];
            for (int i = start; i < start + Count; i++)
            {
                if (total > 0)
                {
                    posterior[i] = histogram[i] / total;
                }
                else if (start > 0)
                {
                    posterior[i] = posterior[i - Count];
                }
            }
        }

        return posterior;
    }

    /// <summary>Eq 3 would match every patch to itself, so patches that overlap it are ruled out.</summary>
    private readonly struct Elsewhere : ICostTerm
    {
        public int Cost(int patchDistance, int targetX, int targetY, int sourceX, int sourceY) =>
            Math.Max(Math.Abs(targetX - sourceX), Math.Abs(targetY - sourceY)) < TextPyramid.PatchSize ? 1 << 24 : patchDistance;
    }
}
