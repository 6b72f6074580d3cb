using System.IO.Compression;
using Likewise.Engine;
using Likewise.Media.Stills;

namespace Likewise.Media.Video;

/// <summary>Writes frames as <c>00000.png</c> and so on. The same frames give the same bytes.</summary>
internal static class FrameZip
{
    private static readonly DateTimeOffset NoDate = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static string NameOf(int frame) => $"{frame:D5}.png";

    /// <summary><paramref name="numberOf"/> gives the number of each frame from its place in the queue.</summary>
    public static void Write(FrameQueue frames, string path, Func<int, int> numberOf, Compute compute)
    {
        using var zip = new ZipArchive(File.Create(path), ZipArchiveMode.Create);
        frames.TakeAll((frame, place) =>
        {
            ZipArchiveEntry entry = zip.CreateEntry(NameOf(numberOf(place)), CompressionLevel.NoCompression);
            entry.LastWriteTime = NoDate;
            using Stream content = entry.Open();
            PngWriter.Write(frame, content, compute);
        });
    }
}
