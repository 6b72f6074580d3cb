using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Masks;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Video;

/// <summary>Feeds the engine's painter from a request's files.</summary>
internal sealed record SpanFeeder(FormFile Target, Clip Clip, Layers Layers, VideoOptions Options, Func<Keyframe, Image> DecodeKey)
{
    /// <summary>Paints neighbouring spans into an output, and finishes it. Returns each frame's match error.</summary>
    public List<double?> Paint(List<SpanPlan> spans, FrameOutput output, RunContext context)
    {
        List<double?> errors = [];
        Paint(spans, context, context.Compute, (_, paint) => errors.AddRange(paint(output)));
        output.Finish();
        return errors;
    }

    /// <summary>Gives <paramref name="take"/> each span in turn, with a function that paints it and returns its match errors.</summary>
    public void Paint(List<SpanPlan> spans, RunContext context, Compute compute, Action<SpanPlan, Func<FrameOutput, List<double?>>> take)
    {
        int end = spans[^1].Late is null ? spans[^1].Shown.End : spans[^1].End + 1;
        using var pictures = FrameCursors.Of(context, Target, Clip, end);
        using LayeredFrames layered = Layers.Open(Clip, context);
        pictures.Expect(spans[0].FirstPainted);
        using FileStream scratch = File.Create(Path.Combine(context.Folder, "spill"), 0, FileOptions.DeleteOnClose);
        var painter = new SpanPainter(Read, Clip.Size, Options);
        double total = spans.Sum(span => span.Effort), done = 0;
        (Keyframe? Key, Image? Picture) late = default;
        foreach (SpanPlan span in spans)
        {
            Image? early = span.Early == late.Key ? late.Picture : Decode(span.Early, context);
            late = (span.Late, Decode(span.Late, context));
            var keys = new KeySpan(span.FirstPainted, span.Late is null ? span.Shown.End : span.End, early, late.Picture)
            {
                FirstShown = span.Shown.First,
            };
            Compute step = compute.Step(done / total, (done += span.Effort) / total);
            take(span, output =>
            {
                List<double?> errors = [];
                foreach (Image frame in painter.Paint(keys, scratch, step).Take(span.Shown.Count))
                {
                    output.Write(frame);
                    errors.Add(painter.MatchError);
                }

                return errors;
            });
        }

        IEnumerable<ClipFrame> Read(int first, int count) => layered.Add(
            pictures.Read(first, count, takesTurns: true).Select(picture => new ClipFrame(picture) { OutlastsNext = true }), first);
    }

    private Image? Decode(Keyframe? key, RunContext context)
    {
        using StageClock.Scope decoding = context.Clock.Enter(Stage.Decode);
        return key is null ? null : DecodeKey(key);
    }
}
