using Likewise.Contracts;
using Likewise.Engine;
using Likewise.Engine.Pixels;
using Likewise.Engine.Portrait;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using Likewise.StyleBlit;
using static Likewise.Methods.Portrait.PortraitFields;

namespace Likewise.Methods.Portrait;

public sealed class PortraitMethod : Method
{
    private const string MethodName = "portrait";

    // The face model, a prepared style at its largest, and the canvases.
    private const long FixedMemory = 300 << 20;
    private const long DetectorMemory = 16 << 20;

    private const int UsualFacesInClips = 8;

    // As a share of the short side.
    private const float SmallestFaceInPhotos = 0.03f;

    // Beside a face this many times as large, someone is a passer-by.
    private const float BystanderRatio = 5;

    private static readonly FaceDetectorOptions OneFace = new() { MaxFaces = 1 };

    public override string Name => MethodName;

    public override string Summary => "Paints the faces or the whole people of a photo or a clip as one painted portrait is painted.";

    public override IReadOnlyList<InputSpec> Inputs { get; } =
        [Style, StyleLandmarks, Target, TargetLandmarks, StyleSegments, TargetSegments];

    public override IReadOnlyList<OptionSpec> Options { get; } =
    [
        CommonOptions.Preset(MethodName), Mode, Colors, Identity, Faces, CommonOptions.Quality, CommonOptions.Seed,
        Threshold, Growth, BoxSize, VoteRadius, ClipOptions.Fps, ClipOptions.StillOrClipFormat, Outputs,
    ];

    public override Work Prepare(MethodRequest request, InputReader reader)
    {
        PortraitOptions options = ReadOptions(request);
        var landmarks = new LandmarkReader(request, reader);
        return reader.IsClip(request.File(Target))
            ? PrepareClip(request, reader, landmarks, options)
            : PreparePhoto(request, reader, landmarks, options);
    }

    public override void WarmUp() => WarmUps.Portrait();

    private static PortraitOptions ReadOptions(MethodRequest request)
    {
        Refuse(request, request.Quality == Quality.Best, "applies to chunks, and the best quality uses the patch search",
            Threshold, Growth, BoxSize, VoteRadius);
        Refuse(request, request.Choice<ChunkGrowth>(Growth) != ChunkGrowth.Box, "applies only when growth is box", BoxSize);
        Refuse(
            request, request.OptionalFile(TargetLandmarks) is not null,
                $"cannot apply, since {TargetLandmarks.Name} gives the faces", Faces);
        if (request.Choice<PortraitMode>(Mode) == PortraitMode.Full)
        {
            RefuseWhatNeedsTheSitter(request);
        }

        int voteRadius = request.Optional(VoteRadius) ?? (request.Quality == Quality.Draft ? 0 : 1);
        if (request.Quality != Quality.Best)
        {
            request.Settle(VoteRadius, voteRadius);
        }

        return new()
        {
            Mode = request.Choice<PortraitMode>(Mode),
            Colors = request.Choice<PortraitColors>(Colors),
            Chunks = new()
            {
                Threshold = request.Get(Threshold),
                Growth = request.Choice<ChunkGrowth>(Growth),
                BoxSize = request.Get(BoxSize),
                VoteRadius = voteRadius,
                Seed = request.Seed,
            },
        };
    }

    private static void RefuseWhatNeedsTheSitter(MethodRequest request)
    {
        string? field = request.Choice<PortraitColors>(Colors) == PortraitColors.Photo ? Colors.Name
            : request.OptionalFile(TargetSegments) is not null ? TargetSegments.Name
            : request.WantsOutput(SegmentsOutput) ? Outputs.Name
            : null;
        if (field is not null)
        {
            throw new BadInputException(field, "the target's colours and segments play no part in full mode; use face or person mode");
        }
    }

    private static void Refuse(MethodRequest request, bool condition, string cause, params OptionSpec[] options)
    {
        if (condition && Array.Find(options, request.IsGiven) is { } idle)
        {
            throw new BadInputException(idle.Name, cause);
        }
    }

    private static Work PreparePhoto(MethodRequest request, InputReader reader, LandmarkReader landmarks, PortraitOptions options)
    {
        string format = request.StillFormat();
        RequireRoom(request, reader, reader.Measure(request.File(Target)), copies: 2, frames: 1);
        Image[] pictures = reader.Images([request.File(Style), request.File(Target)]);
        Image photo = pictures[1];
        Image? styleSegments = reader.Segments(request.OptionalFile(StyleSegments));
        Image? given = reader.Segments(request.OptionalFile(TargetSegments));

        using StageClock.Scope detecting = reader.Clock.Enter(Stage.Synthesis);
        var everyone = new FaceDetectorOptions { MaxFaces = Faces.Maximum, SmallestFace = SmallestFaceInPhotos };
        FaceLandmarks[][] found = reader.Together(
            () => landmarks.Faces(Style, pictures[0], StyleLandmarks, OneFace),
            () => landmarks.Faces(Target, photo, TargetLandmarks, everyone));
        var example = new PortraitExample(request, pictures[0], found[0][0], styleSegments);
        FaceLandmarks[] faces = request.OptionalFile(TargetLandmarks) is null ? Choose(request, found[1], options.Mode) : found[1];
        return new(context =>
        {
            PortraitPainter painter = example.Painter(options with { MaxFaces = faces.Length }, context.Compute, share: 0.5);
            Image result = photo.Clone();
            Image? segments = request.WantsOutput(SegmentsOutput) ? new(photo.Width, photo.Height) : null;
            painter.PaintInPlace(result, faces, given, segments);
            context.AddImage(RunContext.Result, result, format);
            if (request.WantsOutput(LandmarksOutput))
            {
                File.WriteAllText(context.AddOutput(LandmarksOutput, "txt"), string.Join<FaceLandmarks>('\n', faces));
            }

            if (segments is not null)
            {
                context.AddImage(SegmentsOutput, segments);
            }

            example.Finish(context, painter);
        });
    }

    /// <summary>The faces to paint, of those found. Where the background is replaced, passers-by go with it.</summary>
    private static FaceLandmarks[] Choose(MethodRequest request, FaceLandmarks[] found, PortraitMode mode)
    {
        if (request.Optional(Faces) is { } most)
        {
            return found[..Math.Min(most, found.Length)];
        }

        request.Settle(Faces, Faces.Maximum);
        FaceLandmarks[] sitters =
            Array.FindAll(found, face => mode == PortraitMode.Face || face.EyeDistance * BystanderRatio > found[0].EyeDistance);
        if (sitters.Length < found.Length)
        {
            request.Warn(
                "faces_left_out", Target.Name,
                $"Of {found.Length} faces, the smallest {found.Length - sitters.Length} were taken for the background. "
                + $"Set {Faces.Name} to paint them.");
        }

        return sitters;
    }

    private static Work PrepareClip(MethodRequest request, InputReader reader, LandmarkReader landmarks, PortraitOptions options)
    {
        if ((request.OptionalFile(TargetLandmarks) ?? request.OptionalFile(TargetSegments)) is { } misplaced)
        {
            throw InputReader.Refusal(misplaced, "applies only to a photo; in a clip the people are tracked");
        }

        options = options with { MaxFaces = request.Optional(Faces) ?? UsualFacesInClips };
        request.Settle(Faces, options.MaxFaces);
        Clip clip = reader.Clip(request.File(Target), request);
        string format = request.ClipFormat(clip);
        RequireRoom(request, reader, clip.Size, copies: 16, clip.FrameCount);
        Image painting = reader.Picture(request.File(Style));
        Image? styleSegments = reader.Segments(request.OptionalFile(StyleSegments));

        using StageClock.Scope detecting = reader.Clock.Enter(Stage.Synthesis);
        var example = new PortraitExample(request, painting, landmarks.Faces(Style, painting, StyleLandmarks, OneFace)[0], styleSegments);
        bool addsAlpha = options.Mode != PortraitMode.Face && !example.Painting.IsOpaqueRgba();
        return new(context =>
        {
            using FrameInput frames = context.ReadFrames(request.File(Target), clip);
            using FrameOutput output =
                context.AddClip(RunContext.Result, format, clip.Layout with { HasAlpha = clip.Layout.HasAlpha || addsAlpha });
            using TextWriter log = request.WantsOutput(LandmarksOutput)
                ? File.CreateText(context.AddOutput(LandmarksOutput, "txt"))
                : TextWriter.Null;
            using FrameOutput? segmentsOutput =
                request.WantsOutput(SegmentsOutput) ? context.AddClip(SegmentsOutput, "zip", clip.Layout) : null;
            PortraitPainter painter = example.Painter(options, context.Compute, share: 0);
            var tracker = new FaceTracker(FaceModel.Default, new() { MaxFaces = options.MaxFaces }) { SearchesEveryFrame = true };
            var frame = new Image(clip.Size.Width, clip.Size.Height);
            Image? segments = segmentsOutput is null ? null : new(frame.Width, frame.Height);
            for (int number = 0; frames.Read(frame); number++)
            {
                ReadOnlySpan<FaceLandmarks> faces = tracker.Track(PortraitPainter.FrameOf(frame));
                painter.PaintInPlace(frame, faces, null, segments);
                output.Write(frame);
                segmentsOutput?.Write(segments!);
                if (log != TextWriter.Null)
                {
                    log.Write($"# frame {number}\n{string.Join<FaceLandmarks>('\n', faces.ToArray())}");
                }

                context.Compute.Report((number + 1.0) / clip.FrameCount);
            }

            output.Finish();
            segmentsOutput?.Finish();
            example.Finish(context, painter);
        })
        {
            Frames = clip.FrameCount,
            IsLong = clip.FrameCount > (request.Quality == Quality.Best ? 10 : 60),
        };
    }

    private static void RequireRoom(MethodRequest request, InputReader reader, Size target, int copies, int frames)
    {
        Size size = reader.Measure(request.File(Style));
        foreach (var (input, side) in new[] { (Style, size.LongSide), (Target, target.LongSide) })
        {
            if (side > ushort.MaxValue)
            {
                throw InputReader.Refusal(request.File(input), $"has a side of {side} pixels, but no side may exceed {ushort.MaxValue}");
            }
        }

        long segments =
            reader.MeasureSegments(request, StyleSegments, Style, size) + reader.MeasureSegments(request, TargetSegments, Target, target);
        double perFrame = (request.Quality == Quality.Best ? 0.5 : 0.005) + (25e-9 * target.Area);
        reader.RequireTime(Target.Name, frames * perFrame * (request.Choice<PortraitMode>(Mode) == PortraitMode.Person ? 2 : 1));
        copies += request.WantsOutput(SegmentsOutput) ? 1 : 0;
        reader.RequireMemory(
            Target.Name, FixedMemory + (Image.Rgba * ((3 * (size.Area + segments)) + (copies * target.Area))),
            preparingBytes: DetectorMemory + ((size.Area + target.Area + segments) * InputReader.BytesPerDecodedPixel));
    }
}
