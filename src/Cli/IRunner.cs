using Likewise.Cli.Remote;
using Likewise.Methods;
using Likewise.Methods.Requests;

namespace Likewise.Cli;

/// <summary>Where a job runs: in this process, or on a service.</summary>
internal interface IRunner
{
    static IRunner On(Server? server) => server is null ? new LocalRunner() : new RemoteRunner(server);

    /// <summary>Leaves the job's outputs in <paramref name="folder"/>, which it makes.</summary>
    JobReport Run(Method method, Form form, ProgressBar bar, string folder, CancellationToken cancellation);
}
