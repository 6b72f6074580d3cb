namespace Likewise.Media.Decoding;

/// <summary>Keeps decoder processes for a few seconds after their work, so that many files share the cost of one start.</summary>
internal static class DecoderPool
{
    /// <summary>About as long as a start takes. Waiting this long for a busy one at most doubles the cost of either choice.</summary>
    private static readonly TimeSpan StartTime = TimeSpan.FromMilliseconds(150);

    private static readonly TimeSpan IdleTime = TimeSpan.FromSeconds(10);

    /// <summary>The one that worked last is at the end, and is taken first, so that spare ones grow old.</summary>
    private static readonly List<(DecoderProcess Process, Timer End)> Idle = [];

    private static int s_busy;

    /// <summary>Starts one in the background, unless there is one.</summary>
    public static void WarmUp(FileType expected)
    {
        lock (Idle)
        {
            if (Idle.Count + s_busy == 0)
            {
                Keep(new(expected));
            }
        }
    }

    public static DecoderProcess Take()
    {
        lock (Idle)
        {
            long deadline = Environment.TickCount64 + (long)StartTime.TotalMilliseconds;
            while (Idle.Count == 0 && s_busy > 0 && deadline - Environment.TickCount64 is > 0 and var left)
            {
                Monitor.Wait(Idle, (int)left);
            }

            DecoderProcess process = TakeIdle() ?? new();
            s_busy++;
            return process;
        }
    }

    /// <summary>One that holds more than <paramref name="mostHeldBytes"/> is ended, so that no leak adds up.</summary>
    public static void Return(DecoderProcess process, long mostHeldBytes)
    {
        if (process.IsUsable)
        {
            process.Close();
        }

        bool isKept = process.IsUsable && process.HeldBytes <= mostHeldBytes;
        lock (Idle)
        {
            s_busy--;
            if (isKept)
            {
                Keep(process);
            }

            Monitor.PulseAll(Idle);
        }

        if (!isKept)
        {
            process.Dispose();
        }
    }

    private static DecoderProcess? TakeIdle()
    {
        while (Idle is [.., var (process, end)])
        {
            Idle.RemoveAt(Idle.Count - 1);
            end.Dispose();
            if (process.IsUsable)
            {
                return process;
            }

            process.Dispose();
        }

        return null;
    }

    private static void Keep(DecoderProcess process) =>
        Idle.Add((process, new(_ => End(process), null, IdleTime, Timeout.InfiniteTimeSpan)));

    private static void End(DecoderProcess process)
    {
        lock (Idle)
        {
            if (Idle.RemoveAll(idle => idle.Process == process) == 0)
            {
                return;
            }
        }

        process.Dispose();
    }
}
