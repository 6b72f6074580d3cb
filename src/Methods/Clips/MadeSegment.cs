using System.IO.Compression;
using Likewise.Media.Zips;
using Likewise.Methods.Files;
using Likewise.Methods.Running;

namespace Likewise.Methods.Clips;

/// <summary>Some frames of a result that are finished.</summary>
/// <param name="Frames">Which they are.</param>
/// <param name="Path">The file that has them.</param>
/// <param name="Notes">Each one's <see cref="ResultFrame.Note"/>.</param>
internal sealed record MadeSegment(Stretch Frames, string Path, string[] Notes)
{
    /// <summary>The zip of their <see cref="ResultFrame.Aside"/>s, if they have any.</summary>
    public string? Asides { get; init; }

    /// <summary>Whether they came from an earlier run.</summary>
    public bool IsReused { get; init; }

    /// <summary>Takes so many frames into an output, and finishes it. Their asides go to a file of the given path.</summary>
    public static MadeSegment Write(
        Stretch frames, IEnumerator<ResultFrame> painted, FrameOutput output, string path, string asidesPath, RunContext context)
    {
        string[] notes = new string[frames.Count];
        ZipArchive? asides = null;
        try
        {
            for (int i = 0; i < notes.Length && painted.MoveNext(); i++)
            {
                output.Write(painted.Current.Picture);
                notes[i] = painted.Current.Note;
                if (painted.Current.Aside is var (name, picture))
                {
                    ZipArchive zip = asides ??= ZipFile.Open(asidesPath, ZipArchiveMode.Create);
                    context.Encode(() => zip.AddPng(name, picture, context.Compute));
                }
            }
        }
        finally
        {
            asides?.Dispose();
        }

        output.Finish();
        return new(frames, path, notes) { Asides = asides is null ? null : asidesPath };
    }

    /// <summary>Adds the output <c>name.zip</c>, with the asides of all.</summary>
    public static void AddAsides(string name, List<MadeSegment> segments, RunContext context) => context.Encode(() =>
    {
        using ZipArchive all = ZipFile.Open(context.AddOutput(name, "zip"), ZipArchiveMode.Create);
        foreach (string path in segments.Select(segment => segment.Asides).OfType<string>())
        {
            using ZipArchive own = ZipFile.OpenRead(path);
            foreach (ZipArchiveEntry entry in own.Entries)
            {
                using Stream from = entry.Open(), to = all.Add(entry.FullName);
                from.CopyTo(to);
            }
        }
    });
}
