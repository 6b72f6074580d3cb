using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media.Stills;

namespace Likewise.Media.Video;

/// <summary>A video, an animation or a zip of frames that has been checked and counted. It holds nothing open.</summary>
public abstract class Clip
{
    public const double DefaultZipRate = 25;

    /// <summary>The most memory that <see cref="IsReadAgain"/> takes.</summary>
    public const long MostKeptBytes = 64 << 20;

    private const string Formats =
        "MP4, MOV, WebM, AVI, MPEG, MPEG-TS, MXF, WMV, FLV, Ogg, an animated GIF, WebP, PNG or AVIF, or a zip of frames";

    private protected Clip(ClipFacts facts)
    {
        (Facts, StoredSize) = (facts, facts.Size);
        Timeline timeline = new(facts.TicksPerSecond, facts.Starts) { Plays = facts.Plays };
        Layout = new(facts.Size, timeline) { HasAlpha = facts.HasAlpha, FrameNames = facts.FrameNames };
    }

    /// <summary>What <see cref="Reopen"/> needs.</summary>
    public ClipFacts Facts { get; }

    public FileType Type => Facts.Type;

    public ClipLayout Layout { get; private protected init; }

    /// <summary>About the most memory that one reader holds, with its decoder.</summary>
    public abstract long DecodingBytes { get; }

    /// <summary>The size of every frame, upright and in the shape that a player shows.</summary>
    public Size Size => Layout.Size;

    /// <summary>The size of the frames that other programs export, which differs where a video's pixels are not square.</summary>
    public Size StoredSize { get; private protected init; }

    /// <summary>What reading it has to guess.</summary>
    public IReadOnlyList<MediaWarning> Warnings { get; private protected init; } = [];

    public Timeline Timeline => Layout.Timeline;

    /// <summary>Exactly as many as a reader delivers. At a variable rate none is repeated or dropped.</summary>
    public int FrameCount => Timeline.FrameCount;

    /// <summary>Keeps a short video's planes from its next whole reading, which saves running ffmpeg again.</summary>
    public bool IsReadAgain { get; set; }

    /// <summary>The frames that wait in a reader.</summary>
    private protected long QueuedBytes => FrameQueue.Depth * Size.Area * Image.Rgba;

    /// <summary>Whether <see cref="Decode"/> scales frames to its queue's size.</summary>
    private protected virtual bool DecodesAtAnySize => false;

    /// <summary>Whether the file is meant to move. An animation of one frame is a still.</summary>
    /// <exception cref="MediaException">The file is empty, or a broken animation.</exception>
    public static bool IsClip(string path)
    {
        using FileStream file = FileTypes.Open(path);
        FileType type = FileTypes.Of(file);
        using SkiaSharp.SKCodec? codec = type is FileType.Gif or FileType.WebP ? SkiaStill.OpenCodec(file, type) : null;
        try
        {
            return type switch
            {
                FileType.Png => SkiaStill.PngAnimation(file, Chunk.InPng(file)).Frames > 1,
                FileType.Avif => MagickStill.IsSequence(file),
                _ => type.IsVideo() || type == FileType.Zip || codec?.FrameCount > 1,
            };
        }
        catch (EndOfStreamException)
        {
            throw type.Truncated();
        }
    }

    /// <summary>Probes a file. <paramref name="zipRate"/> is the frames per second of a zip, which has no timing of its own.</summary>
    /// <exception cref="MediaException">The file is no clip, is truncated, or is over a limit.</exception>
    public static Clip Open(string path, MediaLimits limits, double zipRate = DefaultZipRate, CancellationToken cancellation = default)
    {
        FileType type = FileTypes.Of(path);
        path = Path.GetFullPath(path);
        ClipFacts facts = type switch
        {
            FileType.Zip => ZipClip.Probe(path, limits, zipRate, cancellation),
            FileType.Gif or FileType.WebP when IsClip(path) => AnimationClip.Probe(path, type),
            _ when IsClip(path) => new VideoProbe(path, type, limits, cancellation).Facts,
            FileType.Unknown => throw new MediaException($"is not a video in a known format ({Formats})"),
            _ => throw new MediaException($"is a still {type.Name()} image, but must move ({Formats})"),
        };
        return Reopen(path, facts, limits);
    }

    /// <summary>The clip that <paramref name="facts"/> came from, without a look at the file, which may have moved.</summary>
    /// <exception cref="MediaException">The clip is over a limit.</exception>
    public static Clip Reopen(string path, ClipFacts facts, MediaLimits limits)
    {
        path = Path.GetFullPath(path);
        Clip clip = facts switch
        {
            { Video: { } video } => new VideoClip(path, facts, video, limits),
            { Type: FileType.Zip } => new ZipClip(path, facts, limits),
            _ => new AnimationClip(path, facts),
        };
        limits.Check(clip.Size);
        limits.CheckDuration(clip.Timeline.Seconds);
        return clip;
    }

    /// <summary>Starts decoding <paramref name="count"/> frames from <paramref name="first"/>, or all the rest.</summary>
    public ClipReader Read(int first = 0, int? count = null, CancellationToken cancellation = default)
    {
        int frames = count ?? (FrameCount - first);
        ArgumentOutOfRangeException.ThrowIfNegative(first);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(frames, nameof(count));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(frames, FrameCount - first, nameof(count));
        return Start(new(first, frames), Size, cancellation);
    }

    /// <summary>
    /// Every <paramref name="step"/>th frame at another size, for much less than reading the frames and shrinking them.
    /// Each is valid until the next is asked for.
    /// </summary>
    public IEnumerable<Image> Sample(int first, int count, int step, Size size, Compute compute)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(first);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(step);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(first + ((count - 1L) * step), FrameCount, nameof(count));
        return Frames();

        IEnumerable<Image> Frames()
        {
            var frame = Image.Uninitialized(DecodesAtAnySize ? size : Size);
            using ClipReader reader = Start(new(first, count, step), frame.Size, compute.Cancellation);
            while (reader.Read(frame))
            {
                yield return frame.Size == size ? frame : ImageSharpWriter.Resize(frame, size);
            }
        }
    }

    /// <summary>Whether a new reader gets to a frame sooner than one that is at an earlier frame, <paramref name="position"/>.</summary>
    public virtual bool IsSoonerBySeeking(int position, int frame) => false;

    /// <summary>Fills the queue with exactly those frames. It runs on the reader's thread.</summary>
    private protected abstract void Decode(FrameRun frames, FrameQueue queue);

    /// <summary>The planes that <see cref="Decode"/> gives, or null for RGBA.</summary>
    private protected virtual Yuv420? PlanesOf(Size size) => null;

    /// <summary>Turns what <see cref="Decode"/> gave into a frame. It runs on the caller's thread.</summary>
    private protected virtual void Unpack(Yuv420? planes, byte[] bytes, Image frame) => bytes.CopyTo(frame.Pixels, 0);

    private ClipReader Start(FrameRun frames, Size size, CancellationToken cancellation)
    {
        Yuv420? planes = PlanesOf(size);
        return new(new(size, planes, queue => Decode(frames, queue), cancellation), (bytes, frame) => Unpack(planes, bytes, frame));
    }
}
