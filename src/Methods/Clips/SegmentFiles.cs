using System.IO.Hashing;
using System.Text;
using Likewise.Engine.Threads;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Running;

namespace Likewise.Methods.Clips;

/// <summary>
/// Segments as files, which carry them from a part to the join, and from one run to the next: the frames, their asides, and their notes.
/// The notes begin with a checksum and are written last, so where they are found and fit, the frames are whole.
/// </summary>
/// <param name="clip">The result.</param>
/// <param name="inputsOf">All that some frames' pixels depend on, or null if no later run may reuse them.</param>
/// <param name="context">The step's.</param>
internal sealed class SegmentFiles(SegmentedClip clip, Func<Stretch, string?> inputsOf, RunContext context)
{
    private const string Notes = "notes", Asides = "asides", Reused = "reused";

    /// <summary>Encodes the next frames that are painted.</summary>
    public MadeSegment Write(Stretch frames, IEnumerator<ResultFrame> painted, Compute compute)
    {
        string name = NameOf(frames), path = PathOf(name, clip.Extension);
        using var output = new FrameOutput(clip.Start(path, frames.First, frames.Count, compute), context);
        var segment = MadeSegment.Write(frames, painted, output, path, PathOf(name, Asides), context);
        WriteNotes(name, segment);
        foreach (OutputFile file in FilesOf(segment).Where(file => file.IsKept))
        {
            context.Earlier?.Offer(file);
        }

        return segment;
    }

    /// <summary>Takes frames from an earlier run's segment that held them, unless that is missing or damaged.</summary>
    public MadeSegment? Reuse(Stretch frames, Stretch held)
    {
        using StageClock.Scope decoding = context.Clock.Enter(Stage.Decode);
        string name = NameOf(frames), heldName = NameOf(held), path = PathOf(name, clip.Extension);
        if (context.Earlier is not { } earlier
            || !earlier.TryCopy($"{heldName}.{Notes}", PathOf(name, Notes)) || !earlier.TryCopy($"{heldName}.{clip.Extension}", path)
            || File.ReadAllLines(PathOf(name, Notes)) is not [var checksum, .. var notes] || checksum != ChecksumOf(path, notes))
        {
            return null;
        }

        var segment = new MadeSegment(frames, path, notes[(frames.First - held.First)..(frames.End - held.First)]) { IsReused = true };
        WriteNotes(name, segment);
        File.WriteAllText(PathOf(name, Reused), Reused);
        return segment;
    }

    /// <summary>A segment among the parts' files. Null if there is none, as when another release has run its part.</summary>
    public MadeSegment? Find(Stretch frames, ILookup<string, OutputFile> files)
    {
        if (Own(clip.Extension) is not { } path || Own(Notes) is not { } notes)
        {
            return null;
        }

        return new(frames, path, File.ReadAllLines(notes)[1..]) { Asides = Own(Asides), IsReused = Own(Reused) is not null };

        string? Own(string extension) => files[$"{Stem(frames)}.{extension}"].FirstOrDefault()?.Path;
    }

    /// <summary>The parts' files for <see cref="Find"/>: by name without the hash, in which workers' builds may differ.</summary>
    public static ILookup<string, OutputFile> Index(IEnumerable<OutputFile> files) =>
        files.ToLookup(file => file.Name.Split('_')[0] + Path.GetExtension(file.Name));

    /// <summary>What a part hands to the join.</summary>
    public IEnumerable<OutputFile> FilesOf(MadeSegment segment)
    {
        string name = NameOf(segment.Frames);
        bool isKept = inputsOf(segment.Frames) is not null;
        return new[] { clip.Extension, Notes, Asides, Reused }.Where(extension => File.Exists(PathOf(name, extension)))
            .Select(extension => new OutputFile($"{name}.{extension}", PathOf(name, extension)) { IsKept = isKept && extension != Reused });
    }

    private static string Stem(Stretch frames) => $"span{frames.First:00000}-{frames.End - 1:00000}";

    private static string ChecksumOf(string path, string[] notes)
    {
        var hash = new XxHash128();
        using FileStream frames = File.OpenRead(path);
        hash.Append(frames);
        hash.Append(Encoding.UTF8.GetBytes(string.Join('\n', notes)));
        return Convert.ToHexString(hash.GetCurrentHash());
    }

    private string NameOf(Stretch frames)
    {
        byte[] inputs = Encoding.UTF8.GetBytes($"{inputsOf(frames)} {clip.EncodingOf(frames.First, frames.Count)}");
        return $"{Stem(frames)}_{Convert.ToHexStringLower(XxHash128.Hash(inputs))}";
    }

    private string PathOf(string name, string extension) => Path.Combine(context.Folder, $"{name}.{extension}");

    private void WriteNotes(string name, MadeSegment segment) =>
        File.WriteAllLines(PathOf(name, Notes), [ChecksumOf(segment.Path, segment.Notes), .. segment.Notes]);
}
