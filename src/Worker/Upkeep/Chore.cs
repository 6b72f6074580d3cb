using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Likewise.Worker.Upkeep;

/// <summary>A round of work that repeats whatever the last round met. Every worker does it, without taking turns.</summary>
internal abstract partial class Chore(ILogger logger) : BackgroundService
{
    protected abstract Task RoundAsync(CancellationToken cancellation);

    /// <summary>Returns when the next round is due, or at the cancellation.</summary>
    protected abstract Task RestAsync(CancellationToken cancellation);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        string? lastFault = null;
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                await RoundAsync(stoppingToken);
                lastFault = null;
            }
            catch (Exception error)
            {
                string fault = error.GetBaseException().Message;
                if (fault != lastFault && !stoppingToken.IsCancellationRequested)
                {
                    LogFailed(logger, Service.Faults.IsOutage(error) ? null : error, fault);
                }

                lastFault = fault;
            }

            await RestAsync(stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    [LoggerMessage(LogLevel.Warning, "A round failed, and will be repeated: {Reason}")]
    private static partial void LogFailed(ILogger logger, Exception? error, string reason);
}
