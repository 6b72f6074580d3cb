using Likewise.Contracts;
using Likewise.Methods.Files;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using static Likewise.Methods.Portrait.PortraitFields;

namespace Likewise.Methods.Portrait;

internal sealed class PortraitMethod : Method
{
    private const string MethodName = "portrait";

    public override string Name => MethodName;

    public override string Summary => "Paints the people of a photo or a clip, as themselves, in the manner of one painted portrait.";

    public override IReadOnlyList<InputSpec> Inputs => field ??=
        [Style, StyleLandmarks, Target, TargetLandmarks, StyleSegments, TargetSegments];

    public override IReadOnlyList<OptionSpec> Options => field ??=
    [
        CommonOptions.Preset(MethodName), Mode, Background, Colors, Identity, Faces, CommonOptions.Quality, CommonOptions.Seed,
        Threshold, Growth, BoxSize, VoteRadius, ClipOptions.Fps, ClipOptions.StillOrClipFormat, Outputs,
    ];

    public override IReadOnlyList<FieldRule> Rules => PortraitRules.All;

    public override JobPlan Plan(MethodRequest request, InputReader reader) => PortraitPlanner.Plan(request, reader);

    public override Work Open(JobPlan plan, MethodRequest request, InputReader reader) =>
        reader.Reopen(request.File(Target), plan) is { } clip
            ? new PortraitClipWork(plan, request, reader, clip)
            : new PortraitPhotoWork(plan, request, reader);

    public override void WarmUp() => WarmUps.Portrait();
}
