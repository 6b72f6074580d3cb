namespace Likewise.Cli;

/// <summary>What follows <c>likewise</c> on the command line.</summary>
internal abstract class Command
{
    public abstract string Name { get; }

    public abstract string Summary { get; }

    /// <summary>What <c>--help</c> prints under the summary.</summary>
    public abstract string Usage { get; }

    /// <summary>Returns the exit code.</summary>
    /// <exception cref="Contracts.BadInputException">The user must correct the arguments or the files.</exception>
    public abstract int Run(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation);
}
