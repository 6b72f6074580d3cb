using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Media.Video;

/// <summary>
/// Takes a clip's frames in order, and encodes them while the caller works. The file is complete after <see cref="Finish"/>.
/// </summary>
public sealed class ClipWriter : IDisposable
{
    private const int MaxSide = 16382;

    private readonly ClipLayout _layout;
    private readonly FrameQueue _queue;
    private readonly bool _isFlattened;
    private readonly bool _isDimmed;
    private Image? _rgba;
    private int _written;

    /// <summary>Starts a file in one of <see cref="Formats"/>.</summary>
    public ClipWriter(string path, string format, ClipLayout layout, Compute compute)
    {
        CheckSize(format, layout.Size);
        Action<FrameQueue> encode = format switch
        {
            "mp4" => frames => VideoEncoder.WriteMp4(frames, path, layout),
            "webm" => frames => VideoEncoder.WriteWebM(frames, path, layout),
            "gif" => frames => GifEncoder.Write(frames, path, layout),
            "mov" => frames => VideoEncoder.WriteMov(frames, path, layout),
            "zip" when FrameZip.Names(layout) is var names => frames => FrameZip.Write(frames, path, place => names[place], compute),
            _ => throw new ArgumentOutOfRangeException(nameof(format), format, $"Expected one of {string.Join(", ", Formats)}."),
        };
        _isFlattened = format == "mp4" || (format is "webm" or "mov" && !layout.HasAlpha);
        _isDimmed = format == "webm" && layout.HasAlpha;
        (_layout, _queue) = (layout, new(layout.Size, VideoEncoder.PlanesFor(format, layout), encode, compute.Cancellation));
    }

    public static IReadOnlyList<string> Formats { get; } = ["mp4", "webm", "gif", "zip", "mov"];

    /// <summary>The output format that loses least of what a clip has, and is most like the file that it came in.</summary>
    public static string FormatFor(Clip clip) => clip.Type switch
    {
        FileType.Gif => "gif",
        FileType.Zip => "zip",
        _ => clip.Type == FileType.WebM || clip.Layout.HasAlpha ? "webm" : "mp4",
    };

    /// <summary>About the most memory that a writer holds, with its encoder.</summary>
    public static long EncodingBytes(string format, Size size) => format switch
    {
        "zip" => 44 * size.Area,
        "gif" => (2 * Ffmpeg.IdleBytes) + (50 * size.Area),
        "mp4" => Ffmpeg.IdleBytes + (size.Area * (size.Area < VideoEncoder.LargeFrame ? 100 : 40)),
        "webm" => Ffmpeg.IdleBytes + (210 * size.Area),
        _ => Ffmpeg.IdleBytes + (130 * size.Area),
    };

    /// <exception cref="MediaException">The format cannot hold frames of this size.</exception>
    public static void CheckSize(string format, Size size)
    {
        if (format != "zip" && size.LongSide > MaxSide)
        {
            throw new MediaException($"{format} holds at most {MaxSide} pixels a side, and the result is {size}");
        }
    }

    /// <summary>Copies a frame of 1, 3 or 4 channels, so the caller can reuse it at once.</summary>
    /// <exception cref="MediaException">ffmpeg is not installed.</exception>
    public void Write(Image frame)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(frame.Size, _layout.Size, nameof(frame));
        if (_queue.Planes is { } planes && frame.Channels == Image.Rgba && frame.IsOpaqueRgba())
        {
            Put(bytes => planes.FromRgba(frame, bytes));
        }
        else
        {
            Write(buffer => Alpha.CopyAsRgba(frame, buffer));
        }
    }

    public void Finish()
    {
        if (_written < _layout.Timeline.FrameCount)
        {
            throw new InvalidOperationException($"Only {_written} of {_layout.Timeline.FrameCount} frames were written.");
        }

        _queue.Join();
    }

    public void Dispose() => _queue.Dispose();

    internal void Write(Action<Image> fill) => Put(bytes =>
    {
        Image frame = _queue.Planes is null ? _queue.AsImage(bytes) : _rgba ??= Image.Uninitialized(_layout.Size);
        fill(frame);
        if (_isFlattened && !frame.IsOpaqueRgba())
        {
            Alpha.Flatten(frame.Pixels, overWhite: false);
        }

        if (_isDimmed)
        {
            Alpha.DimFaint(frame.Words());
        }

        _queue.Planes?.FromRgba(frame, bytes);
    });

    private void Put(Action<byte[]> fill)
    {
        if (++_written > _layout.Timeline.FrameCount)
        {
            throw new InvalidOperationException($"The timeline has only {_layout.Timeline.FrameCount} frames.");
        }

        _queue.PutBytes(fill);
    }
}
