using Likewise.Engine.Pixels;
using Likewise.Engine.Portrait;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.StyleBlit;
using static Likewise.Methods.Portrait.PortraitFields;

namespace Likewise.Methods.Portrait;

internal sealed class PortraitClipWork(JobPlan plan, MethodRequest request, InputReader reader, Clip clip) : Work
{
    private readonly Lazy<PortraitExample> _example = reader.Later(Stage.Decode, () => PortraitExample.Read(request, reader));

    public override JobPlan Check()
    {
        _ = _example.Value;
        return plan;
    }

    public override void Run(RunContext context)
    {
        PortraitExample example = _example.Value;
        PortraitOptions options = PortraitSettings.Of(request) with { MaxFaces = request.Get(Faces) };
        bool addsAlpha = options.Background == PortraitBackground.Transparent
            || (options.Mode != PortraitMode.Face && !example.Painting.IsOpaqueRgba());
        using FrameInput frames = context.ReadFrames(request.File(Target), clip);
        using FrameOutput output =
            context.AddClip(RunContext.Result, request.Format!, clip.Layout with { HasAlpha = clip.Layout.HasAlpha || addsAlpha });
        using TextWriter log = request.WantsOutput(LandmarksOutput)
            ? File.CreateText(context.AddOutput(LandmarksOutput, "txt"))
            : TextWriter.Null;
        using FrameOutput? segmentsOutput =
            request.WantsOutput(SegmentsOutput) ? context.AddClip(SegmentsOutput, "zip", clip.Layout) : null;
        PortraitPainter painter = example.Painter(options, [], context.Compute, share: 0);
        var tracker = new FaceTracker(FaceModel.Default, new() { MaxFaces = options.MaxFaces }) { SearchesEveryFrame = true };
        var frame = new Image(clip.Size.Width, clip.Size.Height);
        Image? segments = segmentsOutput is null ? null : new(frame.Width, frame.Height);
        var lost = new LostFrames();
        for (int number = 0; frames.Read(frame); number++)
        {
            ReadOnlySpan<FaceLandmarks> faces = tracker.Track(PortraitPainter.FrameOf(frame));
            lost.Add(hasFace: !faces.IsEmpty);
            painter.PaintInPlace(frame, faces, null, segments);
            output.Write(frame);
            segmentsOutput?.Write(segments!);
            if (log != TextWriter.Null)
            {
                log.Write($"# frame {number}\n{string.Join<FaceLandmarks>('\n', faces.ToArray())}");
            }

            context.Compute.Report((number + 1.0) / clip.FrameCount);
        }

        lost.Report(request, options.Mode);
        output.Finish();
        segmentsOutput?.Finish();
        example.Finish(context, painter);
    }
}
