using System.Text.RegularExpressions;
using Likewise.Contracts;
using Npgsql;

namespace Likewise.Service.Data;

/// <summary>Turns the configured URL or connection string into connection strings with our defaults.</summary>
internal static partial class PostgresConnections
{
    private const string Variable = "Storage__Postgres";

    // libpq's parameters that Npgsql calls by other words. It knows the rest, and its own, with spaces for the underscores.
    private static readonly Dictionary<string, string> LibpqNames = new()
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["connect_timeout"] = "Timeout",
        ["sslmode"] = "SSL Mode",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslnegotiation"] = "SSL Negotiation",
        ["gssencmode"] = "GSS Encryption Mode",
        ["target_session_attrs"] = "Target Session Attributes",
    };

    /// <summary>Each <paramref name="application"/> has its own pool.</summary>
    public static NpgsqlConnectionStringBuilder For(StorageSettings settings, string application, string moreDefaults = "")
    {
        // Npgsql's own pool of 100 would let one process take all of a default server's connections.
        string defaults = $"Application Name={application};Maximum Pool Size=16;Timeout=5;GSS Encryption Mode=Disable;"
            + $"No Reset On Close=true;{moreDefaults}";
        try
        {
            NpgsqlConnectionStringBuilder parsed = Url().Match(settings.Postgres!.Trim()) is { Success: true } url
                ? Add(new(defaults), url)
                : new(defaults + settings.Postgres);
            if (parsed.Host is not { Length: > 0 })
            {
                throw new FormatException("It has no host.");
            }

            return parsed;
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new BadInputException(
                Variable, "is not of the form postgres://USER:PASSWORD@HOST/DATABASE or Host=…;Database=…;Username=…;Password=…", error);
        }
    }

    private static NpgsqlConnectionStringBuilder Add(NpgsqlConnectionStringBuilder connection, Match url)
    {
        foreach (string part in new[] { "Username", "Password", "Host", "Port", "Database" })
        {
            if (url.Groups[part].Length > 0)
            {
                connection[part] = Uri.UnescapeDataString(url.Groups[part].Value);
            }
        }

        foreach (var (name, value) in url.Groups["name"].Captures.Zip(url.Groups["value"].Captures))
        {
            string keyword = LibpqNames.GetValueOrDefault(name.Value) ?? name.Value.Replace('_', ' ');
            if (!connection.ContainsKey(keyword))
            {
                throw new BadInputException(Variable, $"has the parameter {name.Value}, which Npgsql does not support");
            }

            connection[keyword] = Uri.UnescapeDataString(name.Value == "sslmode" ? value.Value.Replace("-", "") : value.Value);
        }

        return connection;
    }

    // System.Uri refuses a list of hosts, and an empty one.
    [GeneratedRegex(
        @"^postgres(ql)?://((?<Username>[^:/?]*)(:(?<Password>[^/?]*))?@)?(\[(?<Host>[^\]]+)\]|(?<Host>[^:/?@,]*)|(?<Host>[^/?@]*,[^/?@]*))"
        + @"(:(?<Port>\d+))?(/(?<Database>[^?@]*))?(\?((?<name>\w+)=(?<value>[^&]*)(&|$))*)?$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Url();
}
