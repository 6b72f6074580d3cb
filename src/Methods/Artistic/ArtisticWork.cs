using Likewise.Engine.Artistic;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Masks;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using static Likewise.Methods.Artistic.ArtisticFields;

namespace Likewise.Methods.Artistic;

/// <summary>The work on a photo, and what that on a clip shares with it.</summary>
internal sealed class ArtisticWork : Work
{
    private readonly JobPlan _plan;
    private readonly MethodRequest _request;

    /// <summary>The painting and the photo.</summary>
    private readonly Lazy<Image[]> _images;

    private readonly Lazy<ClipFrame> _photo;

    public ArtisticWork(JobPlan plan, MethodRequest request, InputReader reader)
    {
        (_plan, _request) = (plan, request);
        _images = reader.Later(Stage.Decode, () => reader.ExampleAndPhoto([request.File(Style)], request.File(Target)));
        _photo = reader.Later(Stage.Decode, () => new Layers(request, reader, plan, _images.Value[1].Size).On(_images.Value[1]));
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

    /// <summary>Refuses a painting without paint, and something under paint that covers it all.</summary>
    public static void CheckPaint(MethodRequest request, Image painting, Func<bool> isTargetOpaque)
    {
        if (painting.IsInvisible())
        {
            throw InputReader.Refusal(request.File(Style), "is transparent all over, so it has no paint to copy");
        }

        bool hasMask = request.OptionalFile(LayerFields.Mask) is not null || request.Word(LayerFields.Mask) is not null;
        if (request.OptionalFile(LayerFields.Under) is { } under && !hasMask && painting.IsOpaqueRgba() && isTargetOpaque())
        {
            throw InputReader.Refusal(under, $"would not show, as the paint covers everything; give a {LayerFields.Mask.Name}");
        }
    }

    /// <summary>Without any layers, the paint keeps its own transparency.</summary>
    public static void Lay(Image paint, ClipFrame frame, Compute compute)
    {
        if (frame.Mask is not null || frame.Under is not null)
        {
            frame.Lay(paint, compute);
        }
    }

    public override JobPlan Check()
    {
        CheckPaint(_request, Painting, () => _images.Value[1].IsOpaqueRgba());

        // Finding the mask refuses an empty one.
        _ = _photo.Value;
        return _plan;
    }

    public override void Run(RunContext context)
    {
        ClipFrame photo = _photo.Value;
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
}
