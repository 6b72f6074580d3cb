using Likewise.Engine.Pixels;
using Likewise.Media.Stills;
using Likewise.Media.Zips;

namespace Likewise.Media.Video;

/// <summary>A zip of stills of one size, in natural order.</summary>
internal sealed class ZipClip(string path, ClipFacts facts, MediaLimits limits) : Clip(facts)
{
    public override long DecodingBytes => QueuedBytes + Facts.EntryBytes;

    public static ClipFacts Probe(string path, MediaLimits limits, double rate, CancellationToken cancellation)
    {
        using var zip = new ZipReader(path, limits);
        var timeline = Timeline.Constant(zip.Names.Count, rate);
        limits.CheckDuration(timeline.Seconds);
        Size size = zip.Measure(0);
        bool hasAlpha = false;
        long entryBytes = 0;
        for (int i = 0; i < zip.Names.Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            hasAlpha |= zip.Read(i, content =>
            {
                using Still still = OpenFrame(content, limits, size, cancellation);
                entryBytes = Math.Max(entryBytes, content.Length + still.Header.DecodingBytes);
                return still.MayBeTransparent;
            });
        }

        return new(FileType.Zip, size, timeline) { HasAlpha = hasAlpha, FrameNames = zip.Names, EntryBytes = entryBytes };
    }

    public static void DecodeFrame(ZipReader zip, int index, MediaLimits limits, Image frame, CancellationToken cancellation) =>
        zip.Read(index, content =>
        {
            using Still still = OpenFrame(content, limits, frame.Size, cancellation);
            still.Decode(frame, new(), cancellation);
            return frame;
        });

    // A reader has the next few frames ready.
    public override bool IsSoonerBySeeking(int position, int frame) => frame - position > FrameQueue.Depth;

    private protected override void Decode(FrameRun frames, FrameQueue queue)
    {
        using var zip = new ZipReader(path, limits);
        for (int i = frames.First; i <= frames.Last; i += frames.Step)
        {
            queue.Put(frame => DecodeFrame(zip, i, limits, frame, queue.Stopping));
        }
    }

    private static Still OpenFrame(Stream content, MediaLimits limits, Size size, CancellationToken cancellation)
    {
        var still = Still.Open(content, limits, cancellation: cancellation);
        if (still.Size != size)
        {
            still.Dispose();
            throw new MediaException($"is {still.Size}, but the first frame is {size}");
        }

        return still;
    }
}
