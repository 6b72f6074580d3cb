using System.IO.Compression;
using System.Text;
using Likewise.Engine.Threads;
using Likewise.Media.Zips;

namespace Likewise.Media.Video;

/// <summary>Writes frames as PNGs in a zip. The same frames give the same bytes.</summary>
internal static class FrameZip
{
    private const int MostNameBytes = 255;

    public static string NameOf(int frame) => $"{frame:D5}.png";

    /// <summary>
    /// The names that the frames came with, as PNGs in no folder. The folders become part of the names where these alone would clash
    /// or come in another order, and failing that the frames are numbered.
    /// </summary>
    public static string[] Names(ClipLayout layout)
    {
        int count = layout.Timeline.FrameCount;
        IReadOnlyList<string> paths = layout.FrameNames ?? [];
        return Flat(path => path[(path.LastIndexOf('/') + 1)..]) ?? Flat(path => path.TrimStart('.', '/'))
            ?? [.. Enumerable.Range(0, count).Select(NameOf)];

        string[]? Flat(Func<string, string> kept)
        {
            string[] names = [.. paths.Select(path => ZipWriting.PngName(kept(path)))];
            return names.Distinct(StringComparer.OrdinalIgnoreCase).Count() == count && paths.Count == count
                && names.All(name => name[0] != '.' && Encoding.UTF8.GetByteCount(name) <= MostNameBytes)
                && names.Skip(1).Zip(names, NaturalOrder.Compare).All(order => order > 0) ? names : null;
        }
    }

    /// <summary><paramref name="nameOf"/> gives the name of each frame from its place in the queue.</summary>
    public static void Write(FrameQueue frames, string path, Func<int, string> nameOf, Compute compute)
    {
        using var zip = new ZipArchive(File.Create(path), ZipArchiveMode.Create);
        frames.TakeAll((frame, place) => zip.AddPng(nameOf(place), frames.AsImage(frame), compute));
    }
}
