using System.IO.Compression;
using Likewise.Engine;
using Likewise.Media.Zips;

namespace Likewise.Media.Video;

/// <summary>Writes frames as <c>00000.png</c> and so on. The same frames give the same bytes.</summary>
internal static class FrameZip
{
    public static string NameOf(int frame) => $"{frame:D5}.png";

    /// <summary><paramref name="numberOf"/> gives the number of each frame from its place in the queue.</summary>
    public static void Write(FrameQueue frames, string path, Func<int, int> numberOf, Compute compute)
    {
        using var zip = new ZipArchive(File.Create(path), ZipArchiveMode.Create);
        frames.TakeAll((frame, place) => zip.AddPng(NameOf(numberOf(place)), frame, compute));
    }
}
