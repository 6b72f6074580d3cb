using System.IO.Compression;
using System.Text.Json.Nodes;
using Likewise.Cli.Remote;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Specs;
using Likewise.Methods.Video;

namespace Likewise.Cli.Video;

internal sealed class SuggestKeysCommand : Command
{
    private const string Target = "target";
    private const string Json = "json";

    private static readonly OptionSpec[] Options = [SuggestKeysFields.Count, SuggestKeysFields.CutThreshold];

    public override string Name => "suggest-keys";

    public override string Summary => "Picks the frames of a clip that are worth painting for `video`, and exports them.";

    public override string Usage => $"likewise {Name} --target CLIP [FLAGS] -o FOLDER\n\n" + HelpText.Table(
    [
        ("--target FILE", $"The clip. {HelpText.SequenceNote}"),
        .. Options.Select(HelpText.Row),
        Server.Help,
        ("--json", "Print each frame's number and file as JSON, in place of one path a line."),
        ("-o, --output FOLDER", "Receives the frames as keyNNNNN.png. It is made if need be, and no file in it is overwritten."),
    ]);

    public override int Run(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation)
    {
        var flags = new Flags(arguments, [Json], lists: [Target]);
        using Server? server = Server.Take(flags, terminal);
        (string[] target, string folder) = (flags.RequireWords(Target), flags.Require(Flags.Output));
        FormValue[] values = [.. Options.Select(option => new FormValue(option.Name, flags.Take(option.Name) ?? ""))];
        bool printsJson = flags.TakeSwitch(Json);
        flags.RefuseRest();
        Destination.RequireFolder(folder);

        Method tool = Catalog.Tools.Single(tool => tool.Name == Name);
        using var job = new CommandJob(terminal, cancellation);
        var scratch = new Destination(Path.Combine(job.Folder, "frames.zip"));
        Form form = scratch.WithFormat(tool, new(values, [job.OpenAll(Target, target)]));
        JobReport report = job.Run(IRunner.On(server), tool, form, scratch);
        JsonArray keys = JsonNode.Parse(File.ReadAllText(report.Outputs[1].Path))!["keys"]!.AsArray();
        string[] paths = [.. keys.Select(key => Path.Combine(folder, (string)key!["name"]!))];
        Unpack(report.Outputs[0].Path, folder, paths);
        var listed = keys.Zip(paths, (key, path) => new Dictionary<string, object?> { ["frame"] = (int)key!["frame"]!, ["path"] = path });
        var answer = new Dictionary<string, object?> { ["keys"] = listed, ["warnings"] = report.ListedWarnings };
        terminal.Out.WriteLine(printsJson ? JsonText.OnOneLine(answer) : string.Join(Environment.NewLine, paths));
        return 0;
    }

    private static void Unpack(string zip, string folder, string[] paths)
    {
        // A file of the same name may be a key that has been painted since the last run.
        if (Array.Find(paths, Path.Exists) is { } taken)
        {
            throw new BadInputException(
                Flags.Output, $"{UserText.QuotePath(taken)} exists and may be painted; move it or name another folder");
        }

        try
        {
            ZipFile.ExtractToDirectory(zip, folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(Flags.Output, $"{UserText.QuotePath(folder)} cannot be written", error);
        }
    }
}
