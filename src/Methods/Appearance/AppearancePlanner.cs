using Likewise.Contracts;
using Likewise.Engine;
using Likewise.Engine.Appearance;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Methods.Files;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using static Likewise.Methods.Appearance.AppearanceFields;

namespace Likewise.Methods.Appearance;

internal static class AppearancePlanner
{
    private const int Smallest = AppearanceTransfer.SmallestSide;
    private const double SecondsPerPixel = 0.6e-6, SecondsToAlign = 0.1;
    private const long BytesPerTargetPixel = 48, BytesPerExamplePixel = 64, BytesPerAlignedPixel = 8, FixedBytes = 150 << 20;

    public static JobPlan Plan(MethodRequest request, InputReader reader)
    {
        if (request.Options[Presets.Field] is not null)
        {
            // A preset is drawn pixel on pixel, and has no texture whose size would have to suit the target.
            request.Settle(Align, request.IsGiven(Align) && request.Get(Align));
            request.Settle(ExampleScale, request.Optional(ExampleScale) ?? 1.0);
        }

        request.SettleStillFormat();
        StillHeader source = Measure(request.File(Source), reader), style = Measure(request.File(Style), reader);
        StillHeader target = Measure(request.File(Target), reader);
        RequirePair(request, source.Size, style.Size);
        Size example = SettleExampleSize(request, source.Size, target.Size);
        Cost check = source.Decoding + style.Decoding + target.Decoding + new Cost(SecondsToAlign, BytesPerAlignedPixel * source.Size.Area)
            + reader.MeasureAligned(request.OptionalFile(SourceMask), "the source", source.Size)
            + reader.MeasureAligned(request.OptionalFile(TargetMask), "the target", target.Size)
            + reader.MeasureAligned(request.OptionalFile(Mask), "the target", target.Size);
        var transfer = new Cost(
            SecondsPerPixel * (target.Size.Area + example.Area) * (request.Quality == Quality.Best ? 2 : 1),
            FixedBytes + (target.Size.Area * BytesPerTargetPixel) + (example.Area * BytesPerExamplePixel));
        return new(new Estimate(Target.Name, check + transfer, check));
    }

    private static StillHeader Measure(FormFile file, InputReader reader)
    {
        StillHeader header = reader.Inspect(file);
        if (header.Size.ShortSide < Smallest || header.Size.LongSide > FeatureMap.MaxSide)
        {
            throw InputReader.Refusal(file, $"is {header.Size}, but each side must be from {Smallest} to {FeatureMap.MaxSide} pixels");
        }

        return header;
    }

    private static void RequirePair(MethodRequest request, Size source, Size style)
    {
        if (!request.Get(Align))
        {
            InputReader.RequireShape(request.File(Style), style, "the source", source);
        }
        else if (!ScenePair.CanAlign(source, style))
        {
            throw InputReader.Refusal(
                request.File(Style), $"is {style}, too far from the shape of the source, which is {source}, to be aligned with it");
        }
    }

    private static Size SettleExampleSize(MethodRequest request, Size source, Size target)
    {
        double scale = request.Optional(ExampleScale) ?? AppearanceTransfer.ExampleScaleFor(source, target);
        request.Settle(ExampleScale, scale);
        Size example = source.Scaled(scale);

        // Alignment may enlarge the style somewhat beyond the source.
        const int Largest = FeatureMap.MaxSide / 2;
        if (example.ShortSide < Smallest || example.LongSide > Largest)
        {
            throw new BadInputException(
                ExampleScale.Name, $"makes the source {example}, but each side must be from {Smallest} to {Largest} pixels");
        }

        return example;
    }
}
