using Likewise.Media.Video;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Files;

/// <summary>Clips in and out of a method.</summary>
internal static class ClipFiles
{
    private const double SecondsToStartReading = 0.1, SecondsPerReadPixel = 4e-9;

    /// <summary>What one reader takes for so many frames.</summary>
    public static Cost CostToRead(this Clip clip, int frames) =>
        new(SecondsToStartReading + (SecondsPerReadPixel * clip.Size.Area * frames), clip.DecodingBytes);

    /// <summary>A clip that was probed for the plan, or null if its file is none.</summary>
    public static Clip? Reopen(this InputReader reader, FormFile? file, JobPlan plan) =>
        file is not null && plan.Clips.TryGetValue(file.Field, out ClipFacts? facts)
            ? Media.Video.Clip.Reopen(file.Path, facts, reader.Limits)
            : null;

    public static bool IsClip(this InputReader reader, FormFile file)
    {
        reader.Compute.Cancellation.ThrowIfCancellationRequested();
        return InputReader.Read(file, Media.Video.Clip.IsClip);
    }

    /// <summary>Checks and counts a method's only clip. The method must have <see cref="ClipOptions.Fps"/>.</summary>
    public static Clip Clip(this InputReader reader, FormFile file, MethodRequest request) =>
        reader.Clip(file, request.Optional(ClipOptions.Fps));

    /// <summary>Checks and counts a clip, which plays at <paramref name="zipRate"/> if it is a zip.</summary>
    public static Clip Clip(this InputReader reader, FormFile file, double? zipRate)
    {
        Clip clip = InputReader.Read(file, path =>
            Media.Video.Clip.Open(path, reader.Limits, zipRate ?? Media.Video.Clip.DefaultZipRate, reader.Compute.Cancellation));
        reader.Probed[file.Field] = clip.Facts;
        foreach (Media.MediaWarning warning in clip.Warnings)
        {
            reader.Warn(file, warning);
        }

        return clip;
    }

    /// <summary>The clip's size that a picture should align with: as it is shown, unless the picture has the stored shape.</summary>
    public static Engine.Pixels.Size SizeFor(this Clip clip, Engine.Pixels.Size picture) =>
        picture.HasShapeOf(clip.StoredSize) ? clip.StoredSize : clip.Size;

    /// <summary>Starts decoding frames of the clip that came as <paramref name="file"/>.</summary>
    public static FrameInput ReadFrames(this RunContext context, FormFile file, Clip clip, int first = 0, int? count = null) =>
        new(file, clip.Read(first, count, context.Compute.Cancellation), context.Clock);

    /// <inheritdoc cref="ReadFrames(RunContext, FormFile, Media.Video.Clip, int, int?)"/>
    public static FrameInput ReadFrames(this InputReader reader, FormFile file, Clip clip, int first = 0, int? count = null) =>
        new(file, clip.Read(first, count, reader.Compute.Cancellation), reader.Clock);

    /// <summary>Adds the output <c>name.format</c>, which takes every frame of the layout's timeline in order.</summary>
    public static FrameOutput AddClip(this RunContext context, string name, string format, ClipLayout layout)
    {
        ClipOptions.RequireFit(format, layout.Size);
        return new(new(context.AddOutput(name, format), format, layout, context.Compute), context);
    }
}
