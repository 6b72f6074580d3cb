using Likewise.Service.Hosting;
using Likewise.Worker;

namespace Likewise.Cli.Service;

internal sealed class WorkerCommand : Command
{
    public override string Name => "worker";

    public override string Summary => "Run a service's jobs and send their webhooks. Start as many as you like.";

    public override string Usage => "likewise worker [--data DIR] [--urls URLS]\n\n" + HelpText.Table(
    [
        HostFlags.DataHelp,
        ("--urls URLS", "Where to answer /health/live and /health/ready. No port is opened if not given."),
    ]) + HostFlags.SettingsNote;

    public override int Run(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation)
    {
        var host = WorkerHost.CreateAlone(HostFlags.TakeLast(new(arguments))).Build().WithHealthRoutes();
        ServiceHost.RunAsync(host, cancellation).GetAwaiter().GetResult();
        return 0;
    }
}
