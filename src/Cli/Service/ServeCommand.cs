using Likewise.Api;
using Likewise.Contracts;
using Likewise.Service;
using Likewise.Service.Hosting;
using Likewise.Service.Keys;
using Likewise.Worker;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Likewise.Cli.Service;

internal sealed class ServeCommand : Command
{
    private const string NoWorker = "noWorker", NoAuth = "noAuth";

    public override string Name => "serve";

    public override string Summary => "Run the HTTP API and a worker. It needs no set-up.";

    public override string Usage => "likewise serve [--urls URLS] [--data DIR] [--no-worker] [--no-auth]\n\n" + HelpText.Table(
    [
        ("--urls URLS", $"Where to listen, separated by semicolons; {ApiHost.DefaultUrl} if not given."),
        HostFlags.DataHelp,
        ("--no-worker", "Leave the jobs to `likewise worker` processes."),
        ("--no-auth", "Need no API key, and answer only this machine. Any program on it, or proxy before it, can then get in."),
    ]) + HostFlags.SettingsNote;

    public override int Run(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation)
    {
        var flags = new Flags(arguments, NoWorker, NoAuth);
        bool hasWorker = !flags.TakeSwitch(NoWorker);
        string[] access = flags.TakeSwitch(NoAuth) ? [$"Api:{nameof(ApiSettings.NoAuth)}=true"] : [];
        var builder = ServiceHost.CreateBuilder(hasWorker ? "service" : "api", [.. HostFlags.TakeLast(flags), .. access]).AddApi();
        if (hasWorker)
        {
            builder.AddWorker();
        }

        WebApplication host = builder.Build().WithApiRoutes();
        ServiceHost.RunAsync(host, cancellation, () => GreetAsync(host, terminal)).GetAwaiter().GetResult();
        return 0;
    }

    // The link goes to standard output, because the log goes to standard error.
    public static async Task GreetAsync(WebApplication host, Terminal terminal)
    {
        var settings = host.Services.GetRequiredService<ApiSettings>();
        string link = StudioLink.AddressOf(host.Urls, settings);
        try
        {
            StudioLink.Note(link, host.Services.GetRequiredService<StorageSettings>());
            if (!settings.NoAuth && await host.Services.GetRequiredService<FirstKey>().FindAsync() is { } key)
            {
                link = StudioLink.With(link, key);
            }
        }
        catch (Exception error) when (error is BadInputException or IOException or UnauthorizedAccessException)
        {
            await terminal.Error.WriteLineAsync($"likewise: warning: {error.Message}");
        }

        await terminal.Out.WriteLineAsync($"The studio: {link}");
    }
}
