using Likewise.Contracts;
using Likewise.Methods.Files;
using Likewise.Methods.Masks;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using static Likewise.Methods.Artistic.ArtisticFields;

namespace Likewise.Methods.Artistic;

internal sealed class ArtisticMethod : Method
{
    private const string MethodName = "artistic";

    public override string Name => MethodName;

    public override string Summary => "Repaints a photo or a clip with the strokes of one painting, without any guides.";

    public override IReadOnlyList<InputSpec> Inputs => field ??= [Style, Target, LayerFields.Mask, LayerFields.Under];

    public override IReadOnlyList<OptionSpec> Options => field ??=
    [
        CommonOptions.Preset(MethodName), Content, BrushScale, Colors, Variant, Coherence,
        LuminanceWeight, SaturationWeight, EdgeWeight, BlurWeight, HueWeight,
        CommonOptions.Quality, CommonOptions.Seed, ClipOptions.Start, ClipOptions.End, ClipOptions.Fps, ClipOptions.StillOrClipFormat,
        Outputs,
    ];

    public override IReadOnlyList<FieldRule> Rules => ArtisticRules.All;

    public override JobPlan Plan(MethodRequest request, InputReader reader) => ArtisticPlanner.Plan(request, reader);

    public override Work Open(JobPlan plan, MethodRequest request, InputReader reader) =>
        reader.Reopen(request.File(Target), plan) is { } clip
            ? new ArtisticClipWork(plan, request, reader, clip)
            : new ArtisticWork(plan, request, reader);

    public override void WarmUp() => WarmUps.Artistic();
}
