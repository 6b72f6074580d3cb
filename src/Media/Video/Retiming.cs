namespace Likewise.Media.Video;

/// <summary>Layouts of another length or rate. Frame names and a timecode are kept only where they still hold.</summary>
public static class Retiming
{
    /// <summary>The clip's own frame times, cut or repeated to the frame that ends nearest to a length.</summary>
    public static ClipLayout Lasting(this ClipLayout clip, double seconds)
    {
        Timeline own = clip.Timeline;
        List<long> starts = [0, own.TicksOf(0)];
        for (int frame = 1; starts[^1] + (own.TicksOf(frame % own.FrameCount) / 2.0) < seconds * own.TicksPerSecond; frame++)
        {
            starts.Add(starts[^1] + own.TicksOf(frame % own.FrameCount));
        }

        if (starts.Count - 1 <= own.FrameCount)
        {
            return clip.Cut(0, starts.Count - 1);
        }

        return clip with { Timeline = new(own.TicksPerSecond, [.. starts]) { Plays = own.Plays }, FrameNames = null };
    }

    /// <summary>The same stretch of time at a constant rate. 23.976, 29.97 and 59.94 stand for NTSC's exact rates.</summary>
    public static ClipLayout AtRate(this ClipLayout clip, double framesPerSecond, double seconds)
    {
        int count = Math.Max(1, (int)Math.Round(seconds * framesPerSecond)), nominal = (int)Math.Round(framesPerSecond);
        bool isNtsc = nominal % 6 == 0 && Math.Abs((nominal / 1.001) - framesPerSecond) < 0.005;
        Timeline timeline = isNtsc ? Timeline.Constant(count, 1000 * nominal, 1001) : Timeline.Constant(count, framesPerSecond);
        return clip with { Timeline = timeline.Playing(clip.Timeline.Plays), FrameNames = null, Timecode = null };
    }

    /// <summary>The clip's sound for a result of some length: whole, or cut where that ends first.</summary>
    public static Sound? SoundWithin(this ClipLayout clip, double seconds) =>
        seconds < clip.Timeline.Seconds ? clip.Sound?.Cut(0, seconds) : clip.Sound;
}
