using Likewise.Media;
using Likewise.Methods;
using Likewise.Worker.Steps;
using Microsoft.Extensions.Hosting;

namespace Likewise.Worker.Upkeep;

/// <summary>Warms up each method while the worker is idle, so that no job's timings include compiling it.</summary>
internal sealed class WarmUp(IReadOnlyList<Method> methods, StepRunner runner) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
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
}
