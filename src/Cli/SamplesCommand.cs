using System.Text.Json;
using Likewise.Cli.Remote;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Cli;

/// <summary>Runs the samples that the web page offers, from the same files.</summary>
internal sealed class SamplesCommand : Command
{
    private const string DefaultFolder = "likewise-samples";

    public override string Name => "samples";

    public override string Summary => "Makes a picture with every method, from its bundled sample.";

    public override string Usage => "likewise samples [-o DIR] [--server URL]\n\n"
        + HelpText.Table([("-o, --output DIR", $"The folder for the results; {DefaultFolder} if not given."), Server.Help]);

    public override int Run(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation)
    {
        var flags = new Flags(arguments);
        using Server? server = Server.Take(flags, terminal);
        string folder = flags.Take(Flags.Output) is { Length: > 0 } given ? given : DefaultFolder;
        flags.RefuseRest();
        Destination.RequireFolder(folder);
        Directory.CreateDirectory(folder);
        int exitCode = 0;
        foreach (Method method in Catalog.Methods)
        {
            try
            {
                using var job = new CommandJob(terminal, cancellation);
                var scratch = new Destination(Path.Combine(job.Folder, RunContext.Result));
                Form sample = SampleOf(method, job);
                JobReport report = job.Run(IRunner.On(server), method, sample, scratch);
                var destination = new Destination(Path.Combine(folder, method.Name + Path.GetExtension(report.Outputs[0].Name)));
                destination.RefuseToOverwrite(sample, frames: []);
                terminal.Out.WriteLine(destination.Receive(report with { Outputs = [report.Outputs[0]] }).Outputs[0].Path);
            }
            catch (BadInputException error) when (error.Field is not (Flags.Output or Server.Flag or Server.KeyVariable))
            {
                // A tool that one method misses must not cost the others their pictures.
                terminal.Error.WriteLine($"likewise: {method.Name}: {error.Message}");
                exitCode = CommandLine.BadInput;
            }
        }

        return exitCode;
    }

    private static Form SampleOf(Method method, CommandJob job)
    {
        string folder = Path.Combine(AppContext.BaseDirectory, "wwwroot", "samples", method.Name);
        JsonElement sample = JsonElement.Parse(File.ReadAllText(Path.Combine(folder, "sample.json")));
        IEnumerable<(string Field, string Text)> Pairs(string name) =>
            sample.GetProperty(name).EnumerateArray().Select(pair => (pair[0].GetString()!, pair[1].GetString()!));
        return new(
            [.. Pairs("values").Select(pair => new FormValue(pair.Field, pair.Text))],
            [.. Pairs("files").Select(pair => job.Open(pair.Field, Path.Combine(folder, pair.Text)))]);
    }
}
