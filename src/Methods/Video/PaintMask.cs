using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Video;

/// <summary>Where paint may go: one picture for every frame, or a clip of them.</summary>
internal sealed record PaintMask(FormFile File, Image? Still, Clip? Clip)
{
    /// <summary>How far from black and white lossy compression leaves a hard mask.</summary>
    private const int Noise = 8;

    /// <summary>Holds a mask to the target by its headers, and returns the most that checking it costs.</summary>
    public static Cost Measure(FormFile file, InputReader reader, Clip target)
    {
        if (!reader.IsClip(file))
        {
            StillHeader still = reader.Inspect(file);
            InputReader.RequireShape(file, still.Size, "the target", target.SizeFor(still.Size));
            return still.Decoding;
        }

        // Only the order of its frames counts, so a zip gets the target's length in seconds.
        Clip clip = reader.Clip(file, target.FrameCount / target.Timeline.Seconds);
        InputReader.RequireShape(file, clip.Size, "the target", target.SizeFor(clip.Size));
        if (clip.FrameCount != target.FrameCount)
        {
            throw InputReader.Refusal(
                file, $"has {clip.FrameCount} frames, but must have as many as the target, which has {target.FrameCount}");
        }

        return clip.CostToRead(clip.FrameCount);
    }

    public static PaintMask Read(FormFile file, InputReader reader, JobPlan plan, Size target) => reader.Reopen(file, plan) is { } clip
        ? new(file, null, clip)
        : new(file, Coverage(reader.Guide(file), target, reader.Compute), null);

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

    public void RequireSomeWhite(InputReader reader)
    {
        if (Clip is null ? PixelMask.IsEmpty(Still!) : IsEmpty(Clip, reader))
        {
            throw InputReader.Refusal(File, "is empty: it must be white where paint may go");
        }
    }

    private bool IsEmpty(Clip clip, InputReader reader)
    {
        using var frames = new FrameCursors((first, count) => reader.ReadFrames(File, clip, first, count), clip, clip.FrameCount);
        return frames.Read(0, clip.FrameCount).All(frame => PixelMask.IsEmpty(Coverage(frame, clip.Size, reader.Compute)));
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
