using System.IO.Compression;
using System.Text.Json.Nodes;
using Likewise.Media.Video;
using Likewise.Media.Zips;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;

namespace Likewise.Methods.Video;

/// <summary><see cref="SuggestedKeys"/> as a job, since it looks at every frame of the clip.</summary>
internal sealed class SuggestKeysTool : Method
{
    private const double SecondsPerFrame = 0.003, SecondsPerPixel = 4e-9;
    private const int BytesPerPixel = 80;

    private static readonly InputSpec Target = VideoFields.Target with { Description = "The clip." };

    private static readonly ChoiceOption Format = new(
        CommonOptions.FormatName, "json", ["json", "zip"], "`json` lists the frames, and `zip` holds them as PNGs to paint over.");

    public override string Name => "suggest-keys";

    public override string Summary => "Picks the frames of a clip that are worth painting for `video`.";

    public override IReadOnlyList<InputSpec> Inputs { get; } = [Target];

    public override IReadOnlyList<OptionSpec> Options { get; } = [SuggestedKeys.Count, SuggestedKeys.CutThreshold, Format];

    public override Work Prepare(MethodRequest request, InputReader reader)
    {
        FormFile target = request.File(Target);
        Clip clip = reader.Clip(target, zipRate: null);
        int? count = request.Optional(SuggestedKeys.Count);
        SuggestedKeys.RequireEnoughFrames(count, clip);
        bool exports = request.Format == "zip";

        // Writing a frame takes about ten times as long as looking at it.
        double frames = clip.FrameCount + (exports ? 10.0 * (count ?? 1) : 0);
        reader.RequireTime(Target.Name, frames * (SecondsPerFrame + (SecondsPerPixel * clip.Size.Area)));
        reader.RequireMemory(Target.Name, BytesPerPixel * clip.Size.Area, preparingBytes: 0);
        return new(Run) { Frames = clip.FrameCount };

        void Run(RunContext context)
        {
            using var cursors = FrameCursors.Of(context, target, clip, clip.FrameCount);
            int[] picked = SuggestedKeys.Pick(
                cursors, clip, count, request.Get(SuggestedKeys.CutThreshold),
                context.Compute.Step(0, exports ? SuggestedKeys.PickingShare : 1));
            using FileStream result = File.Create(context.AddOutput(RunContext.Result, request.Format!));
            if (exports)
            {
                using var zip = new ZipArchive(result, ZipArchiveMode.Create);
                SuggestedKeys.Export(
                    cursors, clip, picked, (name, picture) => context.Encode(() => zip.AddPng($"{name}.png", picture, context.Compute)),
                    context.Compute.Step(SuggestedKeys.PickingShare, 1));
            }
            else
            {
                using var json = new System.Text.Json.Utf8JsonWriter(result);
                new JsonObject { ["keys"] = new JsonArray([.. picked.Select(new FrameNames(clip).Describe)]) }.WriteTo(json);
            }
        }
    }
}
