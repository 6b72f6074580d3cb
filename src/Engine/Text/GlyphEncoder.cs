using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Imaging;

namespace Likewise.Engine.Text;

/// <summary>Turns glyphs into levels by the source's measures, so that a target's numbers mean what the source's do.</summary>
internal sealed class GlyphEncoder
{
    private const double FarthestRank = 0.85;

    private readonly StyleProfile _profile;
    private readonly float _colorGain, _guideGain;

    public GlyphEncoder(GlyphShape source, StyleProfile profile, double shapeWeight)
    {
        (_profile, StrokeRadius) = (profile, source.StrokeRadius);

        // Colours stay under 128, beyond which the search's differences saturate.
        _colorGain = (float)Math.Min(0.5, 1 / Math.Sqrt(GlyphLevel.ColorChannels * shapeWeight));
        _guideGain = (float)Math.Min(1, _colorGain * Math.Sqrt(GlyphLevel.ColorChannels * shapeWeight));

        float[] distances = source.SignedDistance.Values;
        int[] samples = Table.Of(1000, i => (int)distances[PositionHash.Below((uint)PositionHash.Of(0, i), distances.Length)]);

        Array.Sort(samples);
        Farthest = MathF.Max(1.5f, 1 + (samples[(int)(FarthestRank * samples.Length)] / StrokeRadius));
    }

    /// <summary>The source's, which is the unit of every distance outside the ink.</summary>
    public float StrokeRadius { get; }

    /// <summary>Distances beyond this count as equal, so that a target with more background than the source has plenty to copy.</summary>
    public float Farthest { get; }

    /// <summary>The patch distance at which every colour differs by 1.</summary>
    public float CostUnit =>
        GlyphLevel.ColorChannels * TextPyramid.PatchSize * TextPyramid.PatchSize * (255 * _colorGain) * (255 * _colorGain);

    /// <summary>
    /// A glyph's levels, the finest first. A source has colours for each; a target's come from the vote. The picture of its layers, if it
    /// has any, is a further guide.
    /// </summary>
    public GlyphLevel[] Encode(GlyphShape shape, int count, Image[]? colors, Image? layers, Compute compute)
    {
        FloatPlane distance = shape.NormalisedDistance(StrokeRadius, compute);
        Image[]? drawn = layers is null ? null : TextPyramid.Pyramid(layers, count, compute);
        var levels = new GlyphLevel[count];
        for (int level = 0; level < count; level++)
        {
            levels[level] = new(TextPyramid.SizeAt(shape.Size, level), layers is not null);
            var job = new Job(shape, distance.Values, TextPyramid.Pitch(level), colors?[level], drawn?[level], levels[level]);
            float[] guide = _profile.Guide(job.Pitch);
            compute.ForEachRow(job.Level.Size.Width, job.Level.Size.Height, y => Fill(job, guide, y));
        }

        return levels;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Sample(float[] plane, int upper, int lower, float down, (int First, int Second, float Share) x)
    {
        float a = plane[upper + x.First], b = plane[upper + x.Second], c = plane[lower + x.First], d = plane[lower + x.Second];
        float top = a + (x.Share * (b - a)), bottom = c + (x.Share * (d - c));
        return top + (down * (bottom - top));
    }

    private void Fill(Job job, float[] guide, int y)
    {
        var (width, height) = job.Shape.Size;
        float[] signed = job.Shape.SignedDistance.Values;
        int reach = Math.Max(2, (int)(StrokeRadius / 2)), columns = job.Level.Size.Width;
        var units = new Vector4(1 / Farthest, 0.5f / reach, 0.5f / reach, 1f / job.Shape.InkSize.Height);
        Span<uint> features = MemoryMarshal.Cast<byte, uint>(job.Level.Features.Row(y));
        Span<uint> colors = job.Colors is null ? [] : job.Colors.Words().Slice(y * columns, columns);
        Span<ulong> places = job.Level.Places.AsSpan(y * columns, columns);
        var (top, bottom, down) = TextPyramid.Between(y, job.Pitch, height);
        int upper = top * width, lower = bottom * width;
        int above = Math.Max(0, top - reach) * width, below = Math.Min(height - 1, top + reach) * width;
        for (int x = 0; x < columns; x++)
        {
            var across = TextPyramid.Between(x, job.Pitch, width);
            places[x] = GlyphPlace.Pack(units * new Vector4(
                Sample(job.Distance, upper, lower, down, across),
                signed[upper + Math.Min(width - 1, across.First + reach)] - signed[upper + Math.Max(0, across.First - reach)],
                signed[below + across.First] - signed[above + across.First],
                top - job.Shape.Room.Top));
            float shape = 255 * _guideGain * guide[_profile.Bin(Sample(signed, upper, lower, down, across))];
            features[job.Layers is null ? x : 2 * x] =
                PixelVector.Pack((colors.IsEmpty ? default : _colorGain * PixelVector.Unpack(colors[x])) with { W = shape });
            if (job.Layers is not null)
            {
                features[(2 * x) + 1] = PixelVector.Pack(0.5f * PixelVector.Unpack(job.Layers.Words(y)[x]));
            }
        }

        job.Level.Features.ReplicateBorder(y);
    }

    private sealed record Job(GlyphShape Shape, float[] Distance, float Pitch, Image? Colors, Image? Layers, GlyphLevel Level);
}
