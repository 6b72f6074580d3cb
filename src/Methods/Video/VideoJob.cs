using Likewise.Engine;
using Likewise.Engine.Imaging;
using Likewise.Engine.Video;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Video;

/// <summary>Feeds the engine from a checked request's files.</summary>
internal sealed record VideoJob(FormFile Target, Clip Clip, PaintMask? Mask, VideoOptions Options, Limits Limits)
{
    /// <summary>Paints neighbouring spans into an output, and finishes it.</summary>
    public void Paint(List<SpanPlan> spans, FrameOutput output, RunContext context)
    {
        int end = Math.Min(Clip.FrameCount, spans[^1].End + 1);
        using var pictures = FrameCursors.Of(context, Target, Clip, end);
        using FrameCursors? masks = Mask?.Clip is { } clip ? FrameCursors.Of(context, Mask.File, clip, end) : null;
        using FileStream scratch = File.Create(Path.Combine(context.Folder, "spill"), 0, FileOptions.DeleteOnClose);
        var painter = new SpanPainter(Read, Clip.Size, Options);
        double total = spans.Sum(span => span.Effort), done = 0;
        Image? early = Decode(spans[0].Early, context);
        foreach (SpanPlan span in spans)
        {
            Image? late = Decode(span.Late, context);
            Compute compute = context.Compute.Step(done / total, (done += span.Effort) / total);
            foreach (Image frame in painter.Paint(new(span.First, span.End, early, late), scratch, compute))
            {
                output.Write(frame);
            }

            early = late;
        }

        output.Finish();

        IEnumerable<ClipFrame> Read(int first, int count) => masks is null
            ? pictures.Read(first, count).Select(picture => new ClipFrame(picture, Mask?.Still))
            : pictures.Read(first, count).Zip(
                masks.Read(first, count), (picture, mask) => new ClipFrame(picture, PaintMask.Coverage(mask, Clip.Size, context.Compute)));
    }

    private Image? Decode(Keyframe? key, RunContext context)
    {
        using StageClock.Scope decoding = context.Clock.Enter(Stage.Decode);
        return key?.Decode(Limits, context.Compute.Cancellation);
    }
}
