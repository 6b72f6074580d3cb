using Likewise.Contracts;
using Likewise.Methods.Files;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using static Likewise.Methods.DynamicText.DynamicTextFields;

namespace Likewise.Methods.DynamicText;

internal sealed class DynamicTextMethod : Method
{
    public override string Name => "dynamic-text";

    public override string Summary => "Animates any word or doodle from one animated glyph.";

    public override IReadOnlyList<InputSpec> Inputs => field ??= [Source, Style, Target, TypedText.Font, Background];

    public override IReadOnlyList<OptionSpec> Options => field ??=
    [
        CommonOptions.Preset(Name), .. GlyphFields.Options, Kind, Keyframes, DynamicTextFields.KeyframeChoice,
        GuideWeight, GuideFalloff, OutlineBias, Temperature, EffectScale, Transparent, Position, DynamicTextFields.Blend,
        CommonOptions.Quality, CommonOptions.Seed, Duration, Fps, ClipOptions.Format, Outputs,
    ];

    public override IReadOnlyList<FieldRule> Rules => DynamicTextRules.All;

    public override JobPlan Plan(MethodRequest request, InputReader reader) => DynamicTextPlanner.Plan(request, reader);

    public override Work Open(JobPlan plan, MethodRequest request, InputReader reader) =>
        new DynamicTextWork((GlyphPlan)plan, request, reader);

    public override void WarmUp() => WarmUps.DynamicText();
}
