using System.Diagnostics;

namespace Likewise.Cli;

/// <summary>One self-erasing line of progress, drawn only for a person and only once a job outlasts a blink.</summary>
internal sealed class ProgressBar(Terminal terminal) : IDisposable
{
    private const int Cells = 30;
    private const string EraseLine = "\r\e[K";
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(80);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Lock _drawing = new();
    private TimeSpan _drawnAt;

    public int? Frames { get; set; }

    public void Report(double done)
    {
        lock (_drawing)
        {
            if (!terminal.IsInteractive || _clock.Elapsed - _drawnAt < Interval)
            {
                return;
            }

            _drawnAt = _clock.Elapsed;
            string bar = new string('#', (int)(Math.Clamp(done, 0, 1) * Cells)).PadRight(Cells, '.');
            string frames = Frames is { } count ? $"  {(int)(done * count)}/{count} frames" : "";
            string left = done > 0.01 && _drawnAt.TotalSeconds > 2 ? $"  {_drawnAt.TotalSeconds * (1 - done) / done:0} s left" : "";
            terminal.Error.Write($"{EraseLine}[{bar}] {done * 100,3:0} %{frames}{left}");
        }
    }

    public void Dispose()
    {
        if (_drawnAt > TimeSpan.Zero)
        {
            terminal.Error.Write(EraseLine);
        }
    }
}
