using System.Runtime.InteropServices;
using Hangfire;
using Likewise.Service;
using Likewise.Service.Data;
using Likewise.Service.Queue;
using Microsoft.Extensions.Hosting;

namespace Likewise.Worker.Steps;

/// <summary>One Hangfire server for short jobs and one for long ones, so that neither waits for the other.</summary>
internal sealed class Lanes(
    JobStorage shared, StepQueue queue, StepRunner runner, WorkerSettings settings, StorageSettings storage, Database database,
    IHostApplicationLifetime lifetime)
    : IHostedService, IDisposable
{
    // What a step gets to notice its cancellation and give itself back.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    private readonly List<BackgroundJobServer> _servers = [];

    // A second Ctrl+C cuts the drain short.
    private PosixSignalRegistration? _impatience;

    public Task StartAsync(CancellationToken cancellationToken)
    {
        queue.HasReader = true;
        Open(isLong: false, settings.ShortJobs);
        Open(isLong: true, settings.LongJobs);
        lifetime.ApplicationStopping.Register(() =>
        {
            _servers.ForEach(server => server.SendStop());
            runner.Drain(settings.Drain);
            _impatience = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => runner.Drain(TimeSpan.Zero));
        });
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) =>
        Task.WhenAll(_servers.Select(server => server.WaitForShutdownAsync(cancellationToken)));

    public void Dispose()
    {
        _impatience?.Dispose();
        _servers.ForEach(server => server.Dispose());
    }

    private void Open(bool isLong, int slots)
    {
        if (slots == 0)
        {
            return;
        }

        string lane = StepQueue.Name(isLong);
        var options = new BackgroundJobServerOptions
        {
            ServerName = $"{Environment.MachineName}-{lane}",
            Queues = [lane],
            WorkerCount = slots,
            Activator = new Lane(runner, isLong),
            StopTimeout = settings.Drain + Grace,
            ShutdownTimeout = settings.Drain + Grace + Grace,
            HeartbeatInterval = TimeSpan.FromSeconds(15),
            ServerTimeout = TimeSpan.FromMinutes(1),
            ServerCheckInterval = TimeSpan.FromMinutes(1),
            SchedulePollingInterval = TimeSpan.FromMinutes(1),
        };

        // A PostgreSQL storage wakes one waiting worker for each new job, and it might be the other lane's.
        _servers.Add(new(options, storage.IsEmbedded ? shared : QueueStorage.Create(storage, lane, database.IsPooled)));
    }

    private sealed class Lane(StepRunner runner, bool isLong) : JobActivator, IStepRunner
    {
        public override object ActivateJob(Type jobType) => this;

        public void Run(string jobId, int index) => runner.RedeemAsync(isLong, new(jobId, index)).GetAwaiter().GetResult();
    }
}
