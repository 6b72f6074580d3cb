using System.Text.Json.Nodes;
using Likewise.Engine.Threads;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Video;

/// <summary>Turns a planned job into work: its spans painted in one go or as parts, and the reports on them.</summary>
/// <param name="Request">Says which reports are wanted.</param>
/// <param name="Job">Paints.</param>
/// <param name="Keys">All of them, in order.</param>
/// <param name="Parts">The spans that are shown.</param>
/// <param name="Format">The result's.</param>
/// <param name="Layout">The result's, which may be a stretch of the clip's.</param>
internal sealed record VideoWork(
    MethodRequest Request, VideoJob Job, Keyframe[] Keys, List<List<SpanPlan>> Parts, string Format, ClipLayout Layout)
{
    /// <summary>The share of a job's time that goes to joining its spans.</summary>
    private const double JoiningShare = 0.15;

    private List<SpanPlan> Spans => [.. Parts.SelectMany(spans => spans)];

    private int First => Parts[0][0].Shown.First;

    public Work ToWork()
    {
        double total = Spans.Sum(span => span.Effort);
        Work work = Parts.Count == 1
            ? new(InOneStep)
            : new(context => Join([.. context.PartOutputs.SelectMany(files => files)], context, context.Compute))
            {
                Parts = Parts.ConvertAll(spans => new WorkPart(
                    context => SpanFiles.Make(Job, spans, context, context.Compute).ForEach(context.Add),
                    (1 - JoiningShare) * spans.Sum(span => span.Effort) / total)),
                InOneGo = InOneStep,
            };
        return work with { IsLong = true, Frames = Layout.Timeline.FrameCount };
    }

    private static void AddJson(string name, JsonObject report, RunContext context) =>
        File.WriteAllText(context.AddOutput(name, "json"), report.ToJsonString() + "\n");

    private void InOneStep(RunContext context)
    {
        if (context.Earlier is not null)
        {
            List<OutputFile> files = SpanFiles.Make(Job, Spans, context, context.Compute.Step(0, 1 - JoiningShare));
            Join(files, context, context.Compute.Step(1 - JoiningShare, 1));
            return;
        }

        // With nothing to share out or keep, frames go straight to the encoder.
        using FrameOutput output = context.AddClip(RunContext.Result, Format, Layout);
        List<double?> errors = Job.Paint(Spans, output, context);
        Report([.. Spans.Select(span => span.Shown).Select(shown =>
            new SpanReport(shown.First, errors.GetRange(shown.First - First, shown.Count)))], context);
    }

    private void Join(List<OutputFile> files, RunContext context, Compute compute)
    {
        context.JoinSpans(SpanFiles.FramesIn(files), First, Format, Layout, compute);
        Report(SpanFiles.ReportsIn(files), context);
    }

    private void Report(List<SpanReport> spans, RunContext context)
    {
        if (context.Earlier?.Field is { } field && !spans.Exists(span => span.IsReused))
        {
            Request.Warn(
                "nothing_reused", field,
                "Every span was painted anew. The earlier run had another clip, mask, option or version, other keys beside each span, "
                + "or kept no spans.");
        }

        if (Request.WantsOutput(VideoFields.ConfidenceOutput))
        {
            AddJson(VideoFields.ConfidenceOutput, Confidence([.. spans.SelectMany(span => span.Errors)]), context);
        }

        if (Request.WantsOutput(VideoFields.SpansOutput))
        {
            var listed = spans.Select(span =>
                new JsonObject { ["start"] = span.First, ["end"] = span.First + span.Errors.Count - 1, ["reused"] = span.IsReused });
            AddJson(VideoFields.SpansOutput, new() { ["spans"] = new JsonArray([.. listed]) }, context);
        }
    }

    private JsonObject Confidence(double?[] errors)
    {
        var names = new FrameNames(Job.Clip);
        var frames = errors.Select((error, i) =>
            new JsonObject { ["frame"] = First + i, ["error"] = error is { } known ? Math.Round(known, 2) : null });
        var next = KeyAdvice.NextKeys(errors, First, Array.ConvertAll(Keys, key => key.Frame)).Select(key =>
        {
            JsonObject entry = names.Describe(key.Frame);
            entry["gain"] = Math.Round(key.Gain, 3);
            return entry;
        });
        return new() { ["nextKeys"] = new JsonArray([.. next]), ["frames"] = new JsonArray([.. frames]) };
    }
}
