using System.Text.Json.Serialization;

namespace Likewise.Media.Video;

/// <summary>The stamps by which ffmpeg knows a video's frames. One step is <paramref name="Unit"/> / <paramref name="Scale"/> s.</summary>
/// <param name="Frames">The rising stamp of each frame.</param>
/// <param name="Keys">The stamps of the key frames that a seek can reach.</param>
/// <param name="Unit">The time base's numerator.</param>
/// <param name="Scale">Its denominator.</param>
/// <param name="CanSeek">Whether stamps name frames reliably. Otherwise a frame is found by counting from the first.</param>
/// <param name="StartsMidGroup">Whether it was recorded from a running stream, so that its first packets refer to frames it lacks.</param>
public sealed record FrameStamps(
    [property: JsonConverter(typeof(PackedTimes))] long[] Frames,
    [property: JsonConverter(typeof(PackedTimes))] long[] Keys,
    int Unit,
    int Scale,
    bool CanSeek,
    bool StartsMidGroup)
{
    internal double FirstSecond => Seconds(Frames[0]);

    internal double Seconds(double stamp) => stamp * Unit / Scale;

    /// <summary>The time of the last key frame at or before a frame, or null when decoding starts at the beginning anyway.</summary>
    internal double? KeySecondFor(int frame) => KeyFor(frame) is { } key && key > Frames[0] ? Seconds(key) : null;

    /// <summary>How many frames from <paramref name="next"/> on need no decoding if a later one is reached by a seek.</summary>
    internal int FramesSkippedBySeeking(int next, int to) =>
        KeyFor(to) is { } key ? Math.Max(0, Array.BinarySearch(Frames, key) - next) : 0;

    private long? KeyFor(int frame)
    {
        int found = Array.BinarySearch(Keys, Frames[frame]);
        int index = found >= 0 ? found : ~found - 1;
        return index >= 0 ? Keys[index] : null;
    }
}
