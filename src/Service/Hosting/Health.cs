using Hangfire;
using Likewise.Service.Blobs;
using Likewise.Service.Data;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Likewise.Service.Hosting;

/// <summary>Whether this host could take a job now, found by trying each thing that a job needs.</summary>
internal sealed partial class Health(
    Database database, JobStorage queue, IBlobStore blobs, BlobFolders folders, Scratch scratch, IHostApplicationLifetime lifetime,
    ILogger<Health> logger)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly Lock _gate = new();
    private Task<HealthReport>? _latest;
    private long _startedAt;

    public static void Map(IEndpointRouteBuilder routes)
    {
        RouteGroupBuilder group = routes.MapGroup("/health").WithTags("Health");
        group.MapGet("/live", () => new HealthReport("ok", new Dictionary<string, string>()))
            .WithName("live").WithSummary("Whether the process answers");
        group.MapGet("/ready", async (Health health) =>
            await health.CheckAsync() is var report && report.Status == "ok" ? Results.Ok(report) : Results.Json(report, statusCode: 503))
            .WithName("ready").WithSummary("Whether the database, the queue and the blob store work")
            .Produces<HealthReport>().Produces<HealthReport>(StatusCodes.Status503ServiceUnavailable);
    }

    // Anyone may ask, so callers share one check a second.
    private Task<HealthReport> CheckAsync()
    {
        lock (_gate)
        {
            if (lifetime.ApplicationStopping.IsCancellationRequested)
            {
                return Task.FromResult(new HealthReport("stopping", new Dictionary<string, string>()));
            }

            if (_latest is null || (_latest.IsCompleted && Environment.TickCount64 - _startedAt > 1000))
            {
                (_startedAt, _latest) = (Environment.TickCount64, CheckAllAsync());
            }

            return _latest;
        }
    }

    private async Task<HealthReport> CheckAllAsync()
    {
        KeyValuePair<string, string>[] checks = await Task.WhenAll(
            TryAsync("database", () => database.ReadAsync(tables => tables.Installations.SingleAsync())),
            TryAsync("queue", () => Task.FromResult(queue.GetMonitoringApi().Servers())),
            TryAsync("blobs", ProbeBlobsAsync));
        return new(checks.All(check => check.Value == "ok") ? "ok" : "failing", checks.ToDictionary());
    }

    private async Task ProbeBlobsAsync()
    {
        using var patience = new CancellationTokenSource(Patience);
        using TemporaryFolder folder = scratch.NewFolder();
        string key = folders.Probes + Ids.New();
        await File.WriteAllBytesAsync(folder["probe"], new byte[4096], patience.Token);
        await blobs.PutAsync(key, folder["probe"], patience.Token);
        await blobs.CopyToAsync(key, folder["copy"], patience.Token);
        await blobs.DeleteAsync(key, patience.Token);
    }

    private async Task<KeyValuePair<string, string>> TryAsync(string name, Func<Task> check)
    {
        try
        {
            await Task.Run(check).WaitAsync(Patience);
            return new(name, "ok");
        }
        catch (Exception error)
        {
            LogFailing(name, error.Message);
            return new(name, Faults.IsDiskFull(error) ? "full" : "failing");
        }
    }

    [LoggerMessage(LogLevel.Warning, "The readiness check {Check} failed: {Reason}")]
    private partial void LogFailing(string check, string reason);
}

internal sealed record HealthReport(string Status, IReadOnlyDictionary<string, string> Checks);
