using Likewise.Contracts;
using Likewise.Engine;
using Likewise.Engine.Artistic;
using Likewise.Engine.Pixels;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using static Likewise.Methods.Artistic.ArtisticFields;

namespace Likewise.Methods.Artistic;

public sealed class ArtisticMethod : Method
{
    private const int Patch = ArtisticTransfer.SmallestSide;
    private const long LongPixels = 6_000_000;
    private const double SecondsPerPixel = 0.5e-6;
    private const long BytesPerPhotoPixel = 40, BytesPerPaintingPixel = 16, BytesPerRefinedPixel = 80;

    public override string Name => "artistic";

    public override string Summary => "Repaints a photo or a clip with the strokes of one painting, without any guides.";

    public override IReadOnlyList<InputSpec> Inputs { get; } = [Style, Target];

    public override IReadOnlyList<OptionSpec> Options { get; } =
    [
        Content, BrushScale, Colors, Variant, Coherence, LuminanceWeight, SaturationWeight, EdgeWeight, BlurWeight, HueWeight,
        CommonOptions.Quality, CommonOptions.Seed, ClipOptions.Start, ClipOptions.End, ClipOptions.Fps, ClipOptions.StillOrClipFormat,
        Outputs,
    ];

    public override void WarmUp() => WarmUps.Artistic();

    public override Work Prepare(MethodRequest request, InputReader reader)
    {
        ArtisticOptions options = ReadOptions(request);
        ArtisticClip? clip = ArtisticClip.Of(request, reader);
        RefuseIdle(request, isClip: clip is not null);
        string format = clip?.Format ?? request.StillFormat();
        options = options with { BrushScale = CheckSizes(request, reader, clip) };
        Image[] images = reader.Images(clip is null ? [request.File(Style), request.File(Target)] : [request.File(Style)]);
        Image painting = images[0];
        if (painting.IsInvisible())
        {
            throw InputReader.Refusal(request.File(Style), "is transparent all over, so it has no paint to copy");
        }

        return clip?.ToWork(painting, options) ?? PaintPhoto(request, painting, images[1], options, format);
    }

    private static Work PaintPhoto(MethodRequest request, Image painting, Image photo, ArtisticOptions options, string format)
    {
        bool isSlow = options.Quality == Quality.Best || options.Variant == ArtisticVariant.Pixel;
        return new(context =>
        {
            ArtisticResult result = ArtisticTransfer.Run(painting, photo, options, context.Compute);
            context.AddImage(RunContext.Result, result.Picture, format);
            if (request.WantsOutput(SaliencyOutput))
            {
                context.AddImage(SaliencyOutput, result.DrawSalientMap(context.Compute));
            }

            if (request.WantsOutput(LayoutOutput))
            {
                context.AddImage(LayoutOutput, result.DrawPatchLayout());
            }
        })
        {
            IsLong = photo.Size.Area * (isSlow ? 3 : 1) > LongPixels,
        };
    }

    private static void RefuseIdle(MethodRequest request, bool isClip)
    {
        string kind = isClip ? "a photo" : "a clip";
        if (Array.Find<string>(isClip ? [SaliencyOutput, LayoutOutput] : [KeysOutput], request.WantsOutput) is { } output)
        {
            throw new BadInputException(Outputs.Name, $"{output} is given only for {kind}");
        }

        if (!isClip && Array.Find<OptionSpec>([ClipOptions.Start, ClipOptions.End], request.IsGiven) is { } option)
        {
            throw new BadInputException(option.Name, $"applies only to {kind}");
        }
    }

    private static ArtisticOptions ReadOptions(MethodRequest request)
    {
        var options = new ArtisticOptions
        {
            LuminanceWeight = request.Get(LuminanceWeight),
            SaturationWeight = request.Get(SaturationWeight),
            EdgeWeight = request.Get(EdgeWeight),
            BlurWeight = request.Get(BlurWeight),
            HueWeight = request.Get(HueWeight),
            Coherence = request.Get(Coherence),
            Content = request.Get(Content),
            Colors = request.Choice<ArtisticColors>(Colors),
            Variant = request.Choice<ArtisticVariant>(Variant),
            Quality = request.Quality,
            Seed = request.Seed,
        };
        if (options.TotalWeight == 0)
        {
            throw new BadInputException(LuminanceWeight.Name, "every feature weight is 0, so nothing is left to match; raise at least one");
        }

        return options.Variant == ArtisticVariant.Pixel && request.WantsOutput(LayoutOutput)
            ? throw new BadInputException(Outputs.Name, $"{LayoutOutput} shows patches, and the pixel variant has none")
            : options;
    }

    // Returns the brush scale, on which the painting's size depends.
    private static double CheckSizes(MethodRequest request, InputReader reader, ArtisticClip? clip)
    {
        Size painting = InputReader.RequireSearchable(request.File(Style), reader.Measure(request.File(Style)), Patch);
        Size photo = InputReader.RequireSearchable(request.File(Target), clip?.Clip.Size ?? reader.Measure(request.File(Target)), Patch);
        double scale = request.Optional(BrushScale) ?? ArtisticTransfer.BrushScaleFor(painting, photo);
        request.Settle(BrushScale, scale);
        var (name, side) = scale < 1 ? ("painting", painting.ShortSide * scale) : ("photo", photo.ShortSide / scale);
        if (Math.Round(side) < Patch)
        {
            throw new BadInputException(
                BrushScale.Name, $"leaves the {name} {side:0} pixels across, smaller than one {Patch}x{Patch} patch");
        }

        long extra = request.Quality == Quality.Best ? BytesPerRefinedPixel : 0;
        reader.RequireTime(Target.Name, clip?.Seconds(SecondsPerPixel * photo.Area) ?? (SecondsPerPixel * photo.Area));
        reader.RequireMemory(
            Target.Name,
            (photo.Area * (BytesPerPhotoPixel + extra)) + (painting.Area * (BytesPerPaintingPixel + extra)) + (clip?.Bytes ?? 0),
            preparingBytes: (photo.Area + painting.Area) * InputReader.BytesPerDecodedPixel);
        return scale;
    }
}
