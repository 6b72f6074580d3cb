using System.Diagnostics;

namespace Likewise.Cli;

/// <summary>
/// One self-erasing line of progress, drawn only for a person and only once a job outlasts a blink. It writes no escape codes, which
/// Windows' older console would print.
/// </summary>
internal sealed class ProgressBar(Terminal terminal) : IDisposable
{
    private const int Cells = 30;
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(80);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Lock _drawing = new();
    private TimeSpan _drawnAt;
    private int _drawnLength;

    public int? Frames { get; set; }

    private bool IsDue => terminal.IsInteractive && _clock.Elapsed - _drawnAt >= Interval;

    /// <summary>For work that started with the bar, whose pace so far tells the time left.</summary>
    public void Report(double done)
    {
        if (IsDue)
        {
            double seconds = _clock.Elapsed.TotalSeconds;
            Report(done, done > 0.01 && seconds > 2 ? seconds * (1 - done) / done : null);
        }
    }

    public void Report(double done, double? secondsLeft)
    {
        string frames = Frames is { } count ? $"  {(int)(done * count)}/{count} frames" : "";
        Draw(done, secondsLeft is { } left ? $"{frames}  {left:0} s left" : frames);
    }

    /// <summary>For what comes before or after the work, such as "sending".</summary>
    public void ReportStage(string stage, double done) => Draw(done, $"  {stage}");

    public void Dispose() => Erase();

    /// <summary>Makes way for a message. A later report draws the line again.</summary>
    public void Erase()
    {
        lock (_drawing)
        {
            if (_drawnLength > 0)
            {
                terminal.Error.Write($"\r{new string(' ', _drawnLength)}\r");
                _drawnLength = 0;
            }
        }
    }

    private void Draw(double done, string note)
    {
        lock (_drawing)
        {
            if (IsDue)
            {
                string bar = new string('#', (int)(Math.Clamp(done, 0, 1) * Cells)).PadRight(Cells, '.');
                string line = $"[{bar}] {done * 100,3:0} %{note}".PadRight(_drawnLength);
                terminal.Error.Write($"\r{line}");
                (_drawnAt, _drawnLength) = (_clock.Elapsed, line.Length);
            }
        }
    }
}
