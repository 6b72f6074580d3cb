using Likewise.Media;
using Likewise.Methods;
using Likewise.Worker.Steps;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Likewise.Worker.Upkeep;

/// <summary>Warms up each method while the worker is idle, so that no job's timings include compiling it.</summary>
internal sealed partial class WarmUp(IReadOnlyList<Method> methods, StepRunner runner, ILogger<WarmUp> logger) : BackgroundService
{
    // Nothing may escape: the host stops at any fault, and after a failed start it takes even a cancellation for one.
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            ImageDecoder.WarmUp();
            foreach (Method method in methods)
            {
                while (!runner.IsIdle)
                {
                    await Task.Delay(250, stoppingToken);
                }

                stoppingToken.ThrowIfCancellationRequested();
                method.WarmUp();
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

    [LoggerMessage(LogLevel.Warning, "Warming up failed, so the first jobs will be slower.")]
    private partial void LogFailed(Exception error);
}
