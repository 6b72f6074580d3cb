using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video;
using Likewise.Engine.Video.Keys;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;

namespace Likewise.Methods.Video;

/// <summary>The frames of a clip that are worth painting, as files whose names tell <c>video</c> where they belong.</summary>
public static class SuggestedKeys
{
    internal const double PickingShare = 0.9;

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
        RequireEnoughFrames(count, clip);
        using var cursors = FrameCursors.Of(context, target, clip, clip.FrameCount);
        int[] frames = Pick(cursors, clip, count, cutThreshold, context.Compute.Step(0, PickingShare));
        Export(cursors, clip, frames, (name, picture) => context.AddImage(name, picture), context.Compute.Step(PickingShare, 1));
        return frames;
    }

    internal static void RequireEnoughFrames(int? count, Clip clip)
    {
        if (count > clip.FrameCount)
        {
            throw new BadInputException(Count.Name, $"{count} is more than the clip's {clip.FrameCount} frames");
        }
    }

    internal static int[] Pick(FrameCursors cursors, Clip clip, int? count, double cutThreshold, Compute compute) => KeySuggester.Suggest(
        (first, length) => cursors.Read(first, length).Select(picture => new ClipFrame(picture)),
        clip.Size, clip.FrameCount, count, cutThreshold, compute);

    /// <summary>Hands over each frame with its name, which has no extension.</summary>
    internal static void Export(FrameCursors cursors, Clip clip, int[] frames, Action<string, Image> add, Compute compute)
    {
        var names = new FrameNames(clip);
        for (int i = 0; i < frames.Length; i++)
        {
            foreach (Image picture in cursors.Read(frames[i], 1))
            {
                add(names.KeyName(frames[i]), picture);
            }

            compute.Report((i + 1.0) / frames.Length);
        }
    }
}
