using System.Text.Json.Serialization;
using Likewise.Engine.Pixels;

namespace Likewise.Media.Video;

/// <summary>
/// All that probing a clip found out, as data that can be stored as JSON. With the same file, wherever it lies,
/// <see cref="Clip.Reopen"/> makes the clip from it again.
/// </summary>
/// <param name="Type">The file's type.</param>
/// <param name="Size">The size of every frame, upright and in the shape that a player shows.</param>
/// <param name="TicksPerSecond">The unit of <paramref name="Starts"/>.</param>
/// <param name="Starts">The start of each frame, and then the end of the last.</param>
[method: JsonConstructor]
public sealed record ClipFacts(FileType Type, Size Size, int TicksPerSecond, [property: JsonConverter(typeof(PackedTimes))] long[] Starts)
{
    internal ClipFacts(FileType type, Size size, Timeline timeline)
        : this(type, size, timeline.TicksPerSecond, timeline.Starts) => Plays = timeline.Plays;

    /// <inheritdoc cref="Timeline.Plays"/>
    public int Plays { get; init; }

    public bool HasAlpha { get; init; }

    /// <inheritdoc cref="ClipLayout.FrameNames"/>
    [JsonConverter(typeof(PackedNames))]
    public IReadOnlyList<string>? FrameNames { get; init; }

    /// <summary>The most memory that decoding one of a zip's frames takes.</summary>
    public long EntryBytes { get; init; }

    /// <summary>Null for a clip that ffmpeg does not decode.</summary>
    public VideoFacts? Video { get; init; }
}
