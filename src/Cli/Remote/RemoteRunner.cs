using Likewise.Cli.Styles;
using Likewise.Cli.Video;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Service.Jobs;

namespace Likewise.Cli.Remote;

/// <summary>Runs a method on a service.</summary>
internal sealed class RemoteRunner(Server server) : IRunner
{
    /// <summary>How long an interrupted command waits to learn of its job, and then to cancel it.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    public string? StyleId { get; init; }

    public CacheFolder? Cache { get; init; }

    public JobReport Run(Method method, Form form, ProgressBar bar, string folder, CancellationToken cancellation)
    {
        server.Bar = bar;
        return RunAsync(method, form, bar, folder, cancellation).GetAwaiter().GetResult();
    }

    private async Task<JobReport> RunAsync(Method method, Form form, ProgressBar bar, string folder, CancellationToken cancellation)
    {
        string id = (await SubmitAsync(method, form, cancellation)).Id;
        var job = new RemoteJob(server, id);
        Job? ended = null;
        try
        {
            ended = await job.FollowAsync(bar, cancellation);
            RemoteJob.RequireSuccess(ended);
            Cache?.NoteJob(id);
            JobReport report = await job.FetchAsync(ended, folder, cancellation);
            return report with { Warnings = [.. report.Warnings.Select(WithOwnFlag)] };
        }
        catch (OperationCanceledException) when (ended is null)
        {
            await CancelAsync(job, id);
            throw;
        }
        catch (IOException error) when (ended is null or { Status: JobStatus.Succeeded })
        {
            throw new IOException($"{error.Message} The job is kept: likewise jobs fetch {id} --{Server.Flag} {server.Url} -o OUT", error);
        }
    }

    private static JobWarning WithOwnFlag(JobWarning warning) =>
        warning.Field == JobRecord.EarlierField ? warning with { Field = CacheFolder.Flag } : warning;

    private async Task<Job> SubmitAsync(Method method, Form form, CancellationToken cancellation)
    {
        // What a local run refuses at once is not worth an upload. A stored style may supply what seems to be missing.
        if (StyleId is null)
        {
            _ = new MethodRequest(method, form);
        }
        else
        {
            MethodRequest.RefuseMisplacedFields(method, form);
        }

        // The service takes a blank field as absent.
        FormValue[] own = [new(StoredStyleSource.Flag, StyleId ?? ""), new(JobRecord.EarlierField, Cache?.EarlierJob ?? "")];

        // The service may have accepted the job already, and only its answer tells which to cancel.
        using var late = new CancellationTokenSource();
        await using CancellationTokenRegistration interruption = cancellation.Register(() => late.CancelAfter(Grace));
        return await server.PostAsync<Job>($"jobs/{method.Name}", form with { Values = [.. form.Values, .. own] }, late.Token);
    }

    private async Task CancelAsync(RemoteJob job, string id)
    {
        using var late = new CancellationTokenSource(Grace);
        server.Patience = TimeSpan.Zero;
        try
        {
            await job.CancelAsync(late.Token);
        }
        catch (Exception error) when (error is IOException or BadInputException or OperationCanceledException)
        {
            server.Tell($"Job {id} was not canceled. {error.Message}");
        }
    }
}
