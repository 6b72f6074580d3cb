using Likewise.Contracts;
using Likewise.Engine;
using Likewise.Engine.Imaging;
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

    /// <summary>The face model, a prepared style at its largest, and the canvases.</summary>
    private const long FixedMemory = 300 << 20;

    private static readonly FaceDetectorOptions OneFace = new() { MaxFaces = 1 };

    public override string Name => MethodName;

    public override string Summary => "Paints the faces of a photo or a clip as one painted portrait is painted.";

    public override IReadOnlyList<InputSpec> Inputs { get; } = [Style, StyleLandmarks, Target, TargetLandmarks];

    public override IReadOnlyList<OptionSpec> Options { get; } =
    [
        CommonOptions.Preset(MethodName), Mode, Identity, Faces, CommonOptions.Quality, CommonOptions.Seed,
        Threshold, Growth, BoxSize, VoteRadius, ClipOptions.Fps, ClipOptions.StillOrClipFormat, Outputs,
    ];

    internal FaceModelSource Models { get; init; } = new();

    public override Work Prepare(MethodRequest request, InputReader reader)
    {
        PortraitOptions options = ReadOptions(request);
        var landmarks = new LandmarkReader(request, reader, Models);
        return reader.IsClip(request.File(Target))
            ? PrepareClip(request, reader, landmarks, options)
            : PreparePhoto(request, reader, landmarks, options);
    }

    private static PortraitOptions ReadOptions(MethodRequest request)
    {
        Refuse(request, request.Quality == Quality.Best, "applies to chunks, and the best quality uses the patch search",
            Threshold, Growth, BoxSize, VoteRadius);
        Refuse(request, request.Choice<ChunkGrowth>(Growth) != ChunkGrowth.Box, "applies only when growth is box", BoxSize);
        Refuse(
            request, request.OptionalFile(TargetLandmarks) is not null,
                $"cannot apply, since {TargetLandmarks.Name} gives the faces", Faces);
        int voteRadius = request.Optional(VoteRadius) ?? (request.Quality == Quality.Draft ? 0 : 1);
        if (request.Quality != Quality.Best)
        {
            request.Settle(VoteRadius, voteRadius);
        }

        return new()
        {
            Mode = request.Choice<PortraitMode>(Mode),
            MaxFaces = request.Get(Faces),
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
        RequireRoom(request, reader, reader.Measure(request.File(Target)), copies: 2);
        if (request.OptionalFile(StyleLandmarks) is null || request.OptionalFile(TargetLandmarks) is null)
        {
            landmarks.LoadModelAhead();
        }

        Image[] pictures = reader.Images([request.File(Style), request.File(Target)]);
        Image photo = pictures[1];

        using StageClock.Scope detecting = reader.Clock.Enter(Stage.Synthesis);
        FaceLandmarks[][] found = reader.Together(
            () => landmarks.Faces(Style, pictures[0], StyleLandmarks, OneFace),
            () => landmarks.Faces(Target, photo, TargetLandmarks, new() { MaxFaces = Faces.Maximum, SmallestFace = 0.07f }));
        var example = new Example(pictures[0], found[0][0]);
        FaceLandmarks[] faces = request.OptionalFile(TargetLandmarks) is null ? [.. found[1].Take(options.MaxFaces)] : found[1];
        return new(context =>
        {
            PortraitStyle style = example.Prepare(request, context.Compute.Step(0, 0.5));
            Image result = photo.Clone();
            var painter = new PortraitPainter(style, options with { MaxFaces = faces.Length }, request.Quality, context.Compute);
            painter.PaintInPlace(result, faces);
            context.AddImage(RunContext.Result, result, format);
            if (request.WantsOutput(LandmarksOutput))
            {
                File.WriteAllText(context.AddOutput(LandmarksOutput, "txt"), string.Join<FaceLandmarks>('\n', faces));
            }

            example.AddOutputs(request, context, style);
        });
    }

    private static Work PrepareClip(MethodRequest request, InputReader reader, LandmarkReader landmarks, PortraitOptions options)
    {
        if (request.OptionalFile(TargetLandmarks) is { } misplaced)
        {
            throw InputReader.Refusal(misplaced, "applies only to a photo; in a clip the faces are tracked");
        }

        landmarks.LoadModelAhead();
        Clip clip = reader.Clip(request.File(Target), request);
        string format = request.ClipFormat(clip);
        FaceModel model = landmarks.Model(Target, $"send a photo with {TargetLandmarks.Name}");
        RequireRoom(request, reader, clip.Size, copies: 16);
        Image painting = reader.Picture(request.File(Style));

        using StageClock.Scope detecting = reader.Clock.Enter(Stage.Synthesis);
        var example = new Example(painting, landmarks.Faces(Style, painting, StyleLandmarks, OneFace)[0]);
        bool addsAlpha = options.Mode == PortraitMode.Full && !example.Painting.IsOpaqueRgba();
        return new(context =>
        {
            using FrameInput frames = context.ReadFrames(request.File(Target), clip);
            using FrameOutput output =
                context.AddClip(RunContext.Result, format, clip.Layout with { HasAlpha = clip.Layout.HasAlpha || addsAlpha });
            using TextWriter log = request.WantsOutput(LandmarksOutput)
                ? File.CreateText(context.AddOutput(LandmarksOutput, "txt"))
                : TextWriter.Null;
            PortraitStyle style = example.Prepare(request, context.Compute.Step(0, 0));
            var painter = new PortraitPainter(style, options, request.Quality, context.Compute);
            var tracker = new FaceTracker(model, new() { MaxFaces = options.MaxFaces }) { SearchesEveryFrame = true };
            var frame = new Image(clip.Size.Width, clip.Size.Height);
            for (int number = 0; frames.Read(frame); number++)
            {
                ReadOnlySpan<FaceLandmarks> faces = tracker.Track(PortraitPainter.FrameOf(frame));
                painter.PaintInPlace(frame, faces);
                output.Write(frame);
                if (log != TextWriter.Null)
                {
                    log.Write($"# frame {number}\n{string.Join<FaceLandmarks>('\n', faces.ToArray())}");
                }

                context.Compute.Report((number + 1.0) / clip.FrameCount);
            }

            output.Finish();
            example.AddOutputs(request, context, style);
        })
        {
            Frames = clip.FrameCount,
            IsLong = clip.FrameCount > (request.Quality == Quality.Best ? 10 : 60),
        };
    }

    private static void RequireRoom(MethodRequest request, InputReader reader, Size target, int copies)
    {
        Size size = reader.Measure(request.File(Style));
        foreach (var (input, side) in new[] { (Style, size.LongSide), (Target, target.LongSide) })
        {
            if (side > ushort.MaxValue)
            {
                throw InputReader.Refusal(request.File(input), $"has a side of {side} pixels, but no side may exceed {ushort.MaxValue}");
            }
        }

        reader.RequireMemory(Target.Name, FixedMemory + (Image.Rgba * ((3 * size.Area) + (copies * target.Area))));
    }

    private sealed record Example(Image Painting, FaceLandmarks Face)
    {
        public PortraitStyle Prepare(MethodRequest request, Compute compute)
        {
            compute.Report(0);
            PortraitStyle style = PortraitStyle.Create(PortraitPainter.FrameOf(Painting), Face, (float)request.Get(Identity));
            compute.Report(1);
            return style;
        }

        public void AddOutputs(MethodRequest request, RunContext context, PortraitStyle style)
        {
            if (request.WantsOutput(StyleLandmarksOutput))
            {
                File.WriteAllText(context.AddOutput(StyleLandmarksOutput, "txt"), Face.ToString());
            }

            if (request.WantsOutput(StyleFileOutput))
            {
                using FileStream file = File.Create(context.AddOutput(StyleFileOutput, "lwstyle"));
                style.Save(file);
            }
        }
    }
}
