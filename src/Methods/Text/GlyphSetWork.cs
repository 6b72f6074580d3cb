using Likewise.Engine.Pixels;
using Likewise.Engine.Text;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Text;

/// <summary>A zip of glyphs: one for each entry of a zip, or for each character of the text.</summary>
internal sealed class GlyphSetWork(GlyphPlan plan, MethodRequest request, InputReader reader) : Work
{
    private readonly Lazy<TextExample> _example = reader.Later(Stage.Decode, () => TextExample.Read(request, reader));

    public override JobPlan Check()
    {
        using GlyphSet set = OpenSet();
        IReadOnlyList<Size> sizes = set.Sizes;
        if (set.Largest.Area <= plan.CheckedPixels)
        {
            sizes = set.Check(EffectFor(set).Scale, reader.Compute);
        }

        return plan with
        {
            Estimate = TextPlanner.EstimateFor(request, set.Field, _example.Value.Style.Size, sizes, plan.Estimate.Check),
            MatchedFontSize = set.Typed?[0].MatchedFontSize,
        };
    }

    public override void Run(RunContext context)
    {
        using GlyphSet set = OpenSet();
        ScaledEffect effect = EffectFor(set);
        TextStyle analysed = effect.Analyse(context.Compute);
        set.Write(effect, analysed, context);
        effect.AddSourceMaps(analysed, context);
    }

    private GlyphSet OpenSet()
    {
        using StageClock.Scope decoding = reader.Clock.Enter(Stage.Decode);
        return request.OptionalFile(TextFields.Target) is { } file
            ? new(new TargetFile(request, reader, file, new(_example.Value.Source)), reader.Limits)
            : new(TypedText.ReadEachCharacter(request, reader, _example.Value.Source, plan));
    }

    private ScaledEffect EffectFor(GlyphSet set)
    {
        using StageClock.Scope synthesis = reader.Clock.Enter(Stage.Synthesis);
        return new(request, reader, _example.Value, () => set.FittingScale(_example.Value.Source, reader.Compute));
    }
}
