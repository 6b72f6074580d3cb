using System.IO.Compression;
using Likewise.Engine.Artistic;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video;
using Likewise.Media.Video;
using Likewise.Media.Zips;
using Likewise.Methods.Files;
using Likewise.Methods.Masks;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Video;
using static Likewise.Methods.Artistic.ArtisticFields;

namespace Likewise.Methods.Artistic;

internal sealed class ArtisticWork : Work
{
    private readonly JobPlan _plan;
    private readonly MethodRequest _request;
    private readonly Clip? _clip;

    /// <summary>The painting, and the target if it is a photo.</summary>
    private readonly Lazy<Image[]> _images;

    private readonly Lazy<Layers> _layers;
    private readonly Lazy<ClipFrame> _photo;

    public ArtisticWork(JobPlan plan, MethodRequest request, InputReader reader)
    {
        (_plan, _request, _clip) = (plan, request, reader.Reopen(request.File(Target), plan));
        _images = reader.Later(
            Stage.Decode, () => reader.Images(_clip is null ? [request.File(Style), request.File(Target)] : [request.File(Style)]));
        _layers = reader.Later(Stage.Decode, () => new Layers(request, reader, plan, _clip?.Size ?? _images.Value[1].Size));
        _photo = new(() => _layers.Value.On(_images.Value[1]));
    }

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
            throw InputReader.Refusal(_request.File(Style), "is transparent all over, so it has no paint to copy");
        }

        if (_request.OptionalFile(LayerFields.Under) is { } under && PaintsAllOver())
        {
            throw InputReader.Refusal(under, $"would not show, as the paint covers everything; give a {LayerFields.Mask.Name}");
        }

        if (_clip is null)
        {
            // Finding a photo's mask refuses an empty one.
            _ = _photo.Value;
        }
        else
        {
            _layers.Value.Check(_request.File(Target), _clip);
        }

        return _plan;
    }

    public override void Run(RunContext context)
    {
        if (_clip is { } clip)
        {
            PaintClip(clip, context);
        }
        else
        {
            PaintPhoto(_photo.Value, context);
        }
    }

    /// <summary>Without any layers, the paint keeps its own transparency.</summary>
    private static void Lay(Image paint, ClipFrame frame, Compute compute)
    {
        if (frame.Mask is not null || frame.Under is not null)
        {
            frame.Lay(paint, compute);
        }
    }

    private void PaintPhoto(ClipFrame photo, RunContext context)
    {
        ArtisticResult result = ArtisticTransfer.Run(Painting, photo.Picture, OptionsOf(_request), context.Compute);
        Lay(result.Picture, photo, context.Compute);
        context.AddImage(RunContext.Result, result.Picture, _request.Format!);
        if (_request.WantsOutput(SaliencyOutput))
        {
            context.AddImage(SaliencyOutput, result.DrawSalientMap(context.Compute));
        }

        if (_request.WantsOutput(LayoutOutput))
        {
            context.AddImage(LayoutOutput, result.DrawPatchLayout());
        }
    }

    private void PaintClip(Clip clip, RunContext context)
    {
        Stretch stretch = _request.Stretch(clip);
        using FrameCursors ahead = Open(), behind = Open();
        using FileStream scratch = File.Create(Path.Combine(context.Folder, "spill"), 0, FileOptions.DeleteOnClose);
        using FrameOutput output = context.AddClip(RunContext.Result, _request.Format!, clip.Layout.Cut(stretch.First, stretch.Count));
        using ZipArchive? keys = _request.WantsOutput(KeysOutput)
            ? ZipFile.Open(context.AddOutput(KeysOutput, "zip"), ZipArchiveMode.Create)
            : null;
        using LayeredFrames layers = _layers.Value.Open(clip, context);
        var names = new FrameNames(clip);
        int number = stretch.First;
        var transfer = new ClipTransfer(Source(ahead), Source(behind), clip.Size, stretch.Count);
        foreach (PaintedFrame frame in transfer.Paint(Painting, OptionsOf(_request), scratch, context.Compute))
        {
            if (frame.IsKey && keys is not null)
            {
                context.Encode(() => keys.AddPng($"{names.KeyName(number)}.png", frame.Picture, context.Compute));
            }

            Lay(frame.Picture, layers.Add([new(frame.Footage)], number++).Single(), context.Compute);
            output.Write(frame.Picture);
        }

        output.Finish();

        FrameCursors Open() => FrameCursors.Of(context, _request.File(Target), clip, stretch.End);

        FrameSource Source(FrameCursors cursors) =>
            (first, count) => cursors.Read(stretch.First + first, count).Select(picture => new ClipFrame(picture));
    }

    private bool PaintsAllOver()
    {
        bool hasMask = _request.OptionalFile(LayerFields.Mask) is not null || _request.Word(LayerFields.Mask) is not null;
        return !hasMask && _clip?.Layout.HasAlpha != true && Array.TrueForAll(_images.Value, picture => picture.IsOpaqueRgba());
    }
}
