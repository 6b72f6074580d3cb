using Likewise.Engine.Pixels;

namespace Likewise.Media.Video;

/// <summary>All that a writer needs to know of a clip but its pixels. Start from an input's, and change it with <c>with</c>.</summary>
public sealed record ClipLayout(Size Size, Timeline Timeline)
{
    /// <summary>Whether frames may be transparent. WebM spends an alpha plane only then.</summary>
    public bool HasAlpha { get; init; }

    /// <summary>How wide and how high one pixel is shown.</summary>
    public Size PixelShape { get; init; } = new(1, 1);

    public Sound? Sound { get; init; }

    public Timecode? Timecode { get; init; }

    /// <summary>Each frame's path in the zip that it came in. Other clips have none.</summary>
    public IReadOnlyList<string>? FrameNames { get; init; }

    /// <summary>What a zip calls the frames.</summary>
    public string[] PngNames() => FrameZip.Names(this);

    /// <summary>Some of the frames, with their own times, sound, timecode and names.</summary>
    public ClipLayout Cut(int first, int count) => count == Timeline.FrameCount ? this : this with
    {
        Timeline = Timeline.Cut(first, count),
        Sound = Sound?.Cut(Timeline.StartOf(first), Timeline.StartOf(first + count)),
        Timecode = Timecode?.After(Timeline.StartOf(first)),
        FrameNames = PngNames()[first..(first + count)],
    };
}
