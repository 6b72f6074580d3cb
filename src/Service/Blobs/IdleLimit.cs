namespace Likewise.Service.Blobs;

/// <summary>Cancels a transfer that has made no progress for a while, however long the whole of it takes.</summary>
internal sealed class IdleLimit : IDisposable
{
    private readonly CancellationTokenSource _stop;
    private readonly TimeSpan _patience;

    public IdleLimit(TimeSpan patience, CancellationToken cancellation)
    {
        (_stop, _patience) = (CancellationTokenSource.CreateLinkedTokenSource(cancellation), patience);
        Token = _stop.Token;
        Restart();
    }

    public CancellationToken Token { get; }

    public void Restart()
    {
        try
        {
            _stop.CancelAfter(_patience);
        }
        catch (ObjectDisposedException)
        {
            // The SDK may report progress after the call has ended.
        }
    }

    public void Dispose() => _stop.Dispose();
}
