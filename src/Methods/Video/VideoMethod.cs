using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Engine.Video;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using static Likewise.Methods.Video.VideoFields;

namespace Likewise.Methods.Video;

public sealed class VideoMethod : Method
{
    /// <summary>How many copies of a frame the decoders and the encoder hold, about.</summary>
    internal const int BufferedFrames = 48;

    /// <summary>Tracking and matching work at a fixed size, and the rest at the clip's.</summary>
    private const double SecondsPerFrame = 0.025, SecondsPerPixel = 25e-9;

    public override string Name => "video";

    public override string Summary => "Paints a whole clip from a few painted frames.";

    public override IReadOnlyList<InputSpec> Inputs { get; } = [Style, Target, Mask];

    public override IReadOnlyList<OptionSpec> Options { get; } =
    [
        Frame, FirstFrame, Background, CutThreshold, Mirror, ColorWeight, EdgeWeight, PositionWeight, TemporalWeight, LookWeight,
        CommonOptions.Quality, CommonOptions.Seed, ClipOptions.Start, ClipOptions.End, ClipOptions.Fps, ClipOptions.Format, Outputs,
    ];

    public override bool ReusesWork => true;

    public override Work Prepare(MethodRequest request, InputReader reader)
    {
        VideoOptions options = Settings(request);
        Clip clip = reader.Clip(request.File(Target), request);
        ClipLayout layout = options.OverClip ? clip.Layout : clip.Layout with { HasAlpha = true };
        string format = ResultFormat(request, clip, options);
        ClipOptions.RequireFit(format, clip.Size);
        var names = new FrameNames(clip);
        Keyframe[] keys = Keyframes.List(request, reader, clip, names);
        Stretch stretch = request.Stretch(clip);
        List<List<SpanPlan>> parts = SpanPlan.Parts(keys, clip.FrameCount, stretch);
        double effort = parts.Sum(spans => spans.Sum(span => span.Effort)) * (options.Quality == Engine.Quality.Best ? 3 : 1);
        reader.RequireTime(Target.Name, effort * SecondsToPaint(clip.Size));

        // Two keys are held at once, each as it came and premultiplied.
        long key = Keyframes.Measure(keys, reader, clip), pixels = (4 * key) + (BufferedFrames * clip.Size.Area);
        reader.RequireMemory(
            Target.Name, (pixels * Image.Rgba) + SpanPainter.EstimateMemory(clip.Size, options),
            preparingBytes: ((2 * key) + clip.Size.Area) * InputReader.BytesPerDecodedPixel);
        if (!reader.AlreadyChecked)
        {
            Keyframes.Check(keys, request, reader, clip, names);
        }

        PaintMask? mask = request.OptionalFile(Mask) is { } file ? PaintMask.Read(file, reader, clip) : null;
        var job = new VideoJob(request.File(Target), clip, mask, options, reader.Limits);
        return new VideoWork(request, job, keys, parts, format, layout.Cut(stretch.First, stretch.Count)).ToWork();
    }

    public override void WarmUp() => WarmUps.Video();

    /// <summary>About the time on one core for a frame from one key.</summary>
    internal static double SecondsToPaint(Size frame) => SecondsPerFrame + (SecondsPerPixel * frame.Area);

    private static VideoOptions Settings(MethodRequest request) => new()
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

    private static string ResultFormat(MethodRequest request, Clip clip, VideoOptions options)
    {
        string format = request.ClipFormat(clip);
        if (options.OverClip || format != "mp4")
        {
            return format;
        }

        request.Settle(ClipOptions.Format, "webm");
        return request.IsGiven(ClipOptions.Format)
            ? throw new BadInputException(Background.Name, "cannot be transparent in an MP4; choose the format webm, mov, gif or zip")
            : "webm";
    }
}
