using Likewise.Contracts;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using static Likewise.Methods.Appearance.AppearanceFields;

namespace Likewise.Methods.Appearance;

internal sealed class AppearanceMethod : Method
{
    private const string MethodName = "appearance";

    public override string Name => MethodName;

    public override string Summary => "Changes a photo's season, weather or light as another scene changed between two photos.";

    public override IReadOnlyList<InputSpec> Inputs => field ??= [Source, Style, Target, Mask, SourceMask, TargetMask];

    public override IReadOnlyList<OptionSpec> Options => field ??=
    [
        CommonOptions.Preset(MethodName), Strength, Mode, TextureAmount, Align, ExampleScale, CommonOptions.Quality, CommonOptions.Seed,
        CommonOptions.ImageFormat, Outputs,
    ];

    public override IReadOnlyList<FieldRule> Rules => AppearanceRules.All;

    public override JobPlan Plan(MethodRequest request, InputReader reader) => AppearancePlanner.Plan(request, reader);

    public override Work Open(JobPlan plan, MethodRequest request, InputReader reader) => new AppearanceWork(plan, request, reader);

    public override void WarmUp() => WarmUps.Appearance();
}
