using System.Buffers.Binary;
using FFMpegCore;
using static System.FormattableString;

namespace Likewise.Media.Video;

/// <summary>
/// Gives an MP4 or MOV of uneven frames its timecode. ffmpeg counts one at the picture's rate, which while encoding such frames it
/// takes to be their time scale. So a copy gets the track, and its numbers are written here (QuickTime's timecode sample description).
/// </summary>
internal static class TimecodeTrack
{
    public static bool CanBeEncoded(Timecode timecode, Timeline timeline) =>
        timeline.IsConstant && Math.Abs((timecode.Rate * timeline.StartOf(1)) - 1) < 1e-4;

    public static void Add(
        string movie, Func<FFMpegOutputOptions, FFMpegOutputOptions> mux, Timecode timecode, ClipLayout layout,
        CancellationToken cancellation)
    {
        string plain = $"{movie}.plain";
        File.Move(movie, plain);
        try
        {
            FFMpegArgumentProcessor copy = FFMpegArguments.FromFileInput(Ffmpeg.Url(plain), verifyExists: false)
                .OutputToFile(Ffmpeg.Url(movie), output => mux(output)
                    .WithCustomArgument(Invariant($"-map 0 -c copy -r {timecode.Rate} -timecode 00:00:00:00"))
                    .WithCustomArgument($"-video_track_timescale {layout.Timeline.TicksPerSecond} -fflags +bitexact"));
            FrameFeed.Run(copy, "a timecode", layout, _ => { }, cancellation);
        }
        finally
        {
            File.Delete(plain);
        }

        Set(movie, timecode);
    }

    private static void Set(string movie, Timecode timecode)
    {
        // The NTSC rates are whole in 1001ths.
        const int TypeAt = 12, FlagsAt = 28, FrameTicks = 1001;
        using var file = new FileStream(movie, FileMode.Open, FileAccess.ReadWrite);
        var index = new MovieIndex(file);
        int track = index.TrackCount - 1;
        byte[] description = index.Description(track).Read(file);
        if (Chunk.Tag(description.AsSpan(TypeAt)) != "tmcd")
        {
            // ffmpeg makes none for under a frame a second.
            return;
        }

        Span<byte> fields = description.AsSpan(FlagsAt), sample = stackalloc byte[4];
        BinaryPrimitives.WriteInt32BigEndian(fields, timecode.IsDropFrame ? 1 : 0);
        BinaryPrimitives.WriteInt32BigEndian(fields[4..], (int)Math.Round(timecode.Rate * FrameTicks));
        BinaryPrimitives.WriteInt32BigEndian(fields[8..], FrameTicks);
        fields[12] = (byte)Math.Round(timecode.Rate);
        file.Position = index.Description(track).Start;
        file.Write(description);
        BinaryPrimitives.WriteInt32BigEndian(sample, (int)timecode.Frame);
        file.Position = index.RunStarts(track)[0];
        file.Write(sample);
    }
}
