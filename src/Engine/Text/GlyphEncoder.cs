using System.Numerics;
using System.Runtime.InteropServices;
using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Pixels.PixelLanes;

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
        int[] samples = Array.ConvertAll(PositionHash.Picks(distances.Length, 1000), pixel => (int)distances[pixel]);

        Farthest = MathF.Max(1.5f, 1 + (Quantile.Of(samples, FarthestRank) / StrokeRadius));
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
    /// has any, is a further guide. <paramref name="stepAt"/> gives each level's <see cref="GlyphLevel.Step"/>.
    /// </summary>
    public GlyphLevel[] Encode(
        GlyphShape shape, float[] heights, int count, Image[]? colors, Image? layers, Func<int, int> stepAt, Arena arena, Compute compute)
    {
        Image[]? drawn = layers is null ? null : TextPyramid.Pyramid(layers, count, compute);
        var levels = new GlyphLevel[count];
        for (int level = 0; level < count; level++)
        {
            levels[level] = new(TextPyramid.SizeAt(shape.Size, level), layers is not null, stepAt(level), arena);
            float pitch = TextPyramid.Pitch(level);
            var inputs = new LevelInputs(
                shape, heights, pitch, new(shape.Size, levels[level].Size, ResampleFilter.Bilinear, pitch),
                Array.ConvertAll(_profile.Guide(pitch), share => (uint)FastMath.Truncate((255 * _guideGain * share) + 0.5f) << 24),
                colors?[level], drawn?[level], levels[level]);
            compute.ForRows(2 * inputs.Level.Size.Width, inputs.Level.Size.Height, (first, end) =>
            {
                float[] spare = new float[inputs.Level.Size.Width];
                for (int y = first; y < end; y++)
                {
                    ReadOnlySpan<float> toOutline = inputs.ToOutline(y, spare);
                    FillFeatures(inputs, y, toOutline);
                    if (y % inputs.Level.Step == 0)
                    {
                        FillPlaces(inputs, y, toOutline);
                    }
                }
            });
        }

        return levels;
    }

    private void FillFeatures(LevelInputs inputs, int y, ReadOnlySpan<float> toOutline)
    {
        Span<uint> features = MemoryMarshal.Cast<byte, uint>(inputs.Level.Features.Row(y)), shapes = features[^toOutline.Length..];
        uint[] guide = inputs.Guide;
        _profile.ByDistance.Bins(toOutline, shapes);
        foreach (ref uint shape in shapes)
        {
            shape = guide[shape];
        }

        ReadOnlySpan<uint> colors = inputs.Colors is null ? [] : inputs.Colors.Words(y);
        ReadOnlySpan<uint> layers = inputs.Layers is null ? [] : inputs.Layers.Words(y);
        for (int x = 0; x < colors.Length; x += Vector<int>.Count)
        {
            Vector<int> pixels = Load(colors, x);
            Store(
                Load(shapes, x) | Levels(Channel(pixels, 0) * _colorGain) | (Levels(Channel(pixels, 8) * _colorGain) << 8)
                    | (Levels(Channel(pixels, 16) * _colorGain) << 16),
                shapes, x);
        }

        // The words so far fill the second half of the row, and are read before they are overwritten.
        for (int x = 0; x < layers.Length; x++)
        {
            (features[2 * x], features[(2 * x) + 1]) = (shapes[x], layers[x] - ((layers[x] >> 1) & 0x7F7F_7F7F));
        }

        inputs.Level.Features.ReplicateBorder(y);
    }

    private void FillPlaces(LevelInputs inputs, int y, ReadOnlySpan<float> toOutline)
    {
        FloatPlane signed = inputs.Shape.SignedDistance;
        int reach = Math.Max(2, (int)(StrokeRadius / 2)), step = inputs.Level.Step;
        var units = new Vector4(1 / Farthest, 0.5f / reach, 0.5f / reach, 1);
        int top = TextPyramid.FullSizePixel(y, inputs.Pitch, signed.Height);
        ReadOnlySpan<float> row = signed.Row(top);
        ReadOnlySpan<float> above = signed.Row(Math.Max(0, top - reach)), below = signed.Row(Math.Min(signed.Height - 1, top + reach));
        Span<uint> places = inputs.Level.Places.Slice(y / step * inputs.Level.PlacesAcross, inputs.Level.PlacesAcross);
        float height = inputs.Heights[top];
        for (int i = 0; i < places.Length; i++)
        {
            int x = TextPyramid.FullSizePixel(i * step, inputs.Pitch, row.Length);
            float across = row[Math.Min(row.Length - 1, x + reach)] - row[Math.Max(0, x - reach)];
            float distance = inputs.Shape.Normalize(toOutline[i * step], (top * row.Length) + x, StrokeRadius);
            places[i] = GlyphPlace.Pack(units * new Vector4(distance, across, below[x] - above[x], height));
        }
    }

    private sealed record LevelInputs(
        GlyphShape Shape, float[] Heights, float Pitch, Resampler Resampler, uint[] Guide, Image? Colors, Image? Layers, GlyphLevel Level)
    {
        /// <summary>The signed distances along one of the level's rows.</summary>
        public ReadOnlySpan<float> ToOutline(int y, Span<float> spare)
        {
            if (Pitch == 1)
            {
                return Shape.SignedDistance.Row(y);
            }

            Resampler.Row(Shape.SignedDistance, y, spare);
            return spare;
        }
    }
}
