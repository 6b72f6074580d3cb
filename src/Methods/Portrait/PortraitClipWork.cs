using Likewise.Engine.Pixels;
using Likewise.Engine.Portrait;
using Likewise.Engine.Threads;
using Likewise.Media.Video;
using Likewise.Methods.Clips;
using Likewise.Methods.Files;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.StyleBlit;
using static Likewise.Methods.Portrait.PortraitFields;

namespace Likewise.Methods.Portrait;

/// <summary>A frame's note is empty if it has no face. It has any landmarks that are wanted, with a bar for each line's end.</summary>
internal sealed class PortraitClipWork(JobPlan plan, MethodRequest request, InputReader reader, Clip clip)
    : ClipWork(request, new(0, clip.FrameCount))
{
    private const string HasFace = "+";

    private readonly Lazy<PortraitExample> _example = reader.Later(Stage.Decode, () => PortraitExample.Read(request, reader));
    private PortraitPainter? _painter;

    protected override ClipLayout Layout => clip.Layout with
    {
        HasAlpha = clip.Layout.HasAlpha || Options.Background == PortraitBackground.Transparent
            || (Options.Mode != PortraitMode.Face && !_example.Value.Painting.IsOpaqueRgba()),
    };

    protected override List<ClipPart> Parts => Takes.PartsOf(Shown);

    private PortraitOptions Options => PortraitSettings.Of(Request) with { MaxFaces = Request.Get(Faces) };

    public override JobPlan Check()
    {
        _ = _example.Value;
        return plan;
    }

    protected override IEnumerable<ResultFrame> Paint(Stretch frames, RunContext context, Compute compute) =>
        Takes.Paint(Shown, frames, clip.Size, (take, _, step) => PaintTake(take, context, step), context, compute);

    protected override void Report(List<MadeSegment> segments, RunContext context)
    {
        string[] notes = [.. segments.SelectMany(segment => segment.Notes)];
        var lost = new LostFrames();
        Array.ForEach(notes, note => lost.Add(hasFace: note.Length > 0));
        lost.Report(Request, Options.Mode);
        if (Request.WantsOutput(LandmarksOutput))
        {
            File.WriteAllText(
                context.AddOutput(LandmarksOutput, "txt"),
                string.Concat(notes.Select((note, i) => $"# frame {i}\n{note.Replace('|', '\n')}")));
        }

        if (Request.WantsOutput(SegmentsOutput))
        {
            MadeSegment.AddAsides(SegmentsOutput, segments, context);
        }

        _example.Value.Finish(context, _painter ?? NewPainter(context.Compute));
    }

    private PortraitPainter NewPainter(Compute compute) => _example.Value.Painter(Options, [], compute with { Progress = null }, share: 0);

    private IEnumerable<ResultFrame> PaintTake(Stretch take, RunContext context, Compute compute)
    {
        using FrameInput frames = context.ReadFrames(Request.File(Target), clip, take.First, take.Count);
        PortraitPainter painter = _painter = NewPainter(compute);
        var tracker = new FaceTracker(FaceModel.Default, new() { MaxFaces = Options.MaxFaces }) { SearchesEveryFrame = true };
        var frame = new Image(clip.Size.Width, clip.Size.Height);
        Image? segments = Request.WantsOutput(SegmentsOutput) ? new(frame.Width, frame.Height) : null;
        string[] names = segments is null ? [] : clip.Layout.PngNames();
        for (int i = 0; frames.Read(frame); i++)
        {
            ReadOnlySpan<FaceLandmarks> faces = tracker.Track(PortraitPainter.FrameOf(frame));
            painter.PaintInPlace(frame, faces, null, segments);
            compute.Report((i + 1.0) / take.Count);
            yield return new(frame, NoteOf(faces)) { Aside = segments is null ? null : (names[take.First + i], segments) };
        }
    }

    private string NoteOf(ReadOnlySpan<FaceLandmarks> faces)
    {
        if (Request.WantsOutput(LandmarksOutput))
        {
            return string.Join<FaceLandmarks>('\n', faces.ToArray()).Replace('\n', '|');
        }

        return faces.IsEmpty ? "" : HasFace;
    }
}
