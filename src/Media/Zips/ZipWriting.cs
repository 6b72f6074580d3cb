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

    /// <summary>The name of the PNG that is made from a file, which must be a plain file's on any system that unpacks it.</summary>
    public static string PngName(string name)
    {
        // A number after the last dot, as in shot.0001, is no extension.
        string plain = string.Concat(name.Select(letter => char.IsControl(letter) || @"/\:*?""<>|".Contains(letter) ? '_' : letter));
        return $"{(Path.GetExtension(plain).Any(char.IsLetter) ? Path.GetFileNameWithoutExtension(plain) : plain)}.png";
    }

    public static void AddPng(this ZipArchive zip, string name, Image picture, Compute compute)
    {
        using Stream content = zip.Add(name);
        PngWriter.Write(picture, content, compute);
    }
}
