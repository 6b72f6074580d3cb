using System.Numerics;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Pixels.PixelVector;

namespace Likewise.Engine.Text;

/// <summary>
/// An effect that is built of hard-edged silhouettes, one behind the other: the glyph, and extrusions of it, each with its rims.
/// Patches cannot follow a slant that the example lacks, but these can be drawn for any glyph.
/// </summary>
internal sealed class EffectLayers
{
    private const int MostExtrusions = 2, Samples = 2400;

    /// <summary>How far, in pixels, a hard edge may lie from where its layer has it.</summary>
    private const float Misfit = 1;

    /// <summary>The variance of a flat colour.</summary>
    private const float Noise = 30;

    // In pixels: the least length of a side that is drawn, and that up to which it may lie within a shadow's blur.
    private const float NarrowestSide = 3, ShortSide = 8;

    /// <summary>Right beside a silhouette without a rim lies whatever is behind it: here a side, and there the ground.</summary>
    private const float RimlessEnd = 0.5f;

    private readonly List<EffectLayer> _layers;

    private EffectLayers(List<EffectLayer> layers) => _layers = layers;

    /// <summary>Null unless the style has an extrusion.</summary>
    public static EffectLayers? Find(GlyphShape shape, Image style, Compute compute)
    {
        float reach = Math.Max(3 * shape.StrokeRadius, shape.InkSize.ShortSide / 6f);
        int[] pixels = Array.FindAll(
            PositionHash.Picks((int)shape.Size.Area, 8 * Samples, seed: 1), pixel => shape.SignedDistance.Values[pixel] < 1.5f * reach);
        List<Candidate> found = [];
        for (Extrusion? extrusion = new(default, IsDragged: false); extrusion is not null;)
        {
            float[] distances = found.Count == 0 ? shape.SignedDistance.Values : extrusion.Distances(shape.SignedDistance, compute).Values;
            if (found is [.., var front])
            {
                for (int i = 0; i < distances.Length; i++)
                {
                    // What any layer in front hides is left out.
                    if (float.IsNaN(front.Distances[i]) || front.Distances[i] <= front.End)
                    {
                        distances[i] = float.NaN;
                    }
                }
            }

            var profile = new DistanceProfile(shape, distances, style, 0);
            float end = EndOf(profile);
            found.Add(new(extrusion, distances, profile, end));
            pixels = Array.FindAll(pixels, pixel => distances[pixel] > end);
            extrusion = found.Count > MostExtrusions || pixels.Length < Samples / 4
                ? null
                : ExtrusionFit.FindBetter(extrusion, shape, style, pixels[..Math.Min(Samples, pixels.Length)], reach, compute);
            if (found.Count == 1 && end == RimlessEnd && extrusion is { Length: < ShortSide })
            {
                int[] beside = Array.FindAll(pixels, pixel => distances[pixel] < ShortSide);
                extrusion = ExtrusionFit.ByOutline(extrusion, shape, style, beside, compute);
            }
        }

        // Patches manage a soft shadow. Behind a rim, a side that is no wider than they are cannot be fitted well enough.
        float narrowest = found[0].End == RimlessEnd ? NarrowestSide : TextPyramid.PatchSize;
        if (!found.Any(layer => layer.Extrusion.Length > narrowest && layer.Profile.Edges().Length > 0))
        {
            return null;
        }

        compute.For(found.Count, i => found[i].Profile.TakeMedians(found[i].Distances, style));
        return new(found.ConvertAll(layer => new EffectLayer(layer.Extrusion, layer.Profile, FreedomOf(layer.Profile), layer.End)));
    }

    /// <summary>From front to back, around a glyph whose distances are so many times finer than the style's pixels.</summary>
    public Outline[] Outlines(FloatPlane glyph, float scale, Compute compute) =>
    [
        .. _layers.Select((layer, i) =>
        {
            float end = i < _layers.Count - 1 ? layer.End : float.MaxValue;
            Extrusion scaled = layer.Extrusion with { Shift = layer.Extrusion.Shift * scale };
            FloatPlane distances = i == 0 ? glyph : scaled.Distances(glyph, compute);

            // The medians beside a rimless outline are of mixed things, and may put its edge anywhere within a pixel.
            float[] edges = Array.FindAll(layer.Profile.Edges(), edge => edge < (end == RimlessEnd ? -1 : end));
            return new Outline(distances, end == RimlessEnd ? [.. edges, 0] : edges, end);
        }),
    ];

    public Drawing Draw(GlyphShape shape, Compute compute)
    {
        Outline[] outlines = Outlines(shape.SignedDistance, 1, compute);
        var drawing = new Drawing(Image.Uninitialized(shape.Size), new(shape.Size.Width, shape.Size.Height), outlines);
        compute.ForRows(shape.Size.Width, shape.Size.Height, (first, end) =>
        {
            for (int i = first * shape.Size.Width; i < end * shape.Size.Width; i++)
            {
                int front = Outline.InFront(outlines, i);
                EffectLayer layer = _layers[front];
                int bin = layer.Profile.Bin(outlines[front].Distances.Values[i]);
                (drawing.Picture.Words()[i], drawing.Freedom.Values[i]) = (Pack(layer.Profile.Colors[bin]), layer.Freedom[bin]);
            }
        });
        return drawing;
    }

    /// <summary>A layer hides those behind it as far as it has a sure colour that is not the ground's.</summary>
    private static float EndOf(DistanceProfile profile)
    {
        const float Beside = 1.5f;
        int bin = profile.Colors.Length - 1;
        while (bin > 0 && !IsSure(bin, profile.Colors[bin]))
        {
            bin--;
        }

        float end = MathF.Max(1, profile.DistanceOf(bin) + 1.5f);
        if (Array.FindAll(profile.Edges(), edge => edge < end) is not [.., > -Outline.OnSilhouette and < Outline.OnSilhouette])
        {
            return end;
        }

        // Each level edge fills bins of its own, so a glow must have one colour in all those of a pixel.
        for (int first = profile.Bin(Beside), other = first; other < first + DistanceProfile.BinsPerPixel; other++)
        {
            if (!IsSure(other, profile.Colors[first]))
            {
                return RimlessEnd;
            }
        }

        return end;

        bool IsSure(int bin, Vector4 color)
        {
            float contrast = ColorMath.Energy(color - profile.Colors[^1]);
            return contrast > Noise && profile.Variances[bin] + ColorMath.Energy(profile.Colors[bin] - color) < 0.1f * contrast;
        }
    }

    /// <summary>Five deviations of the variance around each bin, less what a misfit of its edges accounts for.</summary>
    private static float[] FreedomOf(DistanceProfile profile)
    {
        float[] own = new float[profile.Variances.Length], freedom = new float[own.Length];
        for (int bin = 0; bin < own.Length; bin++)
        {
            own[bin] = profile.Variances[bin] - (Misfit * Misfit * ColorMath.Energy(profile.Slope(bin, 1)));
        }

        for (int bin = 0; bin < own.Length; bin++)
        {
            int first = Math.Max(0, bin - 2), end = Math.Min(own.Length, bin + 3);
            double sum = 0;
            for (int near = first; near < end; near++)
            {
                sum += own[near];
            }

            freedom[bin] = 5 * MathF.Sqrt(MathF.Max(0, (float)(sum / (end - first)) - Noise));
        }

        return freedom;
    }

    /// <summary>What the layers alone make of a glyph.</summary>
    /// <param name="Picture">Premultiplied.</param>
    /// <param name="Freedom">How many levels the style strays from such a picture at such a pixel.</param>
    /// <param name="Outlines">Each layer's, from front to back.</param>
    public sealed record Drawing(Image Picture, FloatPlane Freedom, Outline[] Outlines)
    {
        /// <summary>
        /// Outside the glyph, replaces a result by these layers and what its patches add to the layers that they brought along. The
        /// ink and its outline stay, since their light and texture follow from no silhouette.
        /// </summary>
        public void Impose(Image result, ImageView voted, ImageView broughtAlong, Compute compute) =>
            compute.ForRows(result.Width, result.Height, (first, end) =>
            {
                Span<uint> pixels = result.Words(), votes = voted.Words(), brought = broughtAlong.Words(), drawn = Picture.Words();
                for (int i = first * result.Width; i < end * result.Width; i++)
                {
                    var most = new Vector4(Freedom.Values[i]);
                    Vector4 layered = Unpack(drawn[i]) + Vector4.ClampNative(Unpack(votes[i]) - Unpack(brought[i]), -most, most);
                    float outside = Matte.Ramp(Outlines[0].Distances.Values[i], 0.5f, 1);
                    pixels[i] = Pack((outside * layered) + ((1 - outside) * Unpack(pixels[i])));
                }
            });
    }

    private sealed record Candidate(Extrusion Extrusion, float[] Distances, DistanceProfile Profile, float End);

    private sealed record EffectLayer(Extrusion Extrusion, DistanceProfile Profile, float[] Freedom, float End);
}
