using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Text;
using Likewise.Methods.Files;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Text;

/// <summary>One word or glyph.</summary>
internal sealed class TextWork : Work
{
    private readonly GlyphPlan _plan;
    private readonly MethodRequest _request;
    private readonly InputReader _reader;
    private readonly Lazy<TextExample> _example;
    private readonly Lazy<TargetGlyph> _target;
    private readonly Lazy<GlyphShape> _measured;
    private readonly Lazy<ScaledEffect> _effect;

    public TextWork(GlyphPlan plan, MethodRequest request, InputReader reader)
    {
        (_plan, _request, _reader) = (plan, request, reader);
        _example = reader.Later(Stage.Decode, () => TextExample.Read(request, reader));
        _target = reader.Later(
            Stage.Decode, () => new TargetGlyph(request, reader, request.OptionalFile(TextFields.Target), new(() => Source), plan));
        _measured = reader.Later(Stage.Synthesis, () => ScaledEffect.Measured(Target.Mask, Target.NeedsRoom, reader.Compute));
        _effect = reader.Later(Stage.Synthesis, () => new ScaledEffect(
            request, reader, _example.Value, () => Target.Typed?.Scale ?? TextStyle.FittingScale(Source, _measured.Value)));
    }

    private GlyphShape Source => _example.Value.Source;

    private TargetGlyph Target => _target.Value;

    private ScaledEffect Effect => _effect.Value;

    public override JobPlan Check()
    {
        Size size = Target.Size;
        bool isDrawn = size.Area <= _plan.CheckedPixels;
        if (isDrawn)
        {
            Effect.Fit(Target.Mask, _reader.Compute);
            size = Target.MissingRoom(Effect.Scale).Enlarge(size);
        }
        else if (Target.Typed is not null)
        {
            _ = Effect;
        }

        return _plan with
        {
            Estimate = TextPlanner.EstimateFor(_request, Target.Field, Source.Size, [size], _plan.Estimate.Check),
            MatchedFontSize = Target.Typed?.MatchedFontSize,
        };
    }

    public override void Run(RunContext context)
    {
        Image mask = Target.MissingRoom(Effect.Scale).Enlarge(Target.Mask), fitted = Effect.Fit(mask, context.Compute);
        bool isMeasured = _measured.IsValueCreated && fitted == Target.Mask;
        ScaledEffect effect = Effect;

        // The shape is first, so that this thread has work when the analysis is cached.
        (GlyphShape shape, TextStyle analysed) = context.Compute.Both(
            () => isMeasured ? _measured.Value : new GlyphShape(fitted, context.Compute), () => effect.Analyse(context.Compute));
        Image result = analysed.Apply(shape, mask, Target.Typed?.Lines, context.Compute.Step(0.1, 1));
        context.AddImage(RunContext.Result, result, _request.Format!);
        if (_request.WantsOutput(TextFields.DistanceOutput))
        {
            Image distances = analysed.DistanceMap(shape, context.Compute);
            context.AddImage(TextFields.DistanceOutput, Resampler.Resize(distances, mask.Size, context.Compute));
        }

        if (_request.WantsOutput(GlyphFields.TargetMaskOutput))
        {
            context.AddImage(GlyphFields.TargetMaskOutput, mask);
        }

        Effect.AddSourceMaps(analysed, context);
    }
}
