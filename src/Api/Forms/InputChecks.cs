using Likewise.Engine;

namespace Likewise.Api.Forms;

/// <summary>Runs the checks that decode files, a few at a time, so that a burst of uploads cannot exhaust the API's memory.</summary>
internal sealed class InputChecks : IDisposable
{
    private readonly SemaphoreSlim _places = new(Math.Max(4, Environment.ProcessorCount));

    public async Task<T> RunAsync<T>(Func<Compute, T> check, CancellationToken cancellation)
    {
        await _places.WaitAsync(cancellation);
        try
        {
            return check(new Compute { Cancellation = cancellation });
        }
        finally
        {
            _places.Release();
        }
    }

    public void Dispose() => _places.Dispose();
}
