using System.IO.Compression;
using System.Text.Json.Nodes;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video;
using Likewise.Engine.Video.Keys;
using Likewise.Media.Video;
using Likewise.Media.Zips;
using Likewise.Methods.Files;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using static Likewise.Methods.Video.SuggestKeysFields;

namespace Likewise.Methods.Video;

internal sealed class SuggestKeysWork(JobPlan plan, MethodRequest request, InputReader reader) : Work
{
    private const double PickingShare = 0.9;

    // The plan has probed the clip, and only the run can find a damaged frame.
    public override JobPlan Check() => plan;

    public override void Run(RunContext context)
    {
        Clip clip = reader.Reopen(request.File(Target), plan)!;
        bool exports = request.Format == "zip";
        using var cursors = FrameCursors.Of(context, request.File(Target), clip, clip.FrameCount);
        int[] frames = KeySuggester.Suggest(
            (first, length) => cursors.Read(first, length).Select(picture => new ClipFrame(picture)),
            clip.Size, clip.FrameCount, request.Optional(Count), request.Get(CutThreshold),
            context.Compute.Step(0, exports ? PickingShare : 1), watchesHeads: true);
        var names = new FrameNames(clip);
        if (exports)
        {
            Export(frames, cursors, names, context, context.Compute.Step(PickingShare, 1));
        }

        var list = new JsonObject { ["keys"] = new JsonArray([.. frames.Select(names.Describe)]) };
        File.WriteAllText(context.AddOutput(exports ? ListOutput : RunContext.Result, "json"), list.ToJsonString());
    }

    private static void Export(int[] frames, FrameCursors cursors, FrameNames names, RunContext context, Compute compute)
    {
        using ZipArchive zip = ZipFile.Open(context.AddOutput(RunContext.Result, "zip"), ZipArchiveMode.Create);
        for (int i = 0; i < frames.Length; i++)
        {
            foreach (Image picture in cursors.Read(frames[i], 1))
            {
                context.Encode(() => zip.AddPng($"{names.KeyName(frames[i])}.png", picture, context.Compute));
            }

            compute.Report((i + 1.0) / frames.Length);
        }
    }
}
