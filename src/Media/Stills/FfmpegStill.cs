using Likewise.Engine.Imaging;

namespace Likewise.Media.Stills;

internal static class FfmpegStill
{
    /// <summary>Decodes the first picture as stored. The fixed demuxer and the pixel limit hold the file to what its header said.</summary>
    public static void Decode(Stream content, FileType type, Image stored, string filters, CancellationToken cancellation)
    {
        using var scratch = new ScratchFolder();
        string demuxer = type == FileType.Tiff ? "tiff_pipe" : "mov";
        bool exact = false;
        Tool.Ffmpeg.Read(
            type,
            [
                "-v", "error", "-xerror", "-protocol_whitelist", "file", "-f", demuxer, "-noautorotate",
                "-max_pixels", $"{Math.Min(int.MaxValue, (stored.Width + 128L) * (stored.Height + 128L))}", "-i", $"file:{scratch.PathOf(content)}",
                "-frames:v", "1", "-sws_flags", "bicubic+accurate_rnd+full_chroma_int+bitexact", "-vf", filters,
                "-f", "rawvideo", "-pix_fmt", "rgba", "pipe:1",
            ],
            output => exact = output.ReadAtLeast(stored.Pixels, stored.Pixels.Length, throwOnEndOfStream: false) == stored.Pixels.Length
                && output.ReadByte() < 0,
            cancellation);
        if (!exact)
        {
            throw type.Damaged();
        }
    }
}
