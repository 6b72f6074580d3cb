namespace Likewise.Service;

/// <summary>Runs work that blocks or computes for long. On the thread pool, a few such would hold up every other request.</summary>
internal static class OwnThread
{
    /// <summary>The cancellation only keeps it from starting.</summary>
    public static Task<T> RunAsync<T>(Func<T> work, CancellationToken cancellation) =>
        Task.Factory.StartNew(work, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public static Task RunAsync(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
