using Likewise.Engine;
using Likewise.Engine.Pixels;
using Likewise.Engine.Video;
using Likewise.Media;
using Likewise.Media.Video;
using Likewise.Methods.Clips;
using Likewise.Methods.Files;
using Likewise.Methods.Masks;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using static Likewise.Methods.Video.VideoFields;

namespace Likewise.Methods.Video;

internal static class VideoPlanner
{
    /// <summary>Tracking and matching work at a fixed size, and the rest at the clip's.</summary>
    private const double SecondsPerFrame = 0.025, SecondsPerPixel = 25e-9, BestFactor = 3;

    /// <summary>To premultiply a key and bring it to the clip's size.</summary>
    private const double SecondsPerKeyPixel = 5e-9;

    // Image generators round each side to a multiple of 64 or so.
    private const double MostStretch = 0.045;

    public static VideoPlan Plan(MethodRequest request, InputReader reader)
    {
        VideoOptions options = VideoWork.OptionsOf(request);
        Clip clip = reader.Clip(request.File(Target), request);
        string format = request.SettleClipFormat(clip, isTransparent: !options.OverClip);
        ClipOptions.RequireFit(format, clip.Size);
        using var files = new KeyFiles(request, reader);
        Keyframe[] keys = files.List();
        IReadOnlyList<int>? given = KeyNumbering.Given(request, keys.Length);
        KeyPlacement? placement = given is null ? new(keys, request, clip) : null;
        keys = KeyNumbering.Place(keys, given ?? placement!.Guess(), request, clip);
        Stretch stretch = request.Stretch(clip);
        Cost readingKeys = default;
        for (int i = 0; i < keys.Length; i++)
        {
            (keys[i], Cost cost) = Measure(keys[i], files, clip, reader.Limits);
            readingKeys = readingKeys.Then(cost);
        }

        Cost layers = Layers.Measure(request, reader, clip);
        var painting = new Cost(
            SecondsToPaint(keys, request, clip), SpanPainter.EstimateMemory(clip.Size, options) + CodecBytes(clip, format));

        // The check decodes each key, and so does the run, which holds two at once.
        Cost check = readingKeys + layers + (placement?.Cost ?? default);
        var estimate = new Estimate(Target.Name, readingKeys + readingKeys + layers + painting, check);
        IEnumerable<string?> footage = new[] { Target, LayerFields.Mask, LayerFields.Under }
            .Select(input => request.OptionalFile(input) is { } file ? SpanNames.HashOf(file) : request.Word(input));
        var plan = new VideoPlan(estimate, keys, string.Join(' ', footage), AreFramesGuessed: given is null) { Frames = stretch.Count };
        return (VideoPlan)ClipPart.Into(plan, PartsOf(plan, request, clip));
    }

    /// <summary>The plan with its keys on the frames that were found for them.</summary>
    public static VideoPlan Revise(VideoPlan plan, Keyframe[] keys, MethodRequest request, Clip clip)
    {
        double more = SecondsToPaint(keys, request, clip) - SecondsToPaint(plan.Keys, request, clip);
        Estimate estimate = plan.Estimate with { Job = plan.Estimate.Job + new Cost(more, 0) };
        plan = plan with { Keys = keys, AreFramesGuessed = false, Estimate = estimate };
        return (VideoPlan)ClipPart.Into(plan, PartsOf(plan, request, clip));
    }

    /// <summary>A job may be queued in parts before its keys' frames are found, so their number never changes.</summary>
    public static List<ClipPart> PartsOf(VideoPlan plan, MethodRequest request, Clip clip) => SpanParts.FitTo(
        plan.PartShares.Count,
        SpanParts.Of(SpanPlan.Of(plan.Keys, clip.FrameCount, request.Stretch(clip)), SegmentedClip.IsLossless(request.Format!)));

    /// <summary>About the time on one core for a frame from one key.</summary>
    public static double SecondsToPaint(Size frame) => SecondsPerFrame + (SecondsPerPixel * frame.Area);

    /// <summary>What the decoders of <see cref="FrameCursors"/> and the result's encoder hold.</summary>
    public static long CodecBytes(Clip clip, string format) =>
        (FrameCursors.MostOpen * clip.DecodingBytes) + ClipWriter.EncodingBytes(format, clip.Size);

    private static double SecondsToPaint(Keyframe[] keys, MethodRequest request, Clip clip) =>
        SpanPlan.Of(keys, clip.FrameCount, request.Stretch(clip)).Sum(span => span.Effort)
        * (((request.Quality == Quality.Best ? BestFactor : 1) * SecondsToPaint(clip.Size))
            + Layers.CostOfPeople(request, clip.Size, frames: 1).Seconds);

    /// <summary>Checks a key's shape, and returns it with its hash, and the cost of having it premultiplied.</summary>
    private static (Keyframe Key, Cost Cost) Measure(Keyframe key, KeyFiles files, Clip clip, Limits limits) => files.Read(key, content =>
    {
        ImageHeader header = ImageDecoder.Inspect(content, limits);
        Size size = header.Size;
        if (!size.HasShapeOf(clip.SizeFor(size)))
        {
            double stretch = Math.Abs(Math.Log((double)size.Width * clip.Size.Height / ((double)size.Height * clip.Size.Width)));
            if (stretch > MostStretch)
            {
                throw new MediaException($"is {size}, but must have the shape of the target, which is {clip.Size}");
            }

            files.Warn(key, new("key_stretched", $"is {size}, and was stretched to the shape of the target, which is {clip.Size}"));
        }

        content.Position = 0;
        Cost cost = Cost.OfDecoding(header) + new Cost(SecondsPerKeyPixel * size.Area, Image.Rgba * size.Area);
        return (key with { Hash = SpanNames.HashOf(content) }, cost);
    });
}
