using Likewise.Contracts;
using Likewise.Engine.Imaging;
using Likewise.Engine.Video;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;

namespace Likewise.Methods.Video;

/// <summary>The frames of a clip that are worth painting, as files whose names tell <c>video</c> where they belong.</summary>
public static class SuggestedKeys
{
    private const double PickingShare = 0.9;

    public static IntegerOption Count { get; } = new(
        "count", null, 1, 100_000, "How many frames to pick. By default one for each shot, and more where the picture changes much.");

    public static NumberOption CutThreshold => VideoFields.CutThreshold;

    /// <summary>Adds one PNG to the context's outputs for each frame, and returns the frames' numbers in the same order.</summary>
    /// <exception cref="BadInputException">The file is no clip, or has fewer frames than <paramref name="count"/>.</exception>
    public static IReadOnlyList<int> Export(FormFile target, int? count, double cutThreshold, Limits limits, RunContext context) =>
        Export(target, count, cutThreshold, limits, context, out _);

    /// <summary>The same, with what reading the clip had to guess.</summary>
    public static IReadOnlyList<int> Export(
        FormFile target, int? count, double cutThreshold, Limits limits, RunContext context, out IReadOnlyList<JobWarning> warnings)
    {
        Clip clip = new InputReader(limits, context.Compute, context.Clock).Clip(target, zipRate: null);
        warnings = [.. clip.Warnings.Select(warning => new JobWarning(warning.Code, target.Field, warning.Message))];
        if (count > clip.FrameCount)
        {
            throw new BadInputException(Count.Name, $"{count} is more than the clip's {clip.FrameCount} frames");
        }

        using var cursors = FrameCursors.Of(context, target, clip, clip.FrameCount);
        int[] frames = KeySuggester.Suggest(
            (first, length) => cursors.Read(first, length).Select(picture => new ClipFrame(picture)),
            clip.Size, clip.FrameCount, count, cutThreshold, context.Compute.Step(0, PickingShare));
        var names = new FrameNames(target, clip, limits);
        for (int i = 0; i < frames.Length; i++)
        {
            foreach (Image picture in cursors.Read(frames[i], 1))
            {
                context.AddImage(FormattableString.Invariant($"key{names.NumberOf(frames[i]):00000}"), picture);
            }

            context.Compute.Step(PickingShare, 1).Report((i + 1.0) / frames.Length);
        }

        return frames;
    }
}
