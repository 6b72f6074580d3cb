using Likewise.Contracts;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using static Likewise.Methods.Text.TextFields;

namespace Likewise.Methods.Text;

internal sealed class TextMethod : Method
{
    public override string Name => "text";

    public override string Summary => "Draws any word or glyph in the style of one designed glyph.";

    public override IReadOnlyList<InputSpec> Inputs => field ??= [Source, Style, Target, TypedText.Font];

    public override IReadOnlyList<OptionSpec> Options => field ??=
    [
        CommonOptions.Preset("text"), .. GlyphFields.Options, .. TextBox.Options, .. EffectOptions,
    ];

    public override IEnumerable<MethodRequest> RequestsToCache => Presets.Names(Name).Select(preset =>
        new MethodRequest(this, new([new(Presets.Field, preset), new(TypedText.Text.Name, "Go")], [])));

    public override IReadOnlyList<FieldRule> Rules => TextRules.All;

    public override JobPlan Plan(MethodRequest request, InputReader reader) => TextPlanner.Plan(request, reader);

    public override Work Open(JobPlan plan, MethodRequest request, InputReader reader) => IsSet(request.Format)
        ? new GlyphSetWork((GlyphPlan)plan, request, reader)
        : new TextWork((GlyphPlan)plan, request, reader);

    public override void WarmUp() => WarmUps.Text();
}
