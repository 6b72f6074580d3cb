using System.Text.Json.Nodes;
using Likewise.Contracts;
using Likewise.Engine.Threads;
using Likewise.Methods;
using Likewise.Methods.Running;
using Likewise.Methods.Video;

namespace Likewise.Cli.Video;

internal sealed class SuggestKeysCommand : Command
{
    private const string Target = "target";
    private const string Json = "json";

    public override string Name => "suggest-keys";

    public override string Summary => "Picks the frames of a clip that are worth painting for `video`, and exports them.";

    public override string Usage => $"likewise {Name} --target CLIP [FLAGS] -o FOLDER\n\n" + HelpText.Table(
    [
        ("--target FILE", $"The clip. {HelpText.SequenceNote}"),
        HelpText.Row(SuggestedKeys.Count),
        HelpText.Row(SuggestedKeys.CutThreshold),
        ("--json", "Print each frame's number and file as JSON, in place of one path a line."),
        ("-o, --output FOLDER", "Receives the frames as keyNNNNN.png. It is made if need be, and no file in it is overwritten."),
    ]);

    public override int Run(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation)
    {
        var flags = new Flags(arguments, [Json], lists: [Target]);
        (string[] target, string folder) = (flags.RequireWords(Target), flags.Require(Flags.Output));
        int? count = (int?)flags.Take(SuggestedKeys.Count);
        double cutThreshold = (double)flags.Take(SuggestedKeys.CutThreshold)!;
        bool printsJson = flags.TakeSwitch(Json);
        flags.RefuseRest();
        Destination.RequireFolder(folder);
        using var job = new LocalJob(terminal, Environment.ProcessorCount, cancellation);
        IReadOnlyList<int> frames;
        IReadOnlyList<JobWarning> warnings;
        RunContext context;
        using (var bar = new ProgressBar(terminal))
        {
            context = new(job.Folder, new Compute { Cancellation = cancellation, Progress = bar.Report }, new());
            frames = SuggestedKeys.Export(
                job.OpenAll(Target, target), count, cutThreshold, EnvironmentLimits.Read(), context, out warnings);
        }

        string[] paths = Deliver(context.Outputs, folder);
        var keys = new JsonArray([.. frames.Zip(paths, (frame, path) => new JsonObject { ["frame"] = frame, ["path"] = path })]);
        var report = new JsonObject { ["keys"] = keys, ["warnings"] = JobReport.ToJson(warnings) };
        terminal.Warn(warnings);
        terminal.Out.WriteLine(printsJson ? report.ToJsonString() : string.Join(Environment.NewLine, paths));
        return 0;
    }

    // A file of the same name may be a key that has been painted since the last run.
    private static string[] Deliver(IReadOnlyList<OutputFile> outputs, string folder)
    {
        string[] paths = [.. outputs.Select(output => Path.Combine(folder, output.Name))];
        if (Array.Find(paths, Path.Exists) is { } taken)
        {
            throw new BadInputException(
                Flags.Output, $"{UserText.QuotePath(taken)} exists and may be painted; move it or name another folder");
        }

        try
        {
            Directory.CreateDirectory(folder);
            for (int i = 0; i < paths.Length; i++)
            {
                File.Move(outputs[i].Path, paths[i]);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(Flags.Output, $"{UserText.QuotePath(folder)} cannot be written", error);
        }

        return paths;
    }
}
