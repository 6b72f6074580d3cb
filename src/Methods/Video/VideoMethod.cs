using Likewise.Contracts;
using Likewise.Methods.Files;
using Likewise.Methods.Masks;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using static Likewise.Methods.Video.VideoFields;

namespace Likewise.Methods.Video;

internal sealed class VideoMethod : Method
{
    public override string Name => "video";

    public override string Summary => "Paints a whole clip from a few painted frames.";

    public override IReadOnlyList<InputSpec> Inputs => field ??= [Style, Target, LayerFields.Mask, LayerFields.Under];

    public override IReadOnlyList<OptionSpec> Options => field ??=
    [
        Frame, FirstFrame, Background, Light, CutThreshold, Mirror, ColorWeight, EdgeWeight, PositionWeight, TemporalWeight, LookWeight,
        CommonOptions.Quality, CommonOptions.Seed, ClipOptions.Start, ClipOptions.End, ClipOptions.Fps, ClipOptions.Format, Outputs,
    ];

    public override bool ReusesWork => true;

    public override IReadOnlyList<FieldRule> Rules => VideoRules.All;

    public override JobPlan Plan(MethodRequest request, InputReader reader) => VideoPlanner.Plan(request, reader);

    public override Work Open(JobPlan plan, MethodRequest request, InputReader reader) =>
        new VideoWork((VideoPlan)plan, request, reader, reader.Reopen(request.File(Target), plan)!);

    public override void WarmUp() => WarmUps.Video();
}
