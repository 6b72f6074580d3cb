using Likewise.Contracts;

namespace Likewise.Cli;

/// <summary>Where a command writes. The writers are fetched on use: opening the console takes 10 ms, and most jobs print nothing.</summary>
internal sealed class Terminal(Func<TextWriter> output, Func<TextWriter> error, bool isInteractive)
{
    public static Terminal OfProcess => new(() => Console.Out, () => Console.Error, !Console.IsErrorRedirected);

    /// <summary>Takes only what a script may want to read.</summary>
    public TextWriter Out => output();

    /// <summary>Takes errors, warnings and progress.</summary>
    public TextWriter Error => error();

    /// <summary>Whether a person watches <see cref="Error"/>.</summary>
    public bool IsInteractive => isInteractive;

    public void Warn(IEnumerable<JobWarning> warnings)
    {
        foreach (JobWarning warning in warnings)
        {
            Error.WriteLine($"likewise: warning: {warning.Field}: {warning.Message.ReplaceLineEndings(" ")} [{warning.Code}]");
        }
    }
}
