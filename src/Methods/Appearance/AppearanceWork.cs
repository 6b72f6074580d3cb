using Likewise.Engine.Appearance;
using Likewise.Engine.Pixels;
using Likewise.Methods.Files;
using Likewise.Methods.Masks;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using static Likewise.Methods.Appearance.AppearanceFields;

namespace Likewise.Methods.Appearance;

internal sealed class AppearanceWork(JobPlan plan, MethodRequest request, InputReader reader) : Work
{
    // Shares of the target.
    private const double LeastExplained = 0.1, LeastChanged = 0.02;

    private readonly Lazy<Inputs> _inputs = reader.Later(Stage.Decode, () => Read(request, reader));

    public override JobPlan Check()
    {
        _ = _inputs.Value;
        return plan;
    }

    public override void Run(RunContext context)
    {
        (ScenePair pair, Image target, Image? mask, CoSegmentation? segments) = _inputs.Value;
        var options = new AppearanceOptions
        {
            Mode = request.Choice<AppearanceMode>(Mode),
            TextureAmount = request.Get(TextureAmount),
            ExampleScale = request.Get(ExampleScale),
            Strength = request.Get(Strength),
            Mask = mask,
            Quality = request.Quality,
            Seed = request.Seed,
        };
        AppearanceResult result = AppearanceTransfer.Run(pair, target, segments, options, context.Compute);
        WarnOfLittleChange(result);
        context.AddImage(RunContext.Result, result.Picture, request.Format!);
        if (request.WantsOutput(ErrorOutput))
        {
            context.AddImage(ErrorOutput, result.DrawError(context.Compute));
        }

        if (request.WantsOutput(MaskOutput))
        {
            context.AddImage(MaskOutput, result.DrawMask(context.Compute));
        }

        if (request.WantsOutput(ConfidenceOutput))
        {
            context.AddImage(ConfidenceOutput, result.DrawConfidence(context.Compute));
        }
    }

    private static Inputs Read(MethodRequest request, InputReader reader)
    {
        FormFile? sourceMask = request.OptionalFile(SourceMask);
        CoSegmentation? segments = sourceMask is null ? null : ReadSegments(sourceMask, request.File(TargetMask), reader);
        Image[] photos = reader.ExampleAndPhoto([request.File(Source), request.File(Style)], request.File(Target));
        (Image source, Image style, Image target) = (photos[0], photos[1], photos[2]);
        RequireVisible(request.File(Source), source);
        RequireVisible(request.File(Style), style);
        Image? mask = request.OptionalFile(Mask) is { } file ? ReadMask(file, target.Size, reader) : null;
        return new(reader.OncePerBatch("aligned pair", () => Pair(request, reader, source, style)), target, mask, segments);
    }

    private static Image ReadMask(FormFile file, Size target, InputReader reader)
    {
        Image mask = MaskPicture.Coverage(reader.Guide(file), target, reader.Compute);
        if (!mask.Pixels.AsSpan().ContainsAnyExcept((byte)0))
        {
            throw InputReader.Refusal(file, "is empty: it must be white where the target may change");
        }

        return mask;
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

    private void WarnOfLittleChange(AppearanceResult result)
    {
        if (result.ExplainedShare < LeastExplained)
        {
            request.Warn(
                "little_explained", Target.Name,
                $"is like the source in only {100 * result.ExplainedShare:F0} % of its area, and the rest keeps its own colours; "
                + "use an example of a more similar scene, or segments");
        }
        else if (result.ChangedShare < LeastChanged)
        {
            request.Warn("little_explained", Target.Name, "has almost nothing like what changed in the example, and so has hardly changed");
        }
    }

    private sealed record Inputs(ScenePair Pair, Image Target, Image? Mask, CoSegmentation? Segments);
}
