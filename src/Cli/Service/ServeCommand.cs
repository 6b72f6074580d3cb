using Likewise.Api;
using Likewise.Service.Hosting;
using Likewise.Worker;

namespace Likewise.Cli.Service;

internal sealed class ServeCommand : Command
{
    private const string NoWorker = "noWorker";

    public override string Name => "serve";

    public override string Summary => "Run the HTTP API and a worker. It needs no set-up.";

    public override string Usage => "likewise serve [--urls URLS] [--data DIR] [--no-worker]\n\n" + HelpText.Table(
    [
        ("--urls URLS",
            $"Where to listen, separated by semicolons; {ApiHost.DefaultUrl} if not given. Other than loopback needs an API key."),
        HostFlags.DataHelp,
        ("--no-worker", "Leave the jobs to `likewise worker` processes."),
    ]) + HostFlags.SettingsNote;

    public override int Run(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation)
    {
        var flags = new Flags(arguments, NoWorker);
        bool hasWorker = !flags.TakeSwitch(NoWorker);
        string[] settings = HostFlags.TakeLast(flags);
        var builder = ServiceHost.CreateBuilder(hasWorker ? "service" : "api", settings).AddApi();
        ServiceHost.RunAsync((hasWorker ? builder.AddWorker() : builder).Build().WithApiRoutes(), cancellation).GetAwaiter().GetResult();
        return 0;
    }
}
