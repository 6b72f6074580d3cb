using Likewise.Engine.Appearance.Alignment;
using Likewise.Engine.Appearance.Analysis;
using Likewise.Engine.Appearance.Color;
using Likewise.Engine.Appearance.Materials;
using Likewise.Engine.Appearance.Texture;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance;

/// <summary>
/// Changes a photo as a scene changed between two others, as far as that scene has something like each of its pixels: by colour
/// transfer where that is predicted to suffice, and by texture transfer elsewhere (Okura et al. 2015).
/// </summary>
public static class AppearanceTransfer
{
    public const int SmallestSide = 16;

    // Levels in any channel.
    private const int VisibleChange = 10;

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
        Image? labels = LabelsOf(example, segments, compute);
        var (lesson, photo) = compute.Both(
            () => new Lesson(new(example.Source, labels, compute), example.Style, compute),
            () => new Survey(target, segments?.Target, compute));
        if (segments is not null)
        {
            photo.LikenSegmentsTo(lesson.Source);
        }

        compute.Report(0.1);
        var rehearsal = new Lazy<Image>(() => Rehearse(lesson, lesson.Source, compute));
        var error = new Lazy<FloatPlane>(() => ErrorPrediction.Predict(lesson, rehearsal.Value, compute));
        bool selects = options is { Mode: AppearanceMode.Auto, TextureAmount: > 0 };
        SnowCover? snow = segments is null && options.Mode != AppearanceMode.Texture ? SnowCover.Find(lesson, photo) : null;
        Recoloring recoloring = snow is null
            ? Recolor(lesson, photo, selects ? rehearsal.Value : null, selects ? error.Value : null, options.Seed, compute)
            : new(lesson, photo, snow, compute);
        var canvas = new AppearanceCanvas(new LocalMaps(photo.Picture, recoloring.Picture, compute).Apply(target, compute));
        compute.Report(0.4);

        Selection? selection = selects ? new(photo, recoloring, options.TextureAmount, compute) : null;
        if (options.Mode == AppearanceMode.Texture || selection is { IsEmpty: false })
        {
            var (source, scene) = compute.Both(
                () => Scene.Of(example.Source, labels, lesson.Source.Horizon, compute),
                () => Scene.Of(target, segments?.Target, photo.Horizon, compute));
            var scenes = selection is null
                ? new SceneAnalogy(source, new(example.Style), scene, new(canvas.Picture))
                : new(
                    source, snow?.Relief(example.Style, compute) ?? new(example.Style, error.Value, 1, compute),
                    scene, new(canvas.Picture, selection.Protection, 255, compute));
            canvas.Repaint(SelectiveTransfer.Synthesize(scenes, selection, options, compute.Step(0.4, 1)).Packed, null, compute);
        }

        if (selects && segments is null && SameView.Find(pair.Source, target, compute) is { } same)
        {
            Image where = Resampler.Resize(Planes.Merge([same], compute, 255), target.Size, compute);
            canvas.Repaint(SameView.Change(pair, target, compute), where, compute);
        }

        var (explained, changed) = Shares(photo, recoloring, options.Mask);
        if (options.Strength < 1 || options.Mask is not null)
        {
            canvas.Fade(target, (float)options.Strength, options.Mask, compute);
        }

        compute.Report(1);
        return new(canvas.Picture, canvas.Repainted, recoloring.Confidence, example, error)
        {
            ExplainedShare = explained,
            ChangedShare = changed,
        };
    }

    // What the lesson makes of its own source, going by these of its pixels. What that leaves of the style is variety and new texture.
    private static Image Rehearse(Lesson lesson, Survey pixels, Compute compute) =>
        new LocalMaps(pixels.Picture, new Recoloring(lesson, pixels, fates: null, compute).Picture, compute)
            .Apply(lesson.Source.Picture, compute);

    private static Recoloring Recolor(Lesson lesson, Survey photo, Image? rehearsal, FloatPlane? error, int seed, Compute compute)
    {
        // Only the error needs every pixel rehearsed.
        rehearsal ??= Rehearse(lesson, lesson.Source.Thinned(Variation.ThumbnailArea), compute);
        var variation = new Variation(lesson, rehearsal, compute);
        float[]? errors = error is null ? null : lesson.Medians(pixel => error.Values[pixel]);
        var fates = new Fate[lesson.Changes.Length];
        for (int material = 0; material < fates.Length; material++)
        {
            fates[material] = new(errors?[material] ?? 0, variation.Varieties[material]);
        }

        var recoloring = new Recoloring(lesson, photo, fates, compute);
        variation.Apply(photo, recoloring, (ulong)seed, compute);
        return recoloring;
    }

    // Of what can be seen and may change.
    private static (double Explained, double Changed) Shares(Survey photo, Recoloring recoloring, Image? mask)
    {
        byte[]? allowed = mask is null ? null : Resampler.Nearest(mask, photo.Size).Pixels;
        double total = 1, explained = 0, changed = 0;
        foreach (int pixel in PositionHash.Picks((int)photo.Size.Area, 10_000))
        {
            int weight = photo.Picture.Pixels[(4 * pixel) + 3] * (allowed?[pixel] ?? 255);
            total += weight;
            explained += weight * recoloring.Confidence.Values[pixel];
            changed += photo.Picture.Gap(pixel, recoloring.Picture, pixel) > VisibleChange ? weight : 0;
        }

        return (explained / total, changed / total);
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
