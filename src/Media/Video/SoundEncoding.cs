using FFMpegCore;
using static System.FormattableString;

namespace Likewise.Media.Video;

/// <summary>How a container takes sound: the codecs that it holds as they are, and the encoder for all others.</summary>
internal sealed record SoundEncoding(string[] Copied, string Encoder, bool IsLossy)
{
    public static SoundEncoding Mp4 { get; } = new(["aac", "mp3"], "aac", IsLossy: true);

    public static SoundEncoding WebM { get; } = new(["opus", "vorbis"], "libopus", IsLossy: true);

    public static SoundEncoding Mov { get; } = new(["pcm_s16le", "pcm_s24le"], "pcm_s24le", IsLossy: false);

    /// <summary>Adds every track of the command's second input, in order.</summary>
    public void Add(Sound sound, FFMpegOutputOptions output)
    {
        for (int i = 0; i < sound.Tracks.Count; i++)
        {
            SoundTrack track = sound.Tracks[i];
            output.WithMap(1, streamIndex: track.Stream);
            if (track.Language is { } language)
            {
                output.WithCustomArgument($"-metadata:s:a:{i} language={language}");
            }

            // A copy could be cut only between its packets.
            if (sound.Seconds is null && Copied.Contains(track.Codec))
            {
                output.WithCustomArgument($"-c:a:{i} copy");
                continue;
            }

            // AAC and Opus know few channel layouts.
            string cut = sound.Seconds is { } seconds ? Invariant($"atrim=start=0:end={seconds:0.000000}") : "anull";
            output.WithCustomArgument(IsLossy
                ? $"-c:a:{i} {Encoder} -b:a:{i} 192k -filter:a:{i} {cut},aformat=channel_layouts=mono|stereo|5.1|7.1"
                : $"-c:a:{i} {Encoder} -filter:a:{i} {cut}");
        }
    }
}
