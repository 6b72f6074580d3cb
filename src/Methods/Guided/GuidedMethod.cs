using Likewise.Contracts;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using static Likewise.Methods.Guided.GuidedFields;

namespace Likewise.Methods.Guided;

internal sealed class GuidedMethod : Method
{
    public override string Name => "guided";

    public override string Summary => "Paints a target from a style under any number of weighted guide pairs, as ebsynth does.";

    public override IReadOnlyList<InputSpec> Inputs => field ??= [Source, Style, Target];

    public override IReadOnlyList<OptionSpec> Options => field ??=
    [
        Weight, StyleWeight, Uniformity, PatchSize, CommonOptions.Quality, CommonOptions.Seed,
        PyramidLevels, Votes, Passes, StopThreshold, ExtraPass, CommonOptions.ImageFormat, Outputs,
    ];

    public override IReadOnlyList<FieldRule> Rules => GuidedRules.All;

    public override JobPlan Plan(MethodRequest request, InputReader reader) => GuidedPlanner.Plan(request, reader);

    public override Work Open(JobPlan plan, MethodRequest request, InputReader reader) => new GuidedWork(plan, request, reader);

    public override void WarmUp() => WarmUps.Guided();
}
