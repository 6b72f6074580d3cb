using System.ComponentModel;
using System.Diagnostics;

namespace Likewise.Media;

/// <summary>What a child process may spend. The seconds are the processor's, so a busy machine refuses nothing.</summary>
internal readonly record struct Allowance(long Bytes, double Seconds);

/// <summary>Kills a process that overspends while this lives. Memory is only sampled, so it can overshoot for one period.</summary>
internal sealed class Watchdog : IDisposable
{
    private readonly ManualResetEventSlim _ended = new(false, spinCount: 0);
    private readonly Thread _thread;
    private volatile string? _excess;

    public Watchdog(Process process, Allowance allowance, TimeSpan period)
    {
        // Not a timer, which would wait for a pool that jobs keep busy.
        _thread = new(() => Watch(process, allowance, period)) { IsBackground = true, Name = "Watchdog" };
        _thread.Start();
    }

    /// <summary>Why it killed the process, if it did.</summary>
    public MediaException? Fault => _excess is { } excess ? new($"is too complex to decode: it takes more than {excess}") : null;

    public void Dispose()
    {
        _ended.Set();
        _thread.Join();
        _ended.Dispose();
    }

    private void Watch(Process process, Allowance allowance, TimeSpan period)
    {
        TimeSpan? start = null;
        try
        {
            while (_excess is null && !_ended.Wait(period))
            {
                // A view of its own, since refreshing the caller's would race with its wait for the exit.
                using var now = Process.GetProcessById(process.Id);
                start ??= now.TotalProcessorTime;
                if (now.WorkingSet64 > allowance.Bytes)
                {
                    _excess = $"the {allowance.Bytes >> 20} MB of memory that its size allows";
                }
                else if ((now.TotalProcessorTime - start.Value).TotalSeconds > allowance.Seconds)
                {
                    _excess = FormattableString.Invariant($"the {allowance.Seconds:0.#} seconds that its size allows");
                }
            }

            if (_excess is not null)
            {
                process.Kill();
            }
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException or Win32Exception)
        {
            // It has ended by itself.
        }
    }
}
