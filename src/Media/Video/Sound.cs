namespace Likewise.Media.Video;

/// <summary>A sound track, by its index in its file and ffprobe's name for its codec.</summary>
public sealed record SoundTrack(int Stream, string Codec, string? Language);

/// <summary>The sound tracks of an input file.</summary>
public sealed class Sound
{
    internal Sound(string path, FileType type, IReadOnlyList<SoundTrack> tracks, double delay) =>
        (Path, Type, Tracks, Delay) = (path, type, tracks, delay);

    internal string Path { get; }

    internal FileType Type { get; }

    /// <summary>At least one, in the file's order.</summary>
    internal IReadOnlyList<SoundTrack> Tracks { get; }

    /// <summary>Seconds to add to its stamps, so that the first frame is at zero.</summary>
    internal double Delay { get; }

    /// <summary>How long it plays from the first frame, if it is cut to a stretch.</summary>
    internal double? Seconds { get; private init; }

    internal Sound Cut(double from, double to) => new(Path, Type, Tracks, Delay - from) { Seconds = to - from };
}
