using Likewise.Engine.Threads;
using Likewise.Media;
using Likewise.Methods;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Service.Blobs;
using Likewise.Worker.Steps;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Likewise.Worker.Upkeep;

/// <summary>Warms up each method while the worker is idle, so that no job's timings include compiling it.</summary>
internal sealed partial class WarmUp(
    IReadOnlyList<Method> methods, StepRunner runner, Scratch scratch, RecentCache cache, Limits limits, WorkerSettings settings,
    ILogger<WarmUp> logger)
    : BackgroundService
{
    private const long BytesPerExample = 16 << 20;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    // Nothing may escape: the host stops at any fault, and after a failed start it takes even a cancellation for one.
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            ImageDecoder.WarmUp();
            foreach (Method method in methods)
            {
                await IdleAsync(stoppingToken);
                method.WarmUp();
            }

            int fitting = (int)Math.Clamp(settings.StyleCacheBytes / BytesPerExample, 1, int.MaxValue);
            foreach (MethodRequest request in methods.SelectMany(method => method.RequestsToCache).Take(fitting))
            {
                await IdleAsync(stoppingToken);
                Run(request, stoppingToken);
            }
        }
        catch (Exception error)
        {
            if (!stoppingToken.IsCancellationRequested)
            {
                LogFailed(error);
            }
        }
    }

    private void Run(MethodRequest request, CancellationToken stoppingToken)
    {
        using TemporaryFolder folder = scratch.NewFolder();
        var compute = new Compute { Threads = settings.Threads, Cancellation = stoppingToken };
        var runner = new MethodRunner(request, limits, compute) { Cache = cache };
        JobPlan plan = runner.Check(runner.Plan());
        runner.Run(PlanJson.Read(PlanJson.Write(plan), request.Method)!, folder.Path);
    }

    private async Task IdleAsync(CancellationToken stoppingToken)
    {
        while (!runner.IsIdle)
        {
            await Task.Delay(Pause, stoppingToken);
        }

        stoppingToken.ThrowIfCancellationRequested();
    }

    [LoggerMessage(LogLevel.Warning, "Warming up failed, so the first jobs will be slower.")]
    private partial void LogFailed(Exception error);
}
