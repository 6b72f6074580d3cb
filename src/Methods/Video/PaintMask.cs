using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Video;

/// <summary>Where paint may go: one picture for every frame, or a clip of them.</summary>
internal sealed record PaintMask(FormFile File, Image? Still, Clip? Clip)
{
    /// <summary>How far from black and white lossy compression leaves a hard mask.</summary>
    private const int Noise = 8;

    private const string Empty = "is empty: it must be white where paint may go";

    public static PaintMask Read(FormFile file, InputReader reader, Clip target)
    {
        if (!reader.IsClip(file))
        {
            Size size = reader.Measure(file);
            InputReader.RequireShape(file, size, "the target", target.SizeFor(size));
            Image still = Coverage(reader.Guide(file), target.Size, reader.Compute);
            return PixelMask.IsEmpty(still) ? throw InputReader.Refusal(file, Empty) : new(file, still, null);
        }

        // Only the order of its frames counts, so a zip gets the target's length in seconds.
        Clip clip = reader.Clip(file, target.FrameCount / target.Timeline.Seconds);
        InputReader.RequireShape(file, clip.Size, "the target", target.SizeFor(clip.Size));
        if (clip.FrameCount != target.FrameCount)
        {
            throw InputReader.Refusal(
                file, $"has {clip.FrameCount} frames, but must have as many as the target, which has {target.FrameCount}");
        }

        if (!reader.AlreadyChecked)
        {
            using var frames = new FrameCursors((first, count) => reader.ReadFrames(file, clip, first, count), clip, clip.FrameCount);
            if (frames.Read(0, clip.FrameCount).All(frame => PixelMask.IsEmpty(Coverage(frame, clip.Size, reader.Compute))))
            {
                throw InputReader.Refusal(file, Empty);
            }
        }

        return new(file, null, clip);
    }

    /// <summary>One channel of that size: brightness times alpha, or alpha alone for a dark shape on transparency.</summary>
    public static Image Coverage(Image picture, Size size, Compute compute)
    {
        var coverage = Image.Uninitialized(picture.Size, 1);
        if (Convert(picture.Pixels, coverage.Pixels, alphaAlone: false) < 128 && !picture.IsOpaqueRgba())
        {
            Convert(picture.Pixels, coverage.Pixels, alphaAlone: true);
        }

        return Resampler.Resize(coverage, size, compute);
    }

    /// <summary>Returns the highest brightness among the visible pixels.</summary>
    private static int Convert(byte[] pixels, byte[] coverage, bool alphaAlone)
    {
        int brightest = 0;
        for (int i = 0; i < coverage.Length; i++)
        {
            int alpha = pixels[(4 * i) + 3], brightness = Math.Max(pixels[4 * i], Math.Max(pixels[(4 * i) + 1], pixels[(4 * i) + 2]));
            int value = alphaAlone ? alpha : brightness * alpha / byte.MaxValue;
            coverage[i] = value <= Noise ? byte.MinValue : value >= byte.MaxValue - Noise ? byte.MaxValue : (byte)value;
            brightest = Math.Max(brightest, alpha > Noise ? brightness : 0);
        }

        return brightest;
    }
}
