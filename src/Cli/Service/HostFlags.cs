namespace Likewise.Cli.Service;

/// <summary>The flags that the service's commands share.</summary>
internal static class HostFlags
{
    public const string SettingsNote =
        "\n\nPostgreSQL, S3 and every other setting come from environment variables; see docs/deployment.md.";

    public static (string, string) DataHelp => ("--data DIR", "The service's folder; likewise-data if not given.");

    public static string[] TakeData(Flags flags) => Take(flags, "data");

    /// <summary>Takes <c>--data</c> and <c>--urls</c> as a host's arguments, and refuses any other flag.</summary>
    public static string[] TakeLast(Flags flags)
    {
        string[] arguments = [.. TakeData(flags), .. Take(flags, "urls")];
        flags.RefuseRest();
        return arguments;
    }

    private static string[] Take(Flags flags, string name) => flags.Take(name) is { } value ? [$"--{name}", value] : [];
}
