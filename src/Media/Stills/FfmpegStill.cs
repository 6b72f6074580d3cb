using Likewise.Engine.Imaging;

namespace Likewise.Media.Stills;

internal static class FfmpegStill
{
    /// <summary>Decodes the first picture as stored. The fixed demuxer and the pixel limit hold the file to what its header said.</summary>
    /// <param name="path">A TIFF or AVIF file.</param>
    /// <param name="type">Which of the two.</param>
    /// <param name="stored">Receives the pixels.</param>
    /// <param name="deep">Whether it has 16 bits, which are rounded here: ffmpeg would dither them.</param>
    /// <param name="cancellation">Kills ffmpeg.</param>
    public static void Decode(string path, FileType type, Image stored, bool deep, CancellationToken cancellation)
    {
        bool exact = false;
        Tool.Ffmpeg.Read(
            type,
            [
                "-nostdin", "-v", "error", "-xerror", "-protocol_whitelist", "file", "-f", type == FileType.Tiff ? "tiff_pipe" : "mov",
                "-noautorotate", "-max_pixels",
                    $"{Math.Min(int.MaxValue, (stored.Width + 128L) * (stored.Height + 128L))}", "-i", $"file:{path}",
                "-frames:v", "1", "-vf", $"scale={Video.Ffmpeg.ExactScaling}",
                    "-f", "rawvideo", "-pix_fmt", deep ? "rgba64le" : "rgba", "pipe:1",
            ],
            output => exact = (deep ? FillRounded(output, stored) : Fill(output, stored.Pixels)) && output.ReadByte() < 0,
            cancellation);
        if (!exact)
        {
            throw type.Damaged();
        }
    }

    private static bool Fill(Stream output, byte[] bytes) =>
        output.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length;

    private static bool FillRounded(Stream output, Image stored)
    {
        byte[] deep = new byte[2 * stored.Width * Image.Rgba];
        for (int y = 0; y < stored.Height; y++)
        {
            if (!Fill(output, deep))
            {
                return false;
            }

            Span<byte> row = stored.Row(y);
            for (int i = 0; i < row.Length; i++)
            {
                row[i] = (byte)((deep[2 * i] + (deep[(2 * i) + 1] << 8) + 128) / 257);
            }
        }

        return true;
    }
}
