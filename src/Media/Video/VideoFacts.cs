using Likewise.Engine.Pixels;

namespace Likewise.Media.Video;

/// <summary>What ffmpeg must be told to decode a file's picture track, and what else the file has. The names are ffprobe's.</summary>
/// <param name="Stream">The picture track's index.</param>
/// <param name="Codec">Its codec.</param>
/// <param name="PixelFormat">Its pixel format.</param>
/// <param name="CodedSize">Its size before it is turned upright.</param>
/// <param name="Stamps">Its frames' stamps.</param>
public sealed record VideoFacts(int Stream, string? Codec, string PixelFormat, Size CodedSize, FrameStamps Stamps)
{
    /// <summary>The upright size before pixels are made square.</summary>
    public Size StoredSize { get; init; }

    /// <inheritdoc cref="ClipLayout.PixelShape"/>
    public Size PixelShape { get; init; }

    public string? ColorSpace { get; init; }

    public string? ColorRange { get; init; }

    public string? ColorTransfer { get; init; }

    public string? ColorPrimaries { get; init; }

    public bool IsInterlaced { get; init; }

    /// <summary>WebM keeps alpha beside the picture, where only libvpx looks for it.</summary>
    public bool HasAlphaBeside { get; init; }

    /// <summary>The track in which an AVIF keeps its alpha.</summary>
    public int? AlphaStream { get; init; }

    public IReadOnlyList<SoundTrack> SoundTracks { get; init; } = [];

    /// <summary>Whether it has sound, of which no track can be decoded.</summary>
    public bool LosesSound { get; init; }

    public Timecode? Timecode { get; init; }
}
