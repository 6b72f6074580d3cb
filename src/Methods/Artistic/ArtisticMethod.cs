using Likewise.Contracts;
using Likewise.Engine;
using Likewise.Engine.Artistic;
using Likewise.Engine.Imaging;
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

    public override string Summary => "Repaints a photo with the strokes of one painting, without any guides.";

    public override IReadOnlyList<InputSpec> Inputs { get; } = [Style, Target];

    public override IReadOnlyList<OptionSpec> Options { get; } =
    [
        Content, BrushScale, Colors, Variant, Coherence, LuminanceWeight, SaturationWeight, EdgeWeight, BlurWeight, HueWeight,
        CommonOptions.Quality, CommonOptions.Seed, CommonOptions.ImageFormat, Outputs,
    ];

    public override void WarmUp() => ArtisticTransfer.WarmUp();

    public override Work Prepare(MethodRequest request, InputReader reader)
    {
        ArtisticOptions options = ReadOptions(request) with { BrushScale = CheckSizes(request, reader) };
        Image[] images = reader.Images([request.File(Style), request.File(Target)]);
        Image painting = images[0], photo = images[1];
        if (painting.IsInvisible())
        {
            throw InputReader.Refusal(request.File(Style), "is transparent all over, so it has no paint to copy");
        }

        bool isSlow = options.Quality == Quality.Best || options.Variant == ArtisticVariant.Pixel;
        return new(context =>
        {
            ArtisticResult result = ArtisticTransfer.Run(painting, photo, options, context.Compute);
            context.AddImage(RunContext.Result, result.Picture, request.Format!);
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
    private static double CheckSizes(MethodRequest request, InputReader reader)
    {
        Size Measure(InputSpec input) => InputReader.RequireSearchable(request.File(input), reader.Measure(request.File(input)), Patch);

        Size painting = Measure(Style), photo = Measure(Target);
        double scale = request.Optional(BrushScale) ?? ArtisticTransfer.BrushScaleFor(painting, photo);
        request.Settle(BrushScale, scale);
        var (name, side) = scale < 1 ? ("painting", painting.ShortSide * scale) : ("photo", photo.ShortSide / scale);
        if (Math.Round(side) < Patch)
        {
            throw new BadInputException(
                BrushScale.Name, $"leaves the {name} {side:0} pixels across, smaller than one {Patch}x{Patch} patch");
        }

        long extra = request.Quality == Quality.Best ? BytesPerRefinedPixel : 0;
        reader.RequireTime(Target.Name, SecondsPerPixel * photo.Area);
        reader.RequireMemory(
            Target.Name, (photo.Area * (BytesPerPhotoPixel + extra)) + (painting.Area * (BytesPerPaintingPixel + extra)),
            preparingBytes: (photo.Area + painting.Area) * InputReader.BytesPerDecodedPixel);
        return scale;
    }
}
