using System.Text.Json;

namespace Likewise.Media.Video;

/// <summary>The stamps of a video's frames. They come from its packets where each packet is one frame, and else from decoding it.</summary>
internal sealed class FrameTimes
{
    private readonly long[] _stamps;
    private readonly long[] _keys = [];
    private readonly (int Numerator, int Denominator) _unit;

    /// <param name="report">ffprobe's streams and packets.</param>
    /// <param name="stream">The stream.</param>
    /// <param name="endOf">The second at which the header says that it ends, given the one at which it starts.</param>
    /// <param name="decode">Asks ffprobe for the frames.</param>
    public FrameTimes(JsonElement report, ProbedStream stream, Func<double, double> endOf, Func<JsonDocument> decode)
    {
        _unit = stream.TimeBase;
        List<Packet> packets = ProbedStream.Each(report, "packets", Packet.Read).FindAll(packet => packet.Stream == stream.Index);
        packets.Sort((first, second) => (first.Stamp ?? long.MinValue).CompareTo(second.Stamp ?? long.MinValue));

        // An edit list marks the frames that it cuts with D. VP8 has packets that are never shown.
        var shown = packets.FindAll(packet => !packet.Flags.Contains('D'));
        CanSeek = packets is [{ Stamp: not null } first, ..] && first.Flags.Contains('K')
            && stream.Codec != "vp8"
            && !shown.Skip(1).Where((packet, i) => packet.Stamp == shown[i].Stamp).Any();
        if (CanSeek)
        {
            _stamps = [.. shown.Select(packet => packet.Stamp!.Value)];
            _keys = [.. packets.Where(packet => packet.Flags.Contains('K')).Select(packet => packet.Stamp!.Value)];
        }
        else
        {
            using JsonDocument decoded = decode();
            _stamps = Rising([.. ProbedStream.Each(decoded.RootElement, "frames", frame => Number(frame, "best_effort_timestamp"))]);
        }

        if (_stamps.Length == 0 || _unit.Numerator <= 0 || _unit.Denominator <= 0)
        {
            throw new MediaException("has no frames that can be decoded");
        }

        // A packet's length is often ffmpeg's guess, so a last frame that the header holds for much longer goes by the header.
        long lastLength = shown is [.., { Length: > 0 and var length }] ? length : 0;
        long declared = (long)Math.Round((endOf(FirstSecond) - Seconds(_stamps[^1])) / Seconds(1));
        lastLength = CanSeek && declared > 1.5 * lastLength ? declared : lastLength;
        lastLength = lastLength == 0 && _stamps is [.., var before, var last] ? last - before : lastLength;
        Timeline = AtRate(stream.Rate, lastLength) ?? AsStamped(lastLength);
    }

    public Timeline Timeline { get; }

    /// <summary>Whether stamps name frames reliably. Otherwise a frame is found by counting from the first.</summary>
    public bool CanSeek { get; }

    public double FirstSecond => Seconds(_stamps[0]);

    public long StampOf(int frame) => _stamps[frame];

    /// <summary>The time of the last key frame at or before a frame, or null when decoding starts at the beginning anyway.</summary>
    public double? KeySecondFor(int frame) =>
        Array.FindLastIndex(_keys, key => key <= _stamps[frame]) is >= 0 and var key
            && _keys[key] > _stamps[0] ? Seconds(_keys[key]) : null;

    private static long? Number(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out JsonElement value) ? value.GetInt64() : null;

    // A stamp that is missing or out of order continues at the pace of those before it.
    private static long[] Rising(long?[] stamps)
    {
        long[] rising = new long[stamps.Length];
        for (int i = 0; i < stamps.Length; i++)
        {
            rising[i] = i == 0 || stamps[i] > rising[i - 1] ? stamps[i] ?? 0 : rising[i - 1]
                + (stamps[i] is null && i > 1 ? rising[i - 1] - rising[i - 2] : 1);
        }

        return rising;
    }

    private double Seconds(double stamp) => stamp * _unit.Numerator / _unit.Denominator;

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
        return end * _unit.Numerator < long.MaxValue / 1000
            ? new(_unit.Denominator,
                [.. _stamps.Append(_stamps[^1] + Math.Max(1, lastLength)).Select(stamp => (stamp - _stamps[0]) * _unit.Numerator)])
            : throw new MediaException("has impossible time stamps");
    }

    private sealed record Packet(long? Stream, long? Stamp, long? Length, string Flags)
    {
        public static Packet Read(JsonElement packet) =>
            new(Number(packet, "stream_index"), Number(packet, "pts"), Number(packet, "duration"), packet.GetProperty("flags").ToString());
    }
}
