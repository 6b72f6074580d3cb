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

    internal static IEnumerable<T> Discover<T>() =>
        typeof(T).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(T)) && !type.IsAbstract && type.GetConstructor([]) is not null)
            .Select(type => (T)Activator.CreateInstance(type)!);

    private static IEnumerable<Command> Commands()
    {
        foreach (Command command in Catalog.Methods.Select(method => new MethodCommand(method)))
        {
            yield return command;
        }

        foreach (Command command in Discover<Command>().OrderBy(command => command.Name, StringComparer.Ordinal))
        {
            yield return command;
        }
    }

    private static int Dispatch(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation)
    {
        switch (arguments)
        {
            case [] or ["--help" or "-h" or "help"]:
                terminal.Out.WriteLine("Likewise restyles images and video from one example: source is to style as target is to result.\n");
                terminal.Out.WriteLine(HelpText.Table(Commands().Select(command => (command.Name, command.Summary))));
                terminal.Out.WriteLine("\nRun `likewise COMMAND --help` for a command's flags.");
                return 0;
            case ["--version"]:
                terminal.Out.WriteLine(typeof(CommandLine).Assembly.GetName().Version!.ToString(3));
                return 0;
            case ["help", var name]:
                return Describe(Find(name), terminal);
            case [var name, "--help" or "-h"]:
                return Describe(Find(name), terminal);
            default:
                return Find(arguments[0]).Run([.. arguments.Skip(1)], terminal, cancellation);
        }
    }

    private static Command Find(string name) =>
        Commands().FirstOrDefault(command => command.Name == name)
        ?? throw new BadInputException("command", $"{UserText.Quote(name)} is not one of {string.Join(", ", Commands().Select(command => command.Name))}");

    private static int Describe(Command command, Terminal terminal)
    {
        terminal.Out.WriteLine($"{command.Summary}\n\n{command.Usage}");
        return 0;
    }
}
