using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video;
using Likewise.Media.Video;
using Likewise.Methods.Masks;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Video;

/// <summary>Feeds the engine's painter from a request's files, and passes the batons of a long span from part to part.</summary>
internal sealed record SpanFeeder(FormFile Target, Clip Clip, Layers Layers, VideoOptions Options, Func<Keyframe, Image> DecodeKey)
{
    /// <summary>A baton is the engine's raw state, which only the same build can take.</summary>
    private static readonly Guid Build = typeof(SpanPainter).Module.ModuleVersionId;

    public KeyWatch? Watch { get; init; }

    /// <summary>Yields the frames that neighbouring spans show, each with its match error.</summary>
    public IEnumerable<(Image Picture, double? Error)> Paint(List<SpanPlan> spans, RunContext context, Compute compute) =>
        Follow(spans, isScouting: false, context, compute);

    /// <summary>Follows a span's late key backwards through the frames that it shows, only for the baton.</summary>
    public void Scout(SpanPlan span, RunContext context) =>
        _ = Follow([span with { Early = null }], isScouting: true, context, context.Compute).Count();

    private static string BatonName(string side, int frame) => $"{side}{frame}-{Build:N}.baton";

    private static byte[]? Take(string name, RunContext context) =>
        context.Given?.FirstOrDefault(file => file.Name == name) is { } baton ? File.ReadAllBytes(baton.Path) : null;

    private static void HandOn(string name, byte[]? baton, RunContext context)
    {
        if (baton is not null && context.Given is not null)
        {
            var file = new OutputFile(name, Path.Combine(context.Folder, name));
            File.WriteAllBytes(file.Path, baton);
            context.Add(file);
        }
    }

    private IEnumerable<(Image Picture, double? Error)> Follow(List<SpanPlan> spans, bool isScouting, RunContext context, Compute compute)
    {
        int end = spans[^1].Late is null ? spans[^1].Shown.End : spans[^1].End + 1;
        using var pictures = FrameCursors.Of(context, Target, Clip, end);
        using LayeredFrames layered = Layers.Open(Clip, context);
        int start = spans[0].Early is null ? spans[0].Shown.First : spans[0].First;
        pictures.Expect(start);
        if (spans[0].Late is not null && !isScouting)
        {
            // One decoder serves each direction.
            pictures.Expect(start);
        }

        using FileStream scratch = context.NewSpill();
        var painter = new SpanPainter(Read, Clip.Size, Options);
        double total = spans.Sum(span => span.Effort), done = 0;
        (Keyframe? Key, Image? Picture) late = default;
        foreach (SpanPlan span in spans)
        {
            Image? early = span.Early == late.Key ? late.Picture : Decode(span.Early, context);
            late = (span.Late, Decode(span.Late, context));
            var keys = new KeySpan(span.First, span.End, early, late.Picture)
            {
                FirstShown = span.Shown.First,
                EndShown = isScouting ? span.Shown.First : span.Shown.End,
                EarlyBaton = early is null ? null : Take(BatonName("early", span.Shown.First), context),
                LateBaton = Take(BatonName("late", span.Shown.End), context),
            };
            foreach (Image frame in painter.Paint(keys, scratch, compute.Step(done / total, (done += span.Effort) / total)))
            {
                yield return (frame, painter.MatchError);
            }

            HandOn(BatonName("early", span.Shown.End), painter.EarlyBaton, context);
            HandOn(BatonName("late", span.Shown.First), painter.LateBaton, context);
            Watch?.Close(span.Early);
        }

        Watch?.Close(late.Key);

        IEnumerable<ClipFrame> Read(int first, int count) => layered.Add(
            pictures.Read(first, count, takesTurns: true).Select((picture, i) =>
            {
                Watch?.See(first + i, picture);
                return new ClipFrame(picture) { OutlastsNext = true };
            }),
            first);
    }

    private Image? Decode(Keyframe? key, RunContext context)
    {
        if (key is null)
        {
            return null;
        }

        using StageClock.Scope decoding = context.Clock.Enter(Stage.Decode);
        Image painting = DecodeKey(key);
        Watch?.Open(key, painting);
        return painting;
    }
}
