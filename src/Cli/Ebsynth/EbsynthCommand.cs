using Likewise.Cli.Remote;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Guided;

namespace Likewise.Cli.Ebsynth;

/// <summary>A drop-in for scripts that call ebsynth.</summary>
internal sealed class EbsynthCommand : Command
{
    private const string Json = "--json";

    public override string Name => "ebsynth";

    public override string Summary => "Runs the guided method from ebsynth's command line, unchanged.";

    public override string Usage => "likewise ebsynth -style FILE -guide SOURCE TARGET [FLAGS]\n\n" + HelpText.Table(
    [
        ("-style FILE", GuidedFields.Style.Description),
        ("-guide SOURCE TARGET", "A pair of guides. May repeat."),
        ("-weight X", "The weight of the style or guide before it. The style weighs 1, and each of n guides 1/n."),
        .. EbsynthArguments.OptionFlags.Select(entry => (entry.Flag, HelpText.Row(entry.Option).Meaning)),
        ("-backend cpu", "The only back end."),
        ("-output FILE", "The result; output.png if not given."),
        (EbsynthArguments.ErrorFlag, "Also write each pixel's match error beside the result, as the .bin that Rerender_A_Video reads."),
        Server.Help,
        (Json, "Print the resolved options, the warnings and the timings."),
    ]);

    public override int Run(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation)
    {
        Method method = Catalog.Find("guided")!;
        List<string> words = [.. arguments];
        using Server? server = Server.Take(TakeServerFlag(words), terminal);
        if (server is null)
        {
            LocalRunner.WarmUp(method);
        }

        try
        {
            var parsed = new EbsynthArguments(words.Where(word => word != Json));
            var destination = new Destination(parsed.Output)
            {
                OnlyOtherExtension = arguments.Contains(EbsynthArguments.ErrorFlag) ? "bin" : null,
            };
            using var job = new CommandJob(terminal, cancellation);
            JobReport report = job.Run(IRunner.On(server), method, destination.WithFormat(method, parsed.ToForm(job.Open)), destination);
            if (arguments.Contains(Json))
            {
                terminal.Out.WriteLine(report.ToJson());
            }

            return 0;
        }
        catch (BadInputException error)
        {
            throw new BadInputException(EbsynthArguments.FlagFor(error.Field), error.Cause, error);
        }
    }

    // It is written as our own flags are, and may stand anywhere among ebsynth's.
    private static Flags TakeServerFlag(List<string> words)
    {
        int at = words.FindIndex(word => word.Split('=')[0] == $"--{Server.Flag}");
        if (at < 0)
        {
            return new([]);
        }

        List<string> flag = words.GetRange(at, words[at].Contains('=') || at == words.Count - 1 ? 1 : 2);
        words.RemoveRange(at, flag.Count);
        return new(flag);
    }
}
