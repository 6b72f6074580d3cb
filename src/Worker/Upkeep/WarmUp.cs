using Likewise.Media;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Text;
using Likewise.Service.Blobs;
using Likewise.Worker.Steps;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Likewise.Worker.Upkeep;

/// <summary>Warms up each method while the worker is idle, so that no job's timings include compiling it.</summary>
internal sealed partial class WarmUp(
    IReadOnlyList<Method> methods, StepRunner runner, Scratch scratch, Limits limits, WorkerSettings settings, ILogger<WarmUp> logger)
    : BackgroundService
{
    private const long BytesPerPreset = 16 << 20;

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
                await AnalyzePresetsAsync(method, stoppingToken);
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

    // Painting a word leaves the preset's analysis in the method's cache.
    private async Task AnalyzePresetsAsync(TextMethod method, CancellationToken stoppingToken)
    {
        foreach (string preset in Presets.Names(method.Name).Take((int)Math.Clamp(settings.StyleCacheBytes / BytesPerPreset, 1, 100)))
        {
            await IdleAsync(stoppingToken);
            using TemporaryFolder folder = scratch.NewFolder();
            Form form = new([new(Presets.Field, preset), new("text", "Go")], []);
            new MethodRunner(method, form, limits, new() { Threads = settings.Threads, Cancellation = stoppingToken }, alreadyChecked: true)
                .RunAll(folder.Path);
        }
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
