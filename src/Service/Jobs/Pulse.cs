namespace Likewise.Service.Jobs;

/// <summary>Cuts short the polls of this process when a job ends in it. Other processes learn of it at their next poll.</summary>
internal sealed class Pulse
{
    private TaskCompletionSource _next = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Take it before looking, so that a pulse between the look and the wait is not missed.</summary>
    public Task Next => Volatile.Read(ref _next).Task;

    /// <summary>Returns at the pulse, the timeout or the cancellation, and throws at none of them.</summary>
    public static async Task WaitAsync(Task next, TimeSpan timeout, CancellationToken cancellation) =>
        await next.WaitAsync(timeout, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    public void Fire() => Interlocked.Exchange(ref _next, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
}
