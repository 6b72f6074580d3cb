using Likewise.Media;
using Likewise.Methods;
using Likewise.Methods.Text;
using Likewise.Worker.Steps;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Likewise.Worker.Upkeep;

/// <summary>Warms up each method while the worker is idle, so that no job's timings include compiling it.</summary>
internal sealed partial class WarmUp(
    IReadOnlyList<Method> methods, StepRunner runner, Rehearsal rehearsal, IHostApplicationLifetime lifetime, ILogger<WarmUp> logger)
    : BackgroundService
{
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

            foreach (TextMethod method in methods.OfType<TextMethod>())
            {
                await RehearseAsync(method, stoppingToken);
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

    private async Task RehearseAsync(TextMethod method, CancellationToken stoppingToken)
    {
        string? painted = null;
        foreach (string preset in rehearsal.PresetsOf(method))
        {
            await IdleAsync(stoppingToken);
            rehearsal.Paint(method, painted = preset, stoppingToken);
        }

        while (!lifetime.ApplicationStarted.IsCancellationRequested)
        {
            await Task.Delay(Pause, stoppingToken);
        }

        await IdleAsync(stoppingToken);
        await (painted is null ? Task.CompletedTask : rehearsal.SubmitAsync(method, painted, stoppingToken));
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
