using Likewise.Engine.Appearance.Alignment;
using Likewise.Engine.Appearance.Analysis;
using Likewise.Engine.Appearance.Color;
using Likewise.Engine.Appearance.Texture;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance;

/// <summary>
/// Changes a photo as a scene changed between two others, by colour transfer where that is predicted to suffice and by
/// texture transfer elsewhere (Okura et al. 2015).
/// </summary>
public static class AppearanceTransfer
{
    public const int SmallestSide = 16;

    /// <summary>1, unless the example has so many more or fewer pixels than the target that its texture would be out of scale.</summary>
    public static double ExampleScaleFor(Size source, Size target)
    {
        double matched = Math.Sqrt((double)target.Area / source.Area);
        return Math.Ceiling(1000 * Math.Max(Math.Clamp(1, matched / 2, matched * 1.25), (double)SmallestSide / source.ShortSide)) / 1000;
    }

    /// <summary>The target is RGBA. The result has its size and its alpha.</summary>
    public static AppearanceResult Run(ScenePair pair, Image target, CoSegmentation? segments, AppearanceOptions options, Compute compute)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(target.Channels, Image.Rgba);
        ArgumentOutOfRangeException.ThrowIfLessThan(target.Size.ShortSide, SmallestSide);
        var example = new AlignedExample(pair, options.ExampleScale ?? ExampleScaleFor(pair.Source.Size, target.Size), compute);
        var (source, photo) = compute.Both(
            () => Scene.Of(example.Source, LabelsOf(example, segments, compute), example.Heights, compute),
            () => Scene.Of(target, segments?.Target, (0, 1), compute));
        var scenes = new SceneAnalogy(source, new(example.Style), photo, null);

        var transfer = new SelectiveTransfer(options, source.Size, photo.Size);
        bool colorsOnly = options.Mode == AppearanceMode.Color;
        var ((matches, colors), error) = compute.Both(
            () => transfer.MatchColors(scenes, compute.Step(0.05, colorsOnly ? 0.9 : 0.3)),
            () => options.Mode == AppearanceMode.Auto ? ErrorPrediction.Predict(example.Source, example.Style, compute) : null);
        Selection? selection = error is null ? null : new(example, error, target, matches, options.TextureAmount, compute);
        Image small = Resampler.Resize(target, colors.Size, compute);
        LocalColorTransfer recoloring = selection is null
            ? new(small, colors, null, ColorFit.Gentle, compute)
            : selection.FitColors(
                small, Voter.Paint(matches, Resampler.Resize(example.Source, matches.Source, compute), compute), colors, compute);
        Image picture = recoloring.Apply(target, compute);
        var mask = new Image(target.Width, target.Height, 1);
        if (!colorsOnly)
        {
            if (selection is null)
            {
                scenes = scenes with { Recolored = new(picture) };
            }
            else
            {
                scenes = scenes with
                {
                    Exemplar = new(example.Style, selection.Error, 1, compute),
                    Recolored = new(picture, selection.Protection, 255, compute),
                };
            }

            picture = transfer.Synthesize(scenes, selection, compute.Step(0.4, 1)).Packed;
            compute.ForEachRow(mask.Width, mask.Height, y =>
            {
                Span<byte> shares = mask.Row(y), changed = picture.Row(y), own = target.Row(y);
                for (int x = 0; x < shares.Length; x++)
                {
                    (shares[x], changed[(4 * x) + 3]) = (changed[(4 * x) + 3], own[(4 * x) + 3]);
                }
            });
        }

        compute.Report(1);
        return new(picture, mask, example, selection?.Error, pair.Style.Size);
    }

    // The example's segments, with its transparent parts marked as missing. Null when there is nothing to mark.
    private static Image? LabelsOf(AlignedExample example, CoSegmentation? segments, Compute compute)
    {
        if (segments is null && example.Source.IsOpaqueRgba() && example.Style.IsOpaqueRgba())
        {
            return null;
        }

        Image labels = segments is null ? new(example.Style.Width, example.Style.Height, 1) : example.WarpLabels(segments.Source, compute);
        for (int i = 0; i < labels.Pixels.Length; i++)
        {
            bool isSeen = Math.Min(example.Source.Pixels[(4 * i) + 3], example.Style.Pixels[(4 * i) + 3]) >= 128;
            if (!isSeen)
            {
                labels.Pixels[i] = SegmentRule.Missing;
            }
        }

        return labels;
    }
}
