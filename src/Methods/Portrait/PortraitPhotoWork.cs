using Likewise.Engine.Pixels;
using Likewise.Engine.Portrait;
using Likewise.Methods.Files;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.StyleBlit;
using static Likewise.Methods.Portrait.PortraitFields;

namespace Likewise.Methods.Portrait;

internal sealed class PortraitPhotoWork(JobPlan plan, MethodRequest request, InputReader reader) : Work
{
    // As a share of the short side.
    private const float SmallestFace = 0.03f;

    // Beside a face this many times as large, someone is a passer-by.
    private const float BystanderRatio = 5;

    private readonly Lazy<Inputs> _inputs = reader.Later(Stage.Decode, () => Read(request, reader));

    public override JobPlan Check()
    {
        _ = _inputs.Value;
        return plan;
    }

    public override void Run(RunContext context)
    {
        (PortraitExample example, Image photo, FaceLandmarks[] faces, Image? given) = _inputs.Value;
        PortraitOptions options = PortraitSettings.Of(request) with { MaxFaces = faces.Length };
        PortraitPainter painter = example.Painter(options, faces, context.Compute, share: 0.5);
        Image? segments = request.WantsOutput(SegmentsOutput) ? new(photo.Width, photo.Height) : null;
        painter.PaintInPlace(photo, faces, given, segments);
        context.AddImage(RunContext.Result, photo, request.Format!);
        if (request.WantsOutput(LandmarksOutput))
        {
            File.WriteAllText(context.AddOutput(LandmarksOutput, "txt"), string.Join<FaceLandmarks>('\n', faces));
        }

        if (segments is not null)
        {
            context.AddImage(SegmentsOutput, segments);
        }

        example.Finish(context, painter);
    }

    private static Inputs Read(MethodRequest request, InputReader reader)
    {
        Image[] pictures = reader.ExampleAndPhoto([request.File(Style)], request.File(Target));
        (Image painting, Image photo) = (pictures[0], pictures[1]);
        Image? styleSegments = reader.Segments(request.OptionalFile(StyleSegments));
        Image? targetSegments = reader.Segments(request.OptionalFile(TargetSegments));

        using StageClock.Scope detecting = reader.Clock.Enter(Stage.Synthesis);
        var landmarks = new LandmarkReader(request, reader);
        var everyone = new FaceDetectorOptions { MaxFaces = Faces.Maximum, SmallestFace = SmallestFace };
        FaceLandmarks[][] found = reader.Together(
            () => [landmarks.OfPainting(painting)], () => landmarks.Faces(Target, photo, TargetLandmarks, everyone));
        FaceLandmarks[] faces = request.OptionalFile(TargetLandmarks) is null ? Choose(request, found[1]) : found[1];
        PortraitSettings.SettleBackground(request, faces.Length);
        return new(new(request, reader, painting, found[0][0], styleSegments), photo, faces, targetSegments);
    }

    /// <summary>The faces to paint, of those found. Where the background is replaced, passers-by go with it.</summary>
    private static FaceLandmarks[] Choose(MethodRequest request, FaceLandmarks[] found)
    {
        if (request.IsGiven(Faces))
        {
            return found[..Math.Min(request.Get(Faces), found.Length)];
        }

        request.Settle(Faces, Faces.Maximum);
        bool keepsBackground = request.Choice<PortraitMode>(Mode) == PortraitMode.Face
            || PortraitSettings.Of(request).Background == PortraitBackground.Scene;
        FaceLandmarks[] sitters = Array.FindAll(found, face => keepsBackground || face.EyeDistance * BystanderRatio > found[0].EyeDistance);
        if (sitters.Length < found.Length)
        {
            request.Warn(
                "faces_left_out", Target.Name,
                $"Of {found.Length} faces, the smallest {found.Length - sitters.Length} were taken for the background. "
                + $"Set {Faces.Name} to paint them.");
        }

        return sitters;
    }

    private sealed record Inputs(PortraitExample Example, Image Photo, FaceLandmarks[] Faces, Image? Segments);
}
