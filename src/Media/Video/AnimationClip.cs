using Likewise.Engine.Pixels;
using Likewise.Media.Stills;
using SkiaSharp;

namespace Likewise.Media.Video;

/// <summary>An animated GIF or WebP, which Skia decodes in this process.</summary>
internal sealed class AnimationClip(string path, ClipFacts facts) : Clip(facts)
{
    // Two canvases here, and one in the codec.
    public override long DecodingBytes => QueuedBytes + (3 * Size.Area * Image.Rgba);

    public static ClipFacts Probe(string path, FileType type)
    {
        using FileStream file = FileTypes.Open(path);
        using SKCodec codec = SkiaStill.OpenCodec(file, type);
        SKCodecFrameInfo[] frames = codec.FrameInfo;
        long[] starts = new long[frames.Length + 1];
        for (int i = 0; i < frames.Length; i++)
        {
            // Browsers show a frame of 10 ms or less for 100 ms, and such files are made to look right there.
            starts[i + 1] = starts[i] + (frames[i].Duration <= 10 ? 100 : frames[i].Duration);
        }

        Timeline timeline = new(1000, starts) { Plays = codec.RepetitionCount + 1 };
        bool hasAlpha = Array.Exists(frames, frame => frame.AlphaType != SKAlphaType.Opaque);
        return new(type, new(codec.Info.Width, codec.Info.Height), timeline) { HasAlpha = hasAlpha };
    }

    private protected override void Decode(FrameRun wanted, FrameQueue queue)
    {
        using FileStream file = FileTypes.Open(path);
        using SKCodec codec = SkiaStill.OpenCodec(file, Type);
        SKCodecFrameInfo[] frames = codec.FrameInfo;

        // Each frame is drawn over the last one that is not to be undone.
        Image canvas = new(Size.Width, Size.Height), kept = new(Size.Width, Size.Height);
        int keptIndex = -1;
        int start = Array.FindLastIndex(frames, wanted.First, frame => frame.RequiredFrame < 0 && IsKept(frame));
        for (int i = Math.Max(0, start); i <= wanted.Last; i++)
        {
            queue.Stopping.ThrowIfCancellationRequested();
            kept.Pixels.CopyTo(canvas.Pixels, 0);
            SkiaStill.Decode(codec, Type, canvas, toSrgb: true, new(i, frames[i].RequiredFrame < 0 ? -1 : keptIndex));
            if (wanted.Contains(i))
            {
                queue.Put(frame => canvas.Pixels.CopyTo(frame.Pixels, 0));
            }

            if (IsKept(frames[i]))
            {
                (kept, canvas, keptIndex) = (canvas, kept, i);
            }
        }
    }

    private static bool IsKept(SKCodecFrameInfo frame) => frame.DisposalMethod != SKCodecAnimationDisposalMethod.RestorePrevious;
}
