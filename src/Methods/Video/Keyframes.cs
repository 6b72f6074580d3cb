using System.Globalization;
using Likewise.Contracts;
using Likewise.Engine.Imaging;
using Likewise.Media;
using Likewise.Media.Video;
using Likewise.Media.Zips;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using static Likewise.Methods.Video.VideoFields;

namespace Likewise.Methods.Video;

/// <summary>A painted frame that has not been decoded: a file, or one entry of a zip.</summary>
internal sealed record Keyframe(FormFile File, int? Entry, string Name, int Frame = 0)
{
    public Image Decode(Limits limits, CancellationToken cancellation, Action<MediaWarning>? warn = null) =>
        Read(limits, content => ImageDecoder.Decode(content, limits, new() { Warn = warn }, cancellation));

    public T Read<T>(Limits limits, Func<Stream, T> read) => InputReader.Read(File, path =>
    {
        if (Entry is { } entry)
        {
            using var zip = new ZipReader(path, limits);
            return zip.Read(entry, read);
        }

        using FileStream content = System.IO.File.OpenRead(path);
        return read(content);
    });
}

/// <summary>Finds, numbers and checks a request's keys.</summary>
internal static class Keyframes
{
    /// <summary>The keys in the clip's order, from names alone.</summary>
    public static Keyframe[] List(MethodRequest request, InputReader reader, Clip clip)
    {
        Keyframe[] keys = [.. request.Files(Style).SelectMany(file => Unzip(file, reader.Limits))];
        IReadOnlyList<int> frames = request.IsGiven(Frame)
            ? request.List<int>(Frame)
            : FromNames(keys, request.File(Target), clip, reader.Limits);
        if (frames.Count != keys.Length)
        {
            throw new BadInputException(
                Frame.Name, $"give one for each key or none, but there are {keys.Length} of style and {frames.Count} of frame");
        }

        request.Settle(Frame, frames.Cast<object>().ToArray());
        keys = [.. keys.Select((key, i) => key with { Frame = frames[i] }).OrderBy(key => key.Frame)];
        if (keys[^1].Frame >= clip.FrameCount)
        {
            throw new BadInputException(
                Frame.Name,
                $"the key {UserText.Quote(keys[^1].Name)} is on frame {keys[^1].Frame}, past the end: "
                + $"the clip has frames 0 to {clip.FrameCount - 1}");
        }

        for (int i = 1; i < keys.Length; i++)
        {
            if (keys[i].Frame == keys[i - 1].Frame)
            {
                throw new BadInputException(
                    Frame.Name,
                    $"two keys are on frame {keys[i].Frame}: {UserText.Quote(keys[i - 1].Name)} and {UserText.Quote(keys[i].Name)}");
            }
        }

        return keys;
    }

    /// <summary>Checks every key's shape from its header, and returns the largest area.</summary>
    public static long Measure(Keyframe[] keys, InputReader reader, Clip clip) => keys.Max(key => key.Read(reader.Limits, content =>
    {
        Size size = ImageDecoder.Measure(content, reader.Limits);
        return size.HasShapeOf(clip.SizeFor(size))
            ? size.Area
            : throw new MediaException($"is {size}, but must have the shape of the target, which is {clip.Size}");
    }));

    /// <summary>Decodes every key and keeps none, so that a damaged one is refused before any work.</summary>
    public static void Check(Keyframe[] keys, InputReader reader)
    {
        bool painted = false;
        foreach (Keyframe key in keys)
        {
            painted |= !key.Decode(reader.Limits, reader.Compute.Cancellation, warning => reader.Warn(key.File, warning)).IsInvisible();
        }

        if (!painted)
        {
            throw new BadInputException(Style.Name, "every key is wholly transparent, so there is nothing to paint with");
        }
    }

    private static Keyframe[] Unzip(FormFile file, Limits limits) => InputReader.Read<Keyframe[]>(file, path =>
    {
        if (FileTypes.Of(path) != FileType.Zip)
        {
            return [new(file, null, file.FileName)];
        }

        using var zip = new ZipReader(path, limits);
        return [.. zip.Names.Select((name, entry) => new Keyframe(file, entry, name))];
    });

    private static int[] FromNames(Keyframe[] keys, FormFile target, Clip clip, Limits limits)
    {
        // A key named as one of a zip's frames belongs to that frame, whatever number the zip starts at.
        Keyframe[] frames = clip.Type == FileType.Zip ? Unzip(target, limits) : [];
        ILookup<string, int> namesakes = frames.ToLookup(frame => Stem(frame.Name), frame => frame.Entry!.Value);
        return Array.ConvertAll(keys, key =>
            namesakes[Stem(key.Name)].ToArray() is [int frame] ? frame : NumberIn(key.Name) ?? Unnumbered(key));

        int Unnumbered(Keyframe key) => keys.Length == 1
            ? 0
            : throw new BadInputException(Frame.Name, $"is needed, as the name of the key {UserText.Quote(key.Name)} has no frame number");
    }

    private static string Stem(string name) => Path.GetFileNameWithoutExtension(name.Replace('\\', '/'));

    private static int? NumberIn(string name)
    {
        ReadOnlySpan<char> stem = Stem(name);
        stem = stem[..(stem.LastIndexOfAnyInRange('0', '9') + 1)];
        ReadOnlySpan<char> digits = stem[(stem.LastIndexOfAnyExceptInRange('0', '9') + 1)..];
        return digits.IsEmpty ? null
            : int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number
            : throw new BadInputException(
                Frame.Name, $"is needed, as the number in the name of the key {UserText.Quote(name)} is past the end of any clip");
    }
}
