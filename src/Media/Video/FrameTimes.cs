using System.Text.Json;

namespace Likewise.Media.Video;

/// <summary>The stamps of a video's frames. They come from its packets where each packet is one frame, and else from decoding it.</summary>
internal sealed class FrameTimes
{
    private readonly long[] _stamps;

    /// <param name="report">ffprobe's streams and packets.</param>
    /// <param name="stream">The stream.</param>
    /// <param name="type">The container.</param>
    /// <param name="mustDecode">Whether the packets are not to be trusted.</param>
    /// <param name="decode">Asks ffprobe for the frames, given <see cref="FrameStamps.StartsMidGroup"/>.</param>
    public FrameTimes(JsonElement report, ProbedStream stream, FileType type, bool mustDecode, Func<bool, JsonDocument> decode)
    {
        List<Packet> packets = ProbedStream.Each(report, "packets", Packet.Read).FindAll(packet => packet.Stream == stream.Index);
        bool startsMidGroup = type is FileType.MpegTs or FileType.Mpeg && packets is [var opening, ..] && !opening.Flags.Contains('K');
        packets.Sort((first, second) => (first.Stamp ?? long.MinValue).CompareTo(second.Stamp ?? long.MinValue));

        // An edit list marks the frames that it cuts with D. VP8 and Theora have packets that are never shown.
        var shown = packets.FindAll(packet => !packet.Flags.Contains('D'));
        bool isCounted = !mustDecode && packets is [{ Stamp: not null } first, ..] && first.Flags.Contains('K')
            && stream.Codec is not ("vp8" or "theora")
            && !shown.Skip(1).Where((packet, i) => packet.Stamp == shown[i].Stamp).Any();

        // The other containers have no index that a seek could rely on.
        long[] keys = [];
        bool canSeek = isCounted && type is FileType.Mp4 or FileType.WebM or FileType.Avi or FileType.Avif;
        if (isCounted)
        {
            _stamps = [.. shown.Select(packet => packet.Stamp!.Value)];
            keys = [.. packets.Where(packet => canSeek && packet.Flags.Contains('K')).Select(packet => packet.Stamp!.Value)];
        }
        else
        {
            using JsonDocument decoded = decode(startsMidGroup);
            _stamps = Rising([.. ProbedStream.Each(decoded.RootElement, "frames", frame => Number(frame, "best_effort_timestamp"))]);
        }

        Stamps = new(_stamps, keys, stream.TimeBase.Numerator, stream.TimeBase.Denominator, canSeek, startsMidGroup);
        if (_stamps.Length == 0 || Stamps.Unit <= 0 || Stamps.Scale <= 0)
        {
            throw new MediaException("has no frames that can be decoded");
        }

        // A packet's length is often ffmpeg's guess, so a last frame that the header holds for much longer goes by the header.
        long lastLength = shown is [.., { Length: > 0 and var length }] ? length : 0;
        double end = stream.Seconds + (type == FileType.WebM ? 0 : Stamps.FirstSecond);
        long declared = (long)Math.Round((end - Seconds(_stamps[^1])) / Seconds(1));
        if (canSeek && declared > 1.5 * lastLength)
        {
            lastLength = declared;
        }

        if (lastLength == 0 && _stamps is [.., var before, var last])
        {
            lastLength = last - before;
        }

        Timeline = AtRate(stream.Rate, lastLength) ?? AsStamped(lastLength);
    }

    public Timeline Timeline { get; }

    public FrameStamps Stamps { get; }

    private static long? Number(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out JsonElement value) ? value.GetInt64() : null;

    // A stamp that is missing or out of order continues at the pace of those before it.
    private static long[] Rising(long?[] stamps)
    {
        long[] rising = new long[stamps.Length];
        for (int i = 0; i < stamps.Length; i++)
        {
            if (i == 0 || stamps[i] > rising[i - 1])
            {
                rising[i] = stamps[i] ?? 0;
            }
            else
            {
                rising[i] = rising[i - 1] + (stamps[i] is null && i > 1 ? rising[i - 1] - rising[i - 2] : 1);
            }
        }

        return rising;
    }

    private double Seconds(double stamp) => Stamps.Seconds(stamp);

    // Containers round stamps: WebM stores 30 frames a second as steps of 33 and 34 ms.
    private Timeline? AtRate((int Frames, int Seconds) rate, long lastLength)
    {
        double step = (double)rate.Seconds / rate.Frames, slack = Math.Min(Seconds(1.01), step / 4);
        bool fits = rate is ( > 0, > 0) && Math.Abs(Seconds(lastLength) - step) <= Seconds(1.01)
            && Enumerable.Range(0, _stamps.Length).All(i => Math.Abs(Seconds(_stamps[i] - _stamps[0]) - (i * step)) <= slack);
        return fits ? Timeline.Constant(_stamps.Length, rate.Frames, rate.Seconds) : null;
    }

    private Timeline AsStamped(long lastLength)
    {
        double end = (double)_stamps[^1] - _stamps[0] + lastLength;
        if (end * Stamps.Unit < long.MaxValue / 1000)
        {
            return new(Stamps.Scale,
                [.. _stamps.Append(_stamps[^1] + Math.Max(1, lastLength)).Select(stamp => (stamp - _stamps[0]) * Stamps.Unit)]);
        }

        throw new MediaException("has impossible time stamps");
    }

    private sealed record Packet(long? Stream, long? Stamp, long? Length, string Flags)
    {
        public static Packet Read(JsonElement packet) =>
            new(Number(packet, "stream_index"), Number(packet, "pts"), Number(packet, "duration"), packet.GetProperty("flags").ToString());
    }
}
