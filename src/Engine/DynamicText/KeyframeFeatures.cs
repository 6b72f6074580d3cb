using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.DynamicText;

/// <summary>
/// Packs Eq 4's terms into 16 bytes a pixel. The sum over keyframes is a distance between pixels of up to 120 channels,
/// which their twelve principal components nearly keep. The <see cref="FigureGuides"/> follow.
/// </summary>
internal static class KeyframeFeatures
{
    public const int Bytes = 16;
    public const int StyleBytes = 12;

    private const int Samples = 6000;
    private const int FirstKeyframeInput = 1;

    public static (FeatureMap Source, FeatureMap Target) Encode(Animation animation, Figure source, Figure target, Compute compute)
    {
        Feature[] features =
        [
            .. PrincipalComponents(animation, source, compute),
            .. Enumerable.Range(0, Bytes - StyleBytes).Select(c => new Feature(0, new FeatureTerm(0, c, 1))),
        ];
        var encoding = new FeatureEncoding(features, StyleBytes, 1);
        var guides = new FigureGuides(source);
        var arena = new Arena(FeatureMap.PyramidBytes(source.Size, Bytes) + FeatureMap.PyramidBytes(target.Size, Bytes));
        return (
            encoding.Encode([guides.Of(source, compute), .. animation.Keyframes], WeightMap.PatchSize, arena, compute),
            encoding.Encode([guides.Of(target, compute), .. new Image?[animation.Keyframes.Count]], WeightMap.PatchSize, arena, compute));
    }

    private static Feature[] PrincipalComponents(Animation animation, Figure source, Compute compute)
    {
        int perFrame = animation.IsTransparent ? Image.Rgba : 3;
        var channels = new FeatureTerm[animation.Keyframes.Count * perFrame];
        for (int i = 0; i < channels.Length; i++)
        {
            channels[i] = new(FirstKeyframeInput + (i / perFrame), i % perFrame, 1);
        }

        int[] pixels = SamplePixels(animation, source);
        float[][] values = Array.ConvertAll(channels, term =>
        {
            byte[] frame = animation.Keyframes[term.Image - FirstKeyframeInput].Pixels;
            return Array.ConvertAll(pixels, pixel => (float)frame[(pixel * Image.Rgba) + term.Channel]);
        });
        double[][] axes = [.. PrincipalAxes.Of(values, channels, compute).Directions.Take(StyleBytes)];
        var ranges = new (float Low, float High)[axes.Length];
        compute.For(axes.Length, i => ranges[i] = PrincipalAxes.Extent(Array.ConvertAll(axes[i], share => (float)share), values));

        // One scale for all keeps the distances. Fitting it to the example makes λ mean the same for a faint one.
        double scale = byte.MaxValue / Math.Max(32, ranges.Max(range => range.High - range.Low));
        return
        [
            .. axes.Select((axis, i) => new Feature(
                (float)(127.5 - (scale * (ranges[i].Low + ranges[i].High) / 2)),
                [.. channels.Select((term, c) => term with { Factor = (float)(scale * axis[c]) })])),
            .. Enumerable.Repeat(new Feature(0), StyleBytes - axes.Length),
        ];
    }

    /// <summary>Pixels of the glyph and its effect, and a few of the ground, which may be nearly all of the picture.</summary>
    private static int[] SamplePixels(Animation animation, Figure source)
    {
        List<int> pixels = [];
        for (int draw = 0; draw < 16 * Samples && pixels.Count < Samples; draw++)
        {
            int pixel = PositionHash.Pick((int)animation.Size.Area, draw);
            if (draw % 64 == 0 || source.Distance.Values[pixel] < 3 || animation.Swing(pixel) > 24)
            {
                pixels.Add(pixel);
            }
        }

        return [.. pixels];
    }
}
