using Likewise.Contracts;
using Likewise.Engine;
using Likewise.Engine.Appearance;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using static Likewise.Methods.Appearance.AppearanceFields;

namespace Likewise.Methods.Appearance;

public sealed class AppearanceMethod : Method
{
    private const long LongPixels = 2_000_000;
    private const double SecondsPerPixel = 0.6e-6;
    private const long BytesPerDecodedPixel = 8, BytesPerTargetPixel = 56, BytesPerExamplePixel = 64, FixedBytes = 150 << 20;

    public override string Name => "appearance";

    public override string Summary => "Changes a photo's season, weather or light as another scene changed between two photos.";

    public override IReadOnlyList<InputSpec> Inputs { get; } = [Source, Style, Target, SourceMask, TargetMask];

    public override IReadOnlyList<OptionSpec> Options { get; } =
        [Mode, TextureAmount, Align, ExampleScale, CommonOptions.Quality, CommonOptions.Seed, CommonOptions.ImageFormat, Outputs];

    public override Work Prepare(MethodRequest request, InputReader reader)
    {
        var mode = request.Choice<AppearanceMode>(Mode);
        if (mode != AppearanceMode.Auto && request.Get(TextureAmount) != TextureAmount.Default)
        {
            throw new BadInputException(TextureAmount.Name, "applies only when mode is auto");
        }

        var options = new AppearanceOptions
        {
            Mode = mode,
            TextureAmount = request.Get(TextureAmount),
            ExampleScale = CheckSizes(request, reader),
            Quality = request.Quality,
            Seed = request.Seed,
        };
        CoSegmentation? segments = ReadSegments(request, reader);
        Image[] photos = reader.Images([request.File(Target), request.File(Source), request.File(Style)]);
        Image target = photos[0];
        ScenePair pair = Pair(request, reader, photos[1], photos[2]);
        return new(context =>
        {
            AppearanceResult result = AppearanceTransfer.Run(pair, target, segments, options, context.Compute);
            context.AddImage(RunContext.Result, result.Picture, request.Format!);
            if (request.WantsOutput(ErrorOutput))
            {
                context.AddImage(ErrorOutput, result.DrawError(context.Compute));
            }

            if (request.WantsOutput(MaskOutput))
            {
                context.AddImage(MaskOutput, result.DrawMask(context.Compute));
            }
        })
        {
            IsLong = mode != AppearanceMode.Color && target.Size.Area * (options.Quality == Quality.Best ? 2 : 1) > LongPixels,
        };
    }

    public override void WarmUp() => WarmUps.Appearance();

    // Returns the example's scale, on which its size depends.
    private static double CheckSizes(MethodRequest request, InputReader reader)
    {
        Size Measure(InputSpec input)
        {
            Size size = reader.Measure(request.File(input));
            return size.ShortSide >= AppearanceTransfer.SmallestSide && size.LongSide <= FeatureMap.MaxSide ? size
                : throw InputReader.Refusal(
                request.File(input),
                $"is {size}, but each side must be from {AppearanceTransfer.SmallestSide} to {FeatureMap.MaxSide} pixels");
        }

        Size source = Measure(Source), style = Measure(Style), target = Measure(Target);
        if (!request.Get(Align))
        {
            InputReader.RequireShape(request.File(Style), style, "the source", source);
        }
        else if (!ScenePair.CanAlign(source, style))
        {
            throw InputReader.Refusal(
                request.File(Style), $"is {style}, too far from the shape of the source, which is {source}, to be aligned with it");
        }

        double scale = request.Optional(ExampleScale) ?? AppearanceTransfer.ExampleScaleFor(source, target);
        request.Settle(ExampleScale, scale);
        Size example = source.Scaled(scale);

        // Alignment may enlarge the style somewhat beyond the source.
        if (example.ShortSide < AppearanceTransfer.SmallestSide || example.LongSide > FeatureMap.MaxSide / 2)
        {
            throw new BadInputException(
                ExampleScale.Name,
                $"makes the source {example}, but each side must be from {AppearanceTransfer.SmallestSide} to {FeatureMap.MaxSide / 2} pixels");
        }

        long decoded = source.Area + style.Area
            + MaskArea(request, reader, SourceMask, source, "the source")
            + MaskArea(request, reader, TargetMask, target, "the target");
        reader.RequireTime(Target.Name, SecondsPerPixel * (target.Area + example.Area));
        reader.RequireMemory(
            Target.Name,
            FixedBytes + (decoded * BytesPerDecodedPixel) + (target.Area * BytesPerTargetPixel) + (example.Area * BytesPerExamplePixel),
            preparingBytes: (decoded + target.Area + source.Area) * BytesPerDecodedPixel);
        return scale;
    }

    private static long MaskArea(MethodRequest request, InputReader reader, InputSpec mask, Size photo, string photoName)
    {
        if (request.OptionalFile(mask) is not { } file)
        {
            return 0;
        }

        Size size = reader.Measure(file);
        InputReader.RequireShape(file, size, photoName, photo);
        return size.Area;
    }

    private static CoSegmentation? ReadSegments(MethodRequest request, InputReader reader)
    {
        FormFile? source = request.OptionalFile(SourceMask), target = request.OptionalFile(TargetMask);
        if (source is null || target is null)
        {
            var (missing, given) = source is null ? (SourceMask, TargetMask) : (TargetMask, SourceMask);
            return (source ?? target) is null ? null : throw new BadInputException(missing.Name, $"is required with {given.Name}");
        }

        var segments = new CoSegmentation(reader.Guide(source), reader.Guide(target));
        if (segments.SourceSegments < 2)
        {
            throw InputReader.Refusal(source, "is empty: it needs at least two areas of different flat colours");
        }

        if (segments.TargetSegments == 0)
        {
            throw InputReader.Refusal(target, "is empty: it has no area of flat colour");
        }

        return segments.UnmatchedColor is not { } color
            ? segments
            : throw InputReader.Refusal(target, $"has an area in {color}, but {SourceMask.Name} has none of that colour to learn from");
    }

    private static ScenePair Pair(MethodRequest request, InputReader reader, Image source, Image style)
    {
        if ((source.IsInvisible(faintest: 128) ? Source : style.IsInvisible(faintest: 128) ? Style : null) is { } unseen)
        {
            throw InputReader.Refusal(request.File(unseen), "is transparent all over, so there is nothing to learn from it");
        }

        using StageClock.Scope aligning = reader.Clock.Enter(Stage.Synthesis);
        if (!request.Get(Align))
        {
            return ScenePair.AlreadyAligned(source, style);
        }

        ScenePair pair = ScenePair.Align(source, style, reader.Compute) ?? throw InputReader.Refusal(
            request.File(Style),
            "shows a different scene from the source: their edges line up under no small shift, zoom or turn; "
            + "if they do match, set align to false");
        if (pair.IsUnsure)
        {
            request.Warn(
                "alignment_unsure", Style.Name,
                "shares few edges with the source, and was taken as the same scene; if the two match corner to corner, set align to false");
        }

        return pair;
    }
}
