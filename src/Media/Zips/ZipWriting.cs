using System.IO.Compression;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media.Stills;

namespace Likewise.Media.Zips;

/// <summary>Adds files that are compressed already, and without a date, so that the same files give the same bytes.</summary>
public static class ZipWriting
{
    private static readonly DateTimeOffset NoDate = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>Starts an entry, which ends when the stream is disposed of.</summary>
    public static Stream Add(this ZipArchive zip, string name)
    {
        ZipArchiveEntry entry = zip.CreateEntry(name, CompressionLevel.NoCompression);
        entry.LastWriteTime = NoDate;
        return entry.Open();
    }

    public static void AddPng(this ZipArchive zip, string name, Image picture, Compute compute)
    {
        using Stream content = zip.Add(name);
        PngWriter.Write(picture, content, compute);
    }
}
