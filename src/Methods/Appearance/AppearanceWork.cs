using Likewise.Engine.Appearance;
using Likewise.Engine.Pixels;
using Likewise.Methods.Files;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using static Likewise.Methods.Appearance.AppearanceFields;

namespace Likewise.Methods.Appearance;

internal sealed class AppearanceWork(JobPlan plan, MethodRequest request, InputReader reader) : Work
{
    private readonly Lazy<Inputs> _inputs = reader.Later(Stage.Decode, () => Read(request, reader));

    public override JobPlan Check()
    {
        _ = _inputs.Value;
        return plan;
    }

    public override void Run(RunContext context)
    {
        var options = new AppearanceOptions
        {
            Mode = request.Choice<AppearanceMode>(Mode),
            TextureAmount = request.Get(TextureAmount),
            ExampleScale = request.Get(ExampleScale),
            Quality = request.Quality,
            Seed = request.Seed,
        };
        (ScenePair pair, Image target, CoSegmentation? segments) = _inputs.Value;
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
    }

    private static Inputs Read(MethodRequest request, InputReader reader)
    {
        FormFile? mask = request.OptionalFile(SourceMask);
        CoSegmentation? segments = mask is null ? null : ReadSegments(mask, request.File(TargetMask), reader);
        Image[] photos = reader.Images([request.File(Target), request.File(Source), request.File(Style)]);
        RequireVisible(request.File(Source), photos[1]);
        RequireVisible(request.File(Style), photos[2]);
        return new(Pair(request, reader, photos[1], photos[2]), photos[0], segments);
    }

    private static CoSegmentation ReadSegments(FormFile source, FormFile target, InputReader reader)
    {
        var segments = new CoSegmentation(reader.Guide(source), reader.Guide(target));
        if (segments.SourceSegments < 2)
        {
            throw InputReader.Refusal(source, "is empty: it needs at least two areas of different flat colours");
        }

        if (segments.TargetSegments == 0)
        {
            throw InputReader.Refusal(target, "is empty: it has no area of flat colour");
        }

        if (segments.UnmatchedColor is { } color)
        {
            throw InputReader.Refusal(target, $"has an area in {color}, but {SourceMask.Name} has none of that colour to learn from");
        }

        return segments;
    }

    private static void RequireVisible(FormFile file, Image photo)
    {
        if (photo.IsInvisible(faintest: 128))
        {
            throw InputReader.Refusal(file, "is transparent all over, so there is nothing to learn from it");
        }
    }

    private static ScenePair Pair(MethodRequest request, InputReader reader, Image source, Image style)
    {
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

    private sealed record Inputs(ScenePair Pair, Image Target, CoSegmentation? Segments);
}
