using System.Text.Json.Nodes;
using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Masks;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using static Likewise.Methods.Video.VideoFields;

namespace Likewise.Methods.Video;

/// <summary>A clip's spans, painted in one go or in parts, and the reports on them.</summary>
internal sealed class VideoWork : Work
{
    private const int MostKeptKeys = 2;

    private readonly MethodRequest _request;
    private readonly InputReader _reader;
    private readonly Clip _clip;
    private readonly VideoOptions _options;
    private readonly Stretch _stretch;
    private readonly Lazy<Layers> _layers;
    private readonly VideoPlan _given;

    /// <summary>With the keys on their frames. A step finds those itself if its job was queued without a check.</summary>
    private readonly Lazy<VideoPlan> _plan;

    /// <summary>The first keys as the check decoded them, by their hashes, until the run takes them.</summary>
    private readonly Dictionary<string, Image> _decoded = [];

    public VideoWork(VideoPlan plan, MethodRequest request, InputReader reader)
    {
        (_given, _request, _reader, _options) = (plan, request, reader, OptionsOf(request));
        _clip = reader.Reopen(request.File(Target), plan)!;
        _stretch = request.Stretch(_clip);
        _plan = reader.Later(Stage.Decode, () => plan.AreFramesGuessed ? PlaceKeys() : plan);
        _layers = reader.Later(Stage.Decode, () => new Layers(request, reader, plan, _clip.Size));
    }

    private List<List<SpanPlan>> Parts => VideoPlanner.PartsOf(_plan.Value, _request, _clip);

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
        FollowsLight = request.Optional(Light) == Light.Default,
        Mirror = request.Get(Mirror),
        CutThreshold = request.Get(CutThreshold),
        OverClip = request.Optional(Background) == Background.Default,
    };

    public override JobPlan Check()
    {
        CheckKeys();
        _layers.Value.Check(_request.File(Target), _clip);
        return _plan.Value;
    }

    public override void Run(RunContext context)
    {
        List<SpanPlan> spans = [.. Parts.SelectMany(part => part)];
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

    public override void RunPart(int part, RunContext context) => MakeFiles(Parts[part], context, context.Compute).ForEach(context.Add);

    public override void Join(IReadOnlyList<IReadOnlyList<OutputFile>> parts, RunContext context) =>
        Join([.. parts.SelectMany(files => files)], context, context.Compute);

    private static void AddJson(string name, JsonObject report, RunContext context) =>
        File.WriteAllText(context.AddOutput(name, "json"), report.ToJsonString() + "\n");

    /// <summary>Decodes each key, to refuse a damaged one.</summary>
    private void CheckKeys()
    {
        using var files = new KeyFiles(_request, _reader);
        bool hasPaint = false;
        foreach (Keyframe key in _given.Keys)
        {
            Image painting = files.Decode(key);
            hasPaint |= !painting.IsInvisible();
            if (_decoded.Count < MostKeptKeys)
            {
                _decoded[key.Hash] = painting;
            }
        }

        if (!hasPaint)
        {
            throw new BadInputException(Style.Name, "every key is wholly transparent, so there is nothing to paint with");
        }
    }

    private VideoPlan PlaceKeys()
    {
        using var files = new KeyFiles(_request, _reader);
        Keyframe[] keys = [.. _given.Keys.OrderBy(key => key.File).ThenBy(key => key.Entry ?? 0)];
        int[] frames = new KeyPlacement(keys, _request, _clip)
            .Find(key => _decoded.GetValueOrDefault(key.Hash) ?? files.Decode(key), _reader);
        _request.Settle(Frame, frames.Cast<object>().ToArray());
        return VideoPlanner.Revise(_given, KeyNumbering.Place(keys, frames, _request, _clip), _request, _clip);
    }

    private SpanFeeder Feeder(KeyFiles files) => new(
        _request.File(Target), _clip, _layers.Value, _options,
        key => _decoded.Remove(key.Hash, out Image? kept) ? kept : files.Decode(key));

    private List<OutputFile> MakeFiles(List<SpanPlan> spans, RunContext context, Compute compute)
    {
        using var keys = new KeyFiles(_request, _reader);
        return SpanFiles.Make(Feeder(keys), new(_options, _given.FootageHash), spans, context, compute);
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

        double?[] errors = [.. spans.SelectMany(span => span.Errors)];
        int[] keys = Array.ConvertAll(_plan.Value.Keys, key => key.Frame);
        WarnOfUnpainted(errors);
        if (_request.WantsOutput(ConfidenceOutput))
        {
            AddJson(ConfidenceOutput, Confidence(errors, keys), context);
        }

        if (_request.WantsOutput(SpansOutput))
        {
            var listed = spans.Select(span =>
                new JsonObject { ["start"] = span.First, ["end"] = span.First + span.Errors.Count - 1, ["reused"] = span.IsReused });
            AddJson(SpansOutput, new() { ["spans"] = new JsonArray([.. listed]) }, context);
        }
    }

    /// <summary>Names each run of frames that lies beyond a cut from every key.</summary>
    private void WarnOfUnpainted(double?[] errors)
    {
        for (int end = 0, first; (first = Array.FindIndex(errors, end, error => error is null)) >= 0;)
        {
            end = first + errors.Skip(first).TakeWhile(error => error is null).Count();
            int middle = _stretch.First + ((first + end) / 2);
            _request.Warn(
                "shot_without_key", Style.Name,
                $"Frames {_stretch.First + first} to {_stretch.First + end - 1} are not painted, as a cut parts them from every key. "
                + $"Paint frame {middle} and add it as {new FrameNames(_clip).KeyName(middle)}.png.");
        }
    }

    private JsonObject Confidence(double?[] errors, int[] keys)
    {
        var names = new FrameNames(_clip);
        var frames = errors.Select((error, i) =>
            new JsonObject { ["frame"] = _stretch.First + i, ["error"] = error is { } known ? Math.Round(known, 2) : null });
        var next = KeyAdvice.NextKeys(errors, _stretch.First, keys).Select(key =>
        {
            JsonObject entry = names.Describe(key.Frame);
            entry["gain"] = Math.Round(key.Gain, 3);
            return entry;
        });
        return new() { ["nextKeys"] = new JsonArray([.. next]), ["frames"] = new JsonArray([.. frames]) };
    }
}
