namespace Likewise.Cli;

/// <param name="Out">Takes only what a script may want to read.</param>
/// <param name="Error">Takes errors and progress.</param>
/// <param name="IsInteractive">Whether a person watches <paramref name="Error"/>.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool IsInteractive);
