using Likewise.Contracts;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using static Likewise.Methods.Video.SuggestKeysFields;

namespace Likewise.Methods.Video;

/// <summary>Picks the frames that are worth painting, under names that tell <c>video</c> where they belong.</summary>
internal sealed class SuggestKeysTool : Method
{
    private const double SecondsPerFrame = 0.003, SecondsPerPixel = 4e-9;
    private const int BytesPerPixel = 40;

    public override string Name => "suggest-keys";

    public override string Summary => "Picks the frames of a clip that are worth painting for `video`.";

    public override IReadOnlyList<InputSpec> Inputs { get; } = [Target];

    public override IReadOnlyList<OptionSpec> Options { get; } = [Count, CutThreshold, Format];

    public override JobPlan Plan(MethodRequest request, InputReader reader)
    {
        Clip clip = reader.Clip(request.File(Target), zipRate: null);
        int? count = request.Optional(Count);
        if (count > clip.FrameCount)
        {
            throw new BadInputException(Count.Name, $"{count} is more than the clip's {clip.FrameCount} frames");
        }

        // Writing a frame takes about ten times as long as looking at it.
        bool exports = request.SettleFormat(Format.Default!) == "zip";
        double frames = clip.FrameCount + (exports ? 10.0 * (count ?? 1) : 0);
        var job = new Cost(
            frames * (SecondsPerFrame + (SecondsPerPixel * clip.Size.Area)),
            (BytesPerPixel * clip.Size.Area) + (FrameCursors.MostOpen * clip.DecodingBytes));
        return new(new Estimate(Target.Name, job, Check: default)) { Frames = clip.FrameCount };
    }

    public override Work Open(JobPlan plan, MethodRequest request, InputReader reader) => new SuggestKeysWork(plan, request, reader);
}
