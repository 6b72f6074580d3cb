using Likewise.Engine.Imaging;

namespace Likewise.Media.Video;

/// <summary>All that a writer needs to know of a clip but its pixels. Start from an input's, and change it with <c>with</c>.</summary>
public sealed record ClipLayout(Size Size, Timeline Timeline)
{
    /// <summary>Whether frames may be transparent. WebM spends an alpha plane only then.</summary>
    public bool HasAlpha { get; init; }

    /// <summary>How wide and how high one pixel is shown.</summary>
    public Size PixelShape { get; init; } = new(1, 1);

    public Sound? Sound { get; init; }

    /// <summary>Each frame's path in the zip that it came in. Other clips have none.</summary>
    public IReadOnlyList<string>? FrameNames { get; init; }
}

/// <summary>The sound track of an input file.</summary>
public sealed class Sound
{
    internal Sound(string path, FileType type, int stream, string? codec, double delay) =>
        (Path, Type, Stream, Codec, Delay) = (path, type, stream, codec, delay);

    internal string Path { get; }

    internal FileType Type { get; }

    internal int Stream { get; }

    internal string? Codec { get; }

    /// <summary>Seconds to add to its stamps, so that the first frame is at zero.</summary>
    internal double Delay { get; }
}
