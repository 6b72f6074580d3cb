using Likewise.Cli.Ebsynth;
using Likewise.Cli.Remote;
using Likewise.Cli.Service;
using Likewise.Cli.Styles;
using Likewise.Cli.Video;
using Likewise.Contracts;
using Likewise.Methods;

namespace Likewise.Cli;

/// <summary>Picks the command, and turns its failures into one line and an exit code.</summary>
internal static class CommandLine
{
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;

    public static int Run(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation)
    {
        try
        {
            return Dispatch(arguments, terminal, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return Interrupted;
        }
        catch (Exception error) when (error is BadInputException or IOException or UnauthorizedAccessException)
        {
            terminal.Error.WriteLine($"likewise: {error.Message.ReplaceLineEndings(" ")}");
            return error is BadInputException ? BadInput : Failed;
        }
    }

    // One at a time, so that running a method loads nothing of the service.
    private static IEnumerable<Command> Commands()
    {
        foreach (Method method in Catalog.Methods)
        {
            yield return new MethodCommand(method);
        }

        yield return new EbsynthCommand();
        yield return new SamplesCommand();
        yield return new SuggestKeysCommand();
        yield return new JobsCommand();
        yield return new StudioCommand();
        yield return new ServeCommand();
        yield return new WorkerCommand();
        yield return new KeysCommand();
        yield return new BlobsCommand();
        yield return new StylesCommand();
    }

    private static int Dispatch(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation)
    {
        switch (arguments)
        {
            case ["--version"]:
                terminal.Out.WriteLine(typeof(CommandLine).Assembly.GetName().Version!.ToString(3));
                return 0;
            case [] or ["--help" or "-h" or "help", ..]:
                return arguments.FirstOrDefault(word => word is not ("help" or ['-', ..])) is { } name
                    ? Describe(Find(name), terminal)
                    : DescribeAll(terminal);
            case [['-', ..], ..] when arguments.Contains("--help"):
                return Commands().FirstOrDefault(command => arguments.Contains(command.Name)) is { } named
                    ? Describe(named, terminal)
                    : DescribeAll(terminal);
            default:
                return Run(Find(arguments[0]), [.. arguments.Skip(1)], terminal, cancellation);
        }
    }

    private static int Run(Command command, string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        if (FlagHelp.IsWanted(command, arguments))
        {
            return Describe(command, terminal);
        }

        try
        {
            return command.Run(arguments, terminal, cancellation);
        }
        catch (BadInputException) when (FlagHelp.FindMisspelling(command, arguments) is { } misspelling)
        {
            // It explains whatever else went wrong, such as a required flag that seems to be missing.
            throw misspelling;
        }
    }

    private static Command Find(string name)
    {
        if (Commands().FirstOrDefault(command => command.Name == name) is { } found)
        {
            return found;
        }

        string[] names = [.. Commands().Select(command => command.Name)];
        throw new BadInputException(
            "command", $"{UserText.Quote(name)} is not one of {string.Join(", ", names)}{Spelling.Suggest(name, names)}");
    }

    private static int DescribeAll(Terminal terminal)
    {
        terminal.Out.WriteLine("Likewise restyles images and video from one example: source is to style as target is to result.\n");
        terminal.Out.WriteLine(HelpText.Table(Commands().Select(command => (command.Name, command.Summary))));
        terminal.Out.WriteLine("\nRun `likewise COMMAND --help` for a command's flags.");
        return 0;
    }

    private static int Describe(Command command, Terminal terminal)
    {
        terminal.Out.WriteLine($"{command.Summary}\n\n{command.Usage}");
        return 0;
    }
}
