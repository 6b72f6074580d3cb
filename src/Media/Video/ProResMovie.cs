using System.Buffers.Binary;

namespace Likewise.Media.Video;

/// <summary>Applies <see cref="ProResFrame"/> to a whole MOV, in place.</summary>
internal static class ProResMovie
{
    public static void Repair(string mov, bool hasAlpha, CancellationToken cancellation)
    {
        using var file = new FileStream(mov, FileMode.Open, FileAccess.ReadWrite);
        var index = new MovieIndex(file);
        long[] lengths = index.FrameLengths();
        List<long> starts = FrameStarts(index, lengths);
        file.Position = starts[0] + ProResFrame.VersionAt;
        if (file.ReadByte() > 0)
        {
            return;
        }

        // A slice has at least eight bytes. Every frame is padded by the same amount, so that the index keeps its form.
        byte[] frame = new byte[lengths.Max()], repaired = new byte[frame.Length + (frame.Length / 8)];
        int growth = 0;
        for (int i = 0; i < starts.Count && hasAlpha; i++)
        {
            growth = Math.Max(growth, Load(i) - (int)lengths[i]);
        }

        if (growth > 0)
        {
            index.GrowFrames(growth, starts);
        }

        // From the end, so that nothing is overwritten before it has moved.
        long end = file.Length;
        for (int i = starts.Count - 1; i >= 0; i--)
        {
            Move(file, starts[i] + lengths[i], end, (i + 1L) * growth, frame);
            Span<byte> padded = repaired.AsSpan(0, (int)lengths[i] + growth);
            padded[Load(i)..].Clear();
            BinaryPrimitives.WriteInt32BigEndian(padded, padded.Length);
            file.Position = starts[i] + ((long)i * growth);
            file.Write(padded);
            end = starts[i];
        }

        int Load(int i)
        {
            cancellation.ThrowIfCancellationRequested();
            file.Position = starts[i];
            file.ReadExactly(frame, 0, (int)lengths[i]);
            return ProResFrame.Repair(frame, repaired);
        }
    }

    // A run of frames lasts until the next run of any track.
    private static List<long> FrameStarts(MovieIndex index, long[] lengths)
    {
        HashSet<long> ends = [index.Data.End];
        for (int track = 0; track < index.TrackCount; track++)
        {
            ends.UnionWith(index.RunStarts(track));
        }

        List<long> starts = [];
        foreach (long run in index.RunStarts(0))
        {
            long at = run;
            do
            {
                starts.Add(at);
                at += lengths[starts.Count - 1];
            }
            while (!ends.Contains(at));
        }

        return starts;
    }

    private static void Move(FileStream file, long start, long end, long distance, byte[] buffer)
    {
        while (end > start && distance > 0)
        {
            int length = (int)Math.Min(buffer.Length, end - start);
            file.Position = end -= length;
            file.ReadExactly(buffer, 0, length);
            file.Position = end + distance;
            file.Write(buffer, 0, length);
        }
    }
}
