using System.IO.Compression;
using Likewise.Engine.Artistic;
using Likewise.Engine.Pixels;
using Likewise.Engine.Video;
using Likewise.Media.Video;
using Likewise.Media.Zips;
using Likewise.Methods.Files;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Video;
using static Likewise.Methods.Artistic.ArtisticFields;

namespace Likewise.Methods.Artistic;

internal sealed class ArtisticWork(JobPlan plan, MethodRequest request, InputReader reader) : Work
{
    /// <summary>The painting, and the target if it is a photo.</summary>
    private readonly Lazy<Image[]> _images = reader.Later(Stage.Decode, () => reader.Images(
        plan.Clips.ContainsKey(Target.Name) ? [request.File(Style)] : [request.File(Style), request.File(Target)]));

    private Image Painting => _images.Value[0];

    public static ArtisticOptions OptionsOf(MethodRequest request) => new()
    {
        LuminanceWeight = request.Get(LuminanceWeight),
        SaturationWeight = request.Get(SaturationWeight),
        EdgeWeight = request.Get(EdgeWeight),
        BlurWeight = request.Get(BlurWeight),
        HueWeight = request.Get(HueWeight),
        Coherence = request.Get(Coherence),
        Content = request.Get(Content),
        BrushScale = request.Optional(BrushScale),
        Colors = request.Choice<ArtisticColors>(Colors),
        Variant = request.Choice<ArtisticVariant>(Variant),
        Quality = request.Quality,
        Seed = request.Seed,
    };

    public override JobPlan Check()
    {
        if (Painting.IsInvisible())
        {
            throw InputReader.Refusal(request.File(Style), "is transparent all over, so it has no paint to copy");
        }

        return plan;
    }

    public override void Run(RunContext context)
    {
        if (reader.Reopen(request.File(Target), plan) is { } clip)
        {
            PaintClip(clip, context);
        }
        else
        {
            PaintPhoto(_images.Value[1], context);
        }
    }

    private void PaintPhoto(Image photo, RunContext context)
    {
        ArtisticResult result = ArtisticTransfer.Run(Painting, photo, OptionsOf(request), context.Compute);
        context.AddImage(RunContext.Result, result.Picture, request.Format!);
        if (request.WantsOutput(SaliencyOutput))
        {
            context.AddImage(SaliencyOutput, result.DrawSalientMap(context.Compute));
        }

        if (request.WantsOutput(LayoutOutput))
        {
            context.AddImage(LayoutOutput, result.DrawPatchLayout());
        }
    }

    private void PaintClip(Clip clip, RunContext context)
    {
        Stretch stretch = request.Stretch(clip);
        using FrameCursors ahead = Open(), behind = Open();
        using FileStream scratch = File.Create(Path.Combine(context.Folder, "spill"), 0, FileOptions.DeleteOnClose);
        using FrameOutput output = context.AddClip(RunContext.Result, request.Format!, clip.Layout.Cut(stretch.First, stretch.Count));
        using ZipArchive? keys = request.WantsOutput(KeysOutput)
            ? ZipFile.Open(context.AddOutput(KeysOutput, "zip"), ZipArchiveMode.Create)
            : null;
        var names = new FrameNames(clip);
        int number = stretch.First;
        var transfer = new ClipTransfer(Source(ahead), Source(behind), clip.Size, stretch.Count);
        foreach (PaintedFrame frame in transfer.Paint(Painting, OptionsOf(request), scratch, context.Compute))
        {
            output.Write(frame.Picture);
            if (frame.IsKey && keys is not null)
            {
                context.Encode(() => keys.AddPng($"{names.KeyName(number)}.png", frame.Picture, context.Compute));
            }

            number++;
        }

        output.Finish();

        FrameCursors Open() => FrameCursors.Of(context, request.File(Target), clip, stretch.End);

        FrameSource Source(FrameCursors cursors) =>
            (first, count) => cursors.Read(stretch.First + first, count).Select(picture => new ClipFrame(picture));
    }
}
