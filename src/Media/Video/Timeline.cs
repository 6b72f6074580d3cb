namespace Likewise.Media.Video;

/// <summary>When each frame of a clip shows, in whole ticks so that nothing drifts.</summary>
public sealed class Timeline
{
    private readonly long[] _starts;

    /// <param name="ticksPerSecond">The unit of time.</param>
    /// <param name="starts">The rising start of each frame, from 0, and then the end of the last.</param>
    internal Timeline(int ticksPerSecond, long[] starts) => (TicksPerSecond, _starts) = (ticksPerSecond, starts);

    public int FrameCount => _starts.Length - 1;

    public double Seconds => StartOf(FrameCount);

    /// <summary>How often an animation plays. 0 means for ever, which is what a video becomes as a GIF.</summary>
    public int Plays { get; internal init; }

    internal int TicksPerSecond { get; }

    internal long[] Starts => _starts;

    /// <summary>A segment answers for the whole clip, so that all are encoded alike.</summary>
    internal bool IsConstant => Whole?.IsConstant ?? Enumerable.Range(0, FrameCount).All(frame => TicksOf(frame) == TicksOf(0));

    /// <summary>Frames a second, rounded up. A segment answers for the whole clip.</summary>
    internal long MeanRate => Whole?.MeanRate ?? (long)Math.Ceiling(FrameCount / Seconds);

    internal bool IsSegment => Whole is not null;

    private Timeline? Whole { get; init; }

    public static Timeline Constant(int frameCount, double framesPerSecond) =>
        Constant(frameCount, (int)Math.Round(framesPerSecond * 1000), 1000);

    /// <summary>In seconds. The frame after the last starts at <see cref="Seconds"/>.</summary>
    public double StartOf(int frame) => (double)_starts[frame] / TicksPerSecond;

    /// <summary>The frame that shows at a time, when the clip loops.</summary>
    public int FrameAt(double seconds)
    {
        // The small step forward keeps rounding from landing just before a frame's start.
        int found = Array.BinarySearch(_starts, (long)((seconds + 1e-7) * TicksPerSecond) % _starts[^1]);
        return found >= 0 ? found : ~found - 1;
    }

    internal static Timeline Constant(int frameCount, int ticksPerSecond, long ticksPerFrame) =>
        new(ticksPerSecond, [.. Enumerable.Range(0, frameCount + 1).Select(frame => frame * ticksPerFrame)]);

    internal Timeline Cut(int first, int count) =>
        new(TicksPerSecond, Array.ConvertAll(_starts[first..(first + count + 1)], start => start - _starts[first])) { Plays = Plays };

    internal Timeline Segment(int first, int count) =>
        count == FrameCount ? this : new(TicksPerSecond, Cut(first, count).Starts) { Whole = this };

    internal Timeline Playing(int plays) => new(TicksPerSecond, _starts) { Plays = plays };

    /// <summary>Rounded, with each frame at least one millisecond long.</summary>
    internal Timeline InMilliseconds()
    {
        long[] starts = new long[_starts.Length];
        for (int i = 1; i < starts.Length; i++)
        {
            starts[i] = Math.Max(starts[i - 1] + 1, (long)Math.Round(1000 * StartOf(i)));
        }

        return new(1000, starts) { Plays = Plays, Whole = Whole };
    }

    internal long TickOf(int frame) => _starts[frame];

    internal long TicksOf(int frame) => _starts[frame + 1] - _starts[frame];
}
