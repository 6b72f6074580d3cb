using Likewise.Contracts;
using Likewise.Engine;
using Likewise.Engine.Pixels;
using Likewise.Engine.Video;
using Likewise.Media;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using static Likewise.Methods.Video.VideoFields;

namespace Likewise.Methods.Video;

internal static class VideoPlanner
{
    /// <summary>The share of a job's time that goes to joining its spans.</summary>
    public const double JoiningShare = 0.15;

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
        if (format == ClipOptions.Opaque && !options.OverClip)
        {
            throw new BadInputException(Background.Name, "cannot be transparent in an MP4; choose the format webm, mov, gif or zip");
        }

        ClipOptions.RequireFit(format, clip.Size);
        using var files = new KeyFiles(request, reader);
        Keyframe[] keys = KeyNumbering.Place(files.List(), request, clip);
        Stretch stretch = request.Stretch(clip);
        Cost readingKeys = default;
        for (int i = 0; i < keys.Length; i++)
        {
            (keys[i], Cost cost) = Measure(keys[i], files, clip, reader.Limits);
            readingKeys = readingKeys.Then(cost);
        }

        FormFile? mask = request.OptionalFile(Mask);
        Cost readingMask = mask is null ? default : PaintMask.Measure(mask, reader, clip);
        List<double> efforts = SpanPlan.Parts(keys, clip.FrameCount, stretch).ConvertAll(spans => spans.Sum(span => span.Effort));
        double effort = efforts.Sum();
        var painting = new Cost(
            effort * (options.Quality == Quality.Best ? BestFactor : 1) * SecondsToPaint(clip.Size),
            SpanPainter.EstimateMemory(clip.Size, options) + CodecBytes(clip, format));

        // The check decodes each key, and so does the run, which holds two at once.
        Cost check = readingKeys + readingMask + clip.CostToRead(frames: 1);
        var estimate = new Estimate(Target.Name, readingKeys + readingKeys + readingMask + painting, check);
        return new(estimate, keys, SpanNames.HashOf(request.File(Target)) + (mask is null ? "" : SpanNames.HashOf(mask)))
        {
            Frames = stretch.Count,
            PartShares = efforts.Count > 1 ? efforts.ConvertAll(part => (1 - JoiningShare) * part / effort) : [],
        };
    }

    /// <summary>About the time on one core for a frame from one key.</summary>
    public static double SecondsToPaint(Size frame) => SecondsPerFrame + (SecondsPerPixel * frame.Area);

    /// <summary>What the decoders of <see cref="FrameCursors"/> and the result's encoder hold.</summary>
    public static long CodecBytes(Clip clip, string format) =>
        (FrameCursors.MostOpen * clip.DecodingBytes) + ClipWriter.EncodingBytes(format, clip.Size);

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
