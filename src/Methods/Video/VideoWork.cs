using System.Text.Json.Nodes;
using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using static Likewise.Methods.Video.VideoFields;

namespace Likewise.Methods.Video;

/// <summary>A clip's spans, painted in one go or in parts, and the reports on them.</summary>
internal sealed class VideoWork : Work
{
    private readonly VideoPlan _plan;
    private readonly MethodRequest _request;
    private readonly InputReader _reader;
    private readonly Clip _clip;
    private readonly VideoOptions _options;
    private readonly Stretch _stretch;
    private readonly List<List<SpanPlan>> _parts;
    private readonly Lazy<PaintMask?> _mask;

    /// <summary>The first key as the check decoded it, until the run takes it.</summary>
    private Image? _firstKey;

    public VideoWork(VideoPlan plan, MethodRequest request, InputReader reader)
    {
        (_plan, _request, _reader, _options) = (plan, request, reader, OptionsOf(request));
        _clip = reader.Reopen(request.File(Target), plan)!;
        _stretch = request.Stretch(_clip);
        _parts = SpanPlan.Parts(plan.Keys, _clip.FrameCount, _stretch);
        _mask = reader.Later(
            Stage.Decode, () => request.OptionalFile(Mask) is { } file ? PaintMask.Read(file, reader, plan, _clip.Size) : null);
    }

    private ClipLayout Layout =>
        (_options.OverClip ? _clip.Layout : _clip.Layout with { HasAlpha = true }).Cut(_stretch.First, _stretch.Count);

    public static VideoOptions OptionsOf(MethodRequest request) => new()
    {
        Seed = request.Seed,
        Quality = request.Quality,
        ColorWeight = request.Get(ColorWeight),
        EdgeWeight = request.Get(EdgeWeight),
        PositionWeight = request.Get(PositionWeight),
        TemporalWeight = request.Get(TemporalWeight),
        LookWeight = request.Get(LookWeight),
        Mirror = request.Get(Mirror),
        CutThreshold = request.Get(CutThreshold),
        OverClip = request.Optional(Background) == Background.Default,
    };

    public override JobPlan Check()
    {
        CheckKeys();
        _mask.Value?.RequireSomeWhite(_reader);
        return _plan;
    }

    public override void Run(RunContext context)
    {
        List<SpanPlan> spans = [.. _parts.SelectMany(part => part)];
        if (context.Earlier is not null)
        {
            const double Painted = 1 - VideoPlanner.JoiningShare;
            Join(MakeFiles(spans, context, context.Compute.Step(0, Painted)), context, context.Compute.Step(Painted, 1));
            return;
        }

        // With nothing to share out or keep, frames go straight to the encoder.
        using var keys = new KeyFiles(_request, _reader);
        using FrameOutput output = context.AddClip(RunContext.Result, _request.Format!, Layout);
        List<double?> errors = Feeder(keys).Paint(spans, output, context);
        Report(
            spans.ConvertAll(span =>
                new SpanReport(span.Shown.First, errors.GetRange(span.Shown.First - _stretch.First, span.Shown.Count))),
            context);
    }

    public override void RunPart(int part, RunContext context) => MakeFiles(_parts[part], context, context.Compute).ForEach(context.Add);

    public override void Join(IReadOnlyList<IReadOnlyList<OutputFile>> parts, RunContext context) =>
        Join([.. parts.SelectMany(files => files)], context, context.Compute);

    private static void AddJson(string name, JsonObject report, RunContext context) =>
        File.WriteAllText(context.AddOutput(name, "json"), report.ToJsonString() + "\n");

    /// <summary>Decodes each key once, to refuse a damaged one and to warn of names that seem to count from 1.</summary>
    private void CheckKeys()
    {
        using var files = new KeyFiles(_request, _reader);
        bool mayBeLate = KeyNumbering.CountsFromZero(_request, new(_clip)) && _plan.Keys[0].Frame > 0;
        KeyFit? fit = mayBeLate ? new(_request.File(Target), _clip, _reader) : null;
        bool hasPaint = false;
        foreach (Keyframe key in _plan.Keys)
        {
            Image painting = files.Decode(key);
            hasPaint |= !painting.IsInvisible();
            fit?.Add(key, painting);
            _firstKey ??= painting;
        }

        if (!hasPaint)
        {
            throw new BadInputException(Style.Name, "every key is wholly transparent, so there is nothing to paint with");
        }

        if (fit is not null && fit.SuitsFramesBefore())
        {
            _request.Warn(
                "keys_one_late", FirstFrame.Name,
                "The keys fit the frames before their own better. If they are numbered from 1, as ffmpeg's frames are, set this to 1.");
        }
    }

    private SpanFeeder Feeder(KeyFiles files) => new(_request.File(Target), _clip, _mask.Value, _options, key =>
    {
        Image? decoded = key == _plan.Keys[0] ? _firstKey : null;
        _firstKey = null;
        return decoded ?? files.Decode(key);
    });

    private List<OutputFile> MakeFiles(List<SpanPlan> spans, RunContext context, Compute compute)
    {
        using var keys = new KeyFiles(_request, _reader);
        return SpanFiles.Make(Feeder(keys), new(_options, _plan.FootageHash), spans, context, compute);
    }

    private void Join(List<OutputFile> files, RunContext context, Compute compute)
    {
        context.JoinSpans(SpanFiles.FramesIn(files), _stretch.First, _request.Format!, Layout, compute);
        Report(SpanFiles.ReportsIn(files), context);
    }

    private void Report(List<SpanReport> spans, RunContext context)
    {
        if (context.Earlier?.Field is { } field && !spans.Exists(span => span.IsReused))
        {
            _request.Warn(
                "nothing_reused", field,
                "Every span was painted anew. The earlier run had another clip, mask, option or version, other keys beside each span, "
                + "or kept no spans.");
        }

        if (_request.WantsOutput(ConfidenceOutput))
        {
            AddJson(ConfidenceOutput, Confidence([.. spans.SelectMany(span => span.Errors)]), context);
        }

        if (_request.WantsOutput(SpansOutput))
        {
            var listed = spans.Select(span =>
                new JsonObject { ["start"] = span.First, ["end"] = span.First + span.Errors.Count - 1, ["reused"] = span.IsReused });
            AddJson(SpansOutput, new() { ["spans"] = new JsonArray([.. listed]) }, context);
        }
    }

    private JsonObject Confidence(double?[] errors)
    {
        var names = new FrameNames(_clip);
        var frames = errors.Select((error, i) =>
            new JsonObject { ["frame"] = _stretch.First + i, ["error"] = error is { } known ? Math.Round(known, 2) : null });
        var next = KeyAdvice.NextKeys(errors, _stretch.First, Array.ConvertAll(_plan.Keys, key => key.Frame)).Select(key =>
        {
            JsonObject entry = names.Describe(key.Frame);
            entry["gain"] = Math.Round(key.Gain, 3);
            return entry;
        });
        return new() { ["nextKeys"] = new JsonArray([.. next]), ["frames"] = new JsonArray([.. frames]) };
    }
}
