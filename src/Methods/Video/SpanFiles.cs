using System.Text.Json;
using System.Text.Json.Nodes;
using Likewise.Engine.Threads;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Running;

namespace Likewise.Methods.Video;

/// <summary>What is known of the frames that a span gives the result.</summary>
internal sealed record SpanReport(int First, IReadOnlyList<double?> Errors, bool IsReused = false);

/// <summary>Spans as files, which carry them from a part to the join, and from one run to the next: the frames, and their errors.</summary>
internal static class SpanFiles
{
    private const string Frames = $".{SpanWriter.Extension}", Errors = ".errors", Report = "spans.report";

    /// <summary>Paints the spans that no earlier run has, and returns the files of all in order, and one that reports on them.</summary>
    public static List<OutputFile> Make(SpanFeeder feeder, SpanNames names, List<SpanPlan> spans, RunContext context, Compute compute)
    {
        SortedDictionary<int, (string Name, SpanReport Report)> made = [];
        foreach (SpanPlan span in spans)
        {
            // A stretch is also found in the whole span.
            foreach (Stretch held in new[] { span.Shown, new(span.First, span.End) }.Distinct())
            {
                if (names.Of(span, held) is var name && TryReuse(name, context) is { } errors && errors.Length == held.Count)
                {
                    int skipped = span.Shown.First - held.First;
                    made[span.First] = (name, new(span.Shown.First, errors[skipped..(skipped + span.Shown.Count)], IsReused: true));
                    break;
                }
            }
        }

        if (spans.FindAll(span => !made.ContainsKey(span.First)) is { Count: > 0 } missing)
        {
            feeder.Paint(missing, context, compute, (span, paint) =>
            {
                string name = names.Of(span, span.Shown);
                made[span.First] = (name, new(span.Shown.First, Write(name, span, paint, feeder.Clip, context)));
            });
        }

        var report = new OutputFile(Report, Path.Combine(context.Folder, Report));
        File.WriteAllText(report.Path, new JsonArray([.. made.Values.Select(span => ToJson(span.Report))]).ToJsonString());
        return [.. made.Values.SelectMany(span => Kept(span.Name, context)), report];
    }

    public static IEnumerable<string> FramesIn(IEnumerable<OutputFile> files) =>
        files.Where(file => file.Name.EndsWith(Frames, StringComparison.Ordinal)).Select(file => file.Path);

    public static List<SpanReport> ReportsIn(IEnumerable<OutputFile> files) =>
    [
        .. files.Where(file => file.Name == Report).SelectMany(file => JsonNode.Parse(File.ReadAllText(file.Path))!.AsArray())
            .Select(span => new SpanReport((int)span!["first"]!, FromJson(span["errors"]!), (bool)span["reused"]!)),
    ];

    // The errors come last, so where they are found the frames are whole.
    private static OutputFile[] Kept(string name, RunContext context) => Array.ConvertAll(
        [name + Frames, name + Errors], file => new OutputFile(file, Path.Combine(context.Folder, file)) { IsKept = true });

    private static double?[]? TryReuse(string name, RunContext context)
    {
        using StageClock.Scope decoding = context.Clock.Enter(Stage.Decode);
        OutputFile[] files = Kept(name, context);
        try
        {
            return context.Earlier is { } earlier && files.Reverse().All(file => earlier.TryCopy(file.Name, file.Path))
                && SpanWriter.IsIntact(files[0].Path)
                ? JsonSerializer.Deserialize<double?[]>(File.ReadAllBytes(files[^1].Path))
                : null;
        }
        catch (JsonException)
        {
            // What is damaged is painted again, like what is missing.
            return null;
        }
    }

    private static List<double?> Write(string name, SpanPlan span, Func<FrameOutput, List<double?>> paint, Clip clip, RunContext context)
    {
        OutputFile[] files = Kept(name, context);
        using FrameOutput output = context.StartSpan(files[0].Path, clip.Size, span.Shown.First);
        List<double?> errors = paint(output);
        output.Finish();
        File.WriteAllText(files[^1].Path, ToJson(errors).ToJsonString());
        Array.ForEach(files, file => context.Earlier?.Offer(file));
        return errors;
    }

    private static JsonObject ToJson(SpanReport span) =>
        new() { ["first"] = span.First, ["errors"] = ToJson(span.Errors), ["reused"] = span.IsReused };

    private static JsonArray ToJson(IEnumerable<double?> errors) => new([.. errors.Select(error => (JsonNode?)error)]);

    private static double?[] FromJson(JsonNode errors) => [.. errors.AsArray().Select(error => (double?)error)];
}
