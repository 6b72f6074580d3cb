using Likewise.Cli.Sequences;
using Likewise.Cli.Service;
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

    private static readonly IntegerOption Threads =
        new("threads", null, 1, 1024, "How many threads to use; every core if not given. The pixels stay the same.");

    public override string Name => method.Name;

    public override string Summary => method.Summary;

    public override string Usage => $"likewise {Name} [FLAGS] -o OUT\n\n" + HelpText.Table(
    [
        .. method.Inputs.Select(HelpText.Row),
        .. method.Options.Select(HelpText.Row),
        StoredStyleSource.Help,
        .. method.ReusesWork ? [CacheFolder.Help] : Array.Empty<(string, string)>(),
        HelpText.Row(Threads),
        ("--json", "Print the resolved options, the files written, the warnings and the timings."),
        ("-o, --output FILE", "The result, in the format of its extension. Other outputs go beside it, as OUT.NAME.EXTENSION."),
        .. FrameFolder.CanServe(method)
            ? [("-o FOLDER/", "The files of a zip, unpacked. The folder is made if need be.")]
            : Array.Empty<(string, string)>(),
    ]);

    public override int Run(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation)
    {
        LocalJob.WarmUp(method);
        var flags = new Flags(
            arguments, [Json, .. method.Options.OfType<BooleanOption>().Select(option => option.Name)], LocalJob.ListsOf(method));
        string output = flags.Require(Flags.Output);
        IDestination destination = FrameFolder.For(method, output) ?? (IDestination)new Destination(output);
        bool printsJson = flags.TakeSwitch(Json);
        int threads = flags.Take(Threads) is int given ? given : Environment.ProcessorCount;
        Func<Form, string, Form>? addStoredStyle = StoredStyleSource.Take(method, flags);
        CacheFolder? cache = method.ReusesWork && flags.Take(CacheFolder.Flag) is { } folder ? new(folder) : null;

        using var job = new LocalJob(terminal, threads, cancellation) { Earlier = cache };
        Form form = job.FormOf(method, flags);
        form = addStoredStyle?.Invoke(form, job.Folder) ?? form;
        try
        {
            JobReport report = job.Run(method, destination.WithFormat(method, form), destination);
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
