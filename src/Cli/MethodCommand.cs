using Likewise.Cli.Remote;
using Likewise.Cli.Sequences;
using Likewise.Cli.Styles;
using Likewise.Cli.Video;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Specs;

namespace Likewise.Cli;

/// <summary>The command that a catalog entry gives: one flag for each of its fields.</summary>
internal sealed class MethodCommand(Method method) : Command
{
    private const string Json = "json";

    public override string Name => method.Name;

    public override string Summary => method.Summary;

    public override string Usage => $"likewise {Name} [FLAGS] -o OUT\n\n" + HelpText.Table(
    [
        .. method.Inputs.Select(HelpText.Row),
        .. method.Options.Select(HelpText.Row),
        StoredStyleSource.Help,
        .. method.ReusesWork ? [CacheFolder.Help] : Array.Empty<(string, string)>(),
        HelpText.Row(LocalRunner.Threads),
        Server.Help,
        ("--json", "Print the resolved options, the files written, the warnings and the timings."),
        ("-o, --output FILE", "The result, in the format of its extension. Other outputs go beside it, as OUT.NAME.EXTENSION."),
        .. FrameFolder.CanServe(method)
            ? [("-o FOLDER/", "The files of a zip, unpacked. The folder is made if need be.")]
            : Array.Empty<(string, string)>(),
    ]);

    public override int Run(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation)
    {
        var flags = new Flags(
            arguments, [Json, .. method.Options.OfType<BooleanOption>().Select(option => option.Name)], CommandJob.ListsOf(method));
        using Server? server = Server.Take(flags, terminal);
        if (server is null)
        {
            LocalRunner.WarmUp(method);
        }

        string output = flags.Require(Flags.Output);
        IDestination destination = FrameFolder.For(method, output) ?? (IDestination)new Destination(output);
        bool printsJson = flags.TakeSwitch(Json);
        CacheFolder? cache = method.ReusesWork && flags.Take(CacheFolder.Flag) is { } folder ? new(folder) : null;
        int threads = flags.Take(LocalRunner.Threads) is int given ? given : Environment.ProcessorCount;
        IRunner runner = server is null
            ? new LocalRunner { ThreadCount = threads, Earlier = cache }
            : new RemoteRunner(server) { StyleId = flags.Take(StoredStyleSource.Flag), Cache = cache };
        Func<Form, string, Form>? addStoredStyle = StoredStyleSource.Take(method, flags);

        using var job = new CommandJob(terminal, cancellation);
        Form form = job.FormOf(method, flags);
        form = addStoredStyle?.Invoke(form, job.Folder) ?? form;
        try
        {
            JobReport report = job.Run(runner, method, destination.WithFormat(method, form), destination);
            if (printsJson)
            {
                terminal.Out.WriteLine(report.ToJson());
            }

            return 0;
        }
        catch (BadInputException refusal) when (
            refusal is { Field: CommonOptions.FormatName, InnerException: null } && destination is FrameFolder frames)
        {
            throw frames.NeedsFile(refusal);
        }
    }
}
