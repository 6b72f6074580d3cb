using Likewise.Engine.Artistic;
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
using Likewise.Methods.Video;
using static Likewise.Methods.Artistic.ArtisticFields;

namespace Likewise.Methods.Artistic;

internal sealed class ArtisticClipWork(JobPlan plan, MethodRequest request, InputReader reader, Clip clip)
    : ClipWork(request, request.Stretch(clip))
{
    private const string ColorsFile = "colors";

    /// <summary>To read the frames that the clip's colours are measured on, in frames that are painted.</summary>
    private const double SamplingEffort = 100;

    private readonly Lazy<Image> _painting = reader.Later(Stage.Decode, () => reader.Images([request.File(Style)])[0]);
    private readonly Lazy<Layers> _layers = reader.Later(Stage.Decode, () => new Layers(request, reader, plan, clip.Size));

    protected override ClipLayout Layout => clip.Layout.Cut(Shown.First, Shown.Count);

    protected override List<ClipPart> Parts => PartsOf(Shown);

    /// <summary>Several takes share the clip's colours, which a first part measures.</summary>
    public static List<ClipPart> PartsOf(Stretch shown)
    {
        List<ClipPart> takes = Takes.PartsOf(shown);
        return takes.Count == 1 ? takes : [new([], SamplingEffort) { Scouted = shown }, .. takes.Select(take => take with { Needs = [0] })];
    }

    public override JobPlan Check()
    {
        ArtisticWork.CheckPaint(Request, _painting.Value, isTargetOpaque: () => !clip.Layout.HasAlpha);
        _layers.Value.Check(Request.File(Target), clip);
        return plan;
    }

    protected override void Scout(Stretch frames, RunContext context)
    {
        var file = new OutputFile(ColorsFile, Path.Combine(context.Folder, ColorsFile));
        File.WriteAllBytes(file.Path, SampleColors(context).Pixels);
        context.Add(file);
    }

    protected override IEnumerable<ResultFrame> Paint(Stretch frames, RunContext context, Compute compute)
    {
        ColorSamples? colors = Shown.Count > Takes.Longest ? SampleColors(context) : null;
        return Takes.Paint(
            Shown, frames, clip.Size, (take, leadIn, step) => PaintTake(take, leadIn, colors, context, step), context, compute);
    }

    protected override void Report(List<MadeSegment> segments, RunContext context)
    {
        if (Request.WantsOutput(KeysOutput))
        {
            MadeSegment.AddAsides(KeysOutput, segments, context);
        }
    }

    private ColorSamples SampleColors(RunContext context)
    {
        var samples = new ColorSamples(Shown.Count);
        if (context.Given?.FirstOrDefault(file => file.Name == ColorsFile) is { } given)
        {
            File.ReadAllBytes(given.Path).CopyTo(samples.Pixels, 0);
            return samples;
        }

        using var frames = FrameCursors.Of(context, Request.File(Target), clip, Shown.End);
        foreach (int number in samples.Frames)
        {
            samples.Add(frames.Read(Shown.First + number, 1).Single(), number);
        }

        return samples;
    }

    private IEnumerable<ResultFrame> PaintTake(Stretch take, int leadIn, ColorSamples? colors, RunContext context, Compute compute)
    {
        using FrameCursors ahead = Open(), behind = Open();
        using FileStream scratch = context.NewSpill(), reel = context.NewSpill();

        // The survey, the keys and the painting each have a decoder, and none waits for its start.
        Array.ForEach([ahead, ahead, behind], cursors => cursors.Expect(take.First));
        using LayeredFrames layers = _layers.Value.Open(clip, context);
        var names = new FrameNames(clip);
        int number = take.First;
        var transfer = new ClipTransfer(Source(ahead), Source(behind), clip.Size, take.Count) { LeadIn = leadIn, Colors = colors };
        foreach (PaintedFrame frame in transfer.Paint(_painting.Value, ArtisticWork.OptionsOf(Request), scratch, reel, compute))
        {
            (string, Image)? key = frame.IsKey && Request.WantsOutput(KeysOutput)
                ? ($"{names.KeyName(number)}.png", frame.Picture.Clone())
                : null;
            ArtisticWork.Lay(frame.Picture, layers.Add([new(frame.Footage)], number++).Single(), compute);
            yield return new(frame.Picture) { Aside = key };
        }

        FrameCursors Open() => FrameCursors.Of(context, Request.File(Target), clip, take.End);

        FrameSource Source(FrameCursors cursors) =>
            (first, count) => cursors.Read(take.First + first, count).Select(picture => new ClipFrame(picture));
    }
}
