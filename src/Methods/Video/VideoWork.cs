using System.Globalization;
using System.Text.Json.Nodes;
using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video;
using Likewise.Media.Video;
using Likewise.Methods.Clips;
using Likewise.Methods.Files;
using Likewise.Methods.Masks;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using static Likewise.Methods.Video.VideoFields;

namespace Likewise.Methods.Video;

/// <summary>A clip's spans, and the reports on them. A frame's note is its match error, and empty where no key reaches.</summary>
internal sealed class VideoWork : ClipWork
{
    private const int MostKeptKeys = 2;

    private readonly InputReader _reader;
    private readonly Clip _clip;
    private readonly VideoOptions _options;
    private readonly Lazy<Layers> _layers;
    private readonly VideoPlan _given;

    /// <summary>With the keys on their frames. A step finds those itself if its job was queued without a check.</summary>
    private readonly Lazy<VideoPlan> _plan;

    /// <summary>The first keys as the check decoded them, by their hashes, until the run takes them.</summary>
    private readonly Dictionary<string, Image> _decoded = [];

    public VideoWork(VideoPlan plan, MethodRequest request, InputReader reader, Clip clip)
        : base(request, request.Stretch(clip))
    {
        (_given, _reader, _clip, _options) = (plan, reader, clip, OptionsOf(request));
        _plan = reader.Later(Stage.Decode, () => plan.AreFramesGuessed ? PlaceKeys() : plan);
        _layers = reader.Later(Stage.Decode, () => new Layers(request, reader, plan, _clip.Size));
    }

    protected override ClipLayout Layout =>
        (_options.OverClip ? _clip.Layout : _clip.Layout with { HasAlpha = true }).Cut(Shown.First, Shown.Count);

    protected override List<ClipPart> Parts => VideoPlanner.PartsOf(_plan.Value, Request, _clip);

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
        _layers.Value.Check(Request.File(Target), _clip);
        return _plan.Value;
    }

    protected override IEnumerable<ResultFrame> Paint(Stretch frames, RunContext context, Compute compute)
    {
        using var keys = new KeyFiles(Request, _reader);
        foreach (var (picture, error) in Feeder(keys).Paint(SpansIn(frames), context, compute))
        {
            yield return new(picture, error?.ToString(CultureInfo.InvariantCulture) ?? "");
        }
    }

    protected override void Scout(Stretch frames, RunContext context)
    {
        using var keys = new KeyFiles(Request, _reader);
        Feeder(keys).Scout(SpansIn(frames).Single(), context);
    }

    protected override string InputsOf(Stretch segment) => new SpanNames(_options, _given.FootageHash).InputsOf(SpansIn(segment));

    protected override Stretch WholeOf(Stretch segment) => SpansIn(segment) is [var span] ? new(span.First, span.End) : segment;

    protected override void Report(List<MadeSegment> segments, RunContext context)
    {
        if (context.Earlier?.Field is { } field && !segments.Exists(segment => segment.IsReused))
        {
            Request.Warn(
                "nothing_reused", field,
                "Every span was painted anew. The earlier run had another clip, mask, format, option or version, other keys beside each "
                + "span, or kept no spans.");
        }

        double?[] errors = Array.ConvertAll<string, double?>(
            [.. segments.SelectMany(segment => segment.Notes)],
            note => note.Length == 0 ? null : double.Parse(note, CultureInfo.InvariantCulture));
        WarnOfUnpainted(errors);
        if (Request.WantsOutput(ConfidenceOutput))
        {
            AddJson(ConfidenceOutput, Confidence(errors, Array.ConvertAll(_plan.Value.Keys, key => key.Frame)), context);
        }

        if (Request.WantsOutput(SpansOutput))
        {
            var listed = SpansIn(Shown).Select(span => new JsonObject
            {
                ["start"] = span.Shown.First,
                ["end"] = span.Shown.End - 1,
                ["reused"] = segments.TrueForAll(segment => segment.IsReused || segment.Frames.Within(span.Shown).Count <= 0),
            });
            AddJson(SpansOutput, new() { ["spans"] = new JsonArray([.. listed]) }, context);
        }
    }

    private static Keyframe[] AsGiven(Keyframe[] keys) => [.. keys.OrderBy(key => key.File).ThenBy(key => key.Entry ?? 0)];

    private static void AddJson(string name, JsonObject report, RunContext context) =>
        File.WriteAllText(context.AddOutput(name, "json"), report.ToJsonString() + "\n");

    /// <summary>Decodes each key, to refuse a damaged one.</summary>
    private void CheckKeys()
    {
        using var files = new KeyFiles(Request, _reader);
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
        using var files = new KeyFiles(Request, _reader);
        Keyframe[] keys = AsGiven(_given.Keys);
        var placement = new KeyPlacement(keys, Request, _clip);
        int[] frames = placement.Find(key => _decoded.GetValueOrDefault(key.Hash) ?? files.Decode(key), _reader);
        Request.Settle(Frame, frames.Cast<object>().ToArray());
        return VideoPlanner.Revise(_given, KeyNumbering.Place(keys, frames, Request, _clip), Request, _clip) with
        {
            HasUntriedKeys = !placement.HasTriedAll,
        };
    }

    private SpanFeeder Feeder(KeyFiles files)
    {
        KeyPlacement? placement = null;
        return new(
            Request.File(Target), _clip, _layers.Value, _options,
            key => _decoded.Remove(key.Hash, out Image? kept) ? kept : files.Decode(key))
        {
            Watch = _plan.Value.HasUntriedKeys ? new(_clip.Size, _reader.Compute, Doubt) : null,
        };

        void Doubt(Keyframe key, KeyEvidence nearby) =>
            (placement ??= new(AsGiven(_plan.Value.Keys), Request, _clip)).Confirm(key, nearby, files.Decode, _reader);
    }

    private List<SpanPlan> SpansIn(Stretch frames) => SpanPlan.Of(_plan.Value.Keys, _clip.FrameCount, frames);

    /// <summary>Names each run of frames that lies beyond a cut from every key.</summary>
    private void WarnOfUnpainted(double?[] errors)
    {
        for (int end = 0, first; (first = Array.FindIndex(errors, end, error => error is null)) >= 0;)
        {
            end = first + errors.Skip(first).TakeWhile(error => error is null).Count();
            int middle = Shown.First + ((first + end) / 2);
            Request.Warn(
                "shot_without_key", Style.Name,
                $"Frames {Shown.First + first} to {Shown.First + end - 1} are not painted, as a cut parts them from every key. "
                + $"Paint frame {middle} and add it as {new FrameNames(_clip).KeyName(middle)}.png.");
        }
    }

    private JsonObject Confidence(double?[] errors, int[] keys)
    {
        var names = new FrameNames(_clip);
        var frames = errors.Select((error, i) =>
            new JsonObject { ["frame"] = Shown.First + i, ["error"] = error is { } known ? Math.Round(known, 2) : null });
        var next = KeyAdvice.NextKeys(errors, Shown.First, keys).Select(key =>
        {
            JsonObject entry = names.Describe(key.Frame);
            entry["gain"] = Math.Round(key.Gain, 3);
            return entry;
        });
        return new() { ["nextKeys"] = new JsonArray([.. next]), ["frames"] = new JsonArray([.. frames]) };
    }
}
