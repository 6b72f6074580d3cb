using System.Runtime.Intrinsics;

namespace Likewise.Engine.Threads;

/// <summary>What one job may use, and how it reports back. None of it changes the pixels.</summary>
public sealed record Compute
{
    private const int PixelsPerTask = 16 * 1024;

    public static Compute Default { get; } = new();

    public int Threads { get; init; } = Environment.ProcessorCount;

    public VectorWidth VectorWidth { get; init; } =
        Vector512.IsHardwareAccelerated ? VectorWidth.Bits512
        : Vector256.IsHardwareAccelerated ? VectorWidth.Bits256
        : Vector128.IsHardwareAccelerated ? VectorWidth.Bits128
        : VectorWidth.Scalar;

    public CancellationToken Cancellation { get; init; }

    /// <summary>Receives the finished share of the work, from 0 to 1.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>The same settings for one step, whose progress fills the given part of the whole.</summary>
    public Compute Step(double from, double to) =>
        Progress is { } whole ? this with { Progress = done => whole(from + ((to - from) * done)) } : this;

    /// <summary>Reports progress, and throws if the job has been canceled.</summary>
    public void Report(double done)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Invoke(done);
    }

    /// <summary>Runs independent tasks on up to <see cref="Threads"/> threads, the caller's among them.</summary>
    public void For(int count, Action<int> task) => new TaskBatch(count, task, Cancellation).Run(Threads);

    /// <summary>Runs two independent steps side by side, which fills the gaps that each leaves on the other threads.</summary>
    public (TFirst First, TSecond Second) Both<TFirst, TSecond>(Func<TFirst> first, Func<TSecond> second)
    {
        (TFirst, TSecond) results = default;
        For(2, i =>
        {
            if (i == 0)
            {
                results.Item1 = first();
            }
            else
            {
                results.Item2 = second();
            }
        });
        return results;
    }

    /// <summary>Runs <paramref name="rows"/>(first, end) over bands whose cut does not depend on the thread count.</summary>
    public void ForRows(int width, int height, Action<int, int> rows)
    {
        int band = Math.Max(1, PixelsPerTask / Math.Max(1, width));
        For((height + band - 1) / band, i => rows(i * band, Math.Min(height, (i + 1) * band)));
    }

    /// <summary>As <see cref="ForRows"/>, for rows that share nothing within a band.</summary>
    internal void ForEachRow(int width, int height, Action<int> row) => ForRows(width, height, (first, end) =>
    {
        for (int y = first; y < end; y++)
        {
            row(y);
        }
    });
}
