using System.Runtime.CompilerServices;
using Likewise.Contracts;
using Likewise.Engine.Pixels;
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
    /// <summary>What checking it decoded, if that was kept. Only the next <see cref="Decode"/> gets it.</summary>
    public StrongBox<Image?> Checked { get; } = new();

    public Image Decode(Limits limits, CancellationToken cancellation, Action<MediaWarning>? warn = null) =>
        Interlocked.Exchange(ref Checked.Value, null)
        ?? Read(limits, content => ImageDecoder.Decode(content, limits, new() { Warn = warn }, cancellation));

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
    // Image generators round each side to a multiple of 64 or so.
    private const double MostStretch = 0.045;

    /// <summary>The keys in the clip's order, from names alone.</summary>
    public static Keyframe[] List(MethodRequest request, InputReader reader, Clip clip, FrameNames names)
    {
        if (request.IsGiven(Frame) && request.IsGiven(FirstFrame))
        {
            throw new BadInputException(FirstFrame.Name, $"applies to the keys' names, and {Frame.Name} always counts from 0");
        }

        Keyframe[] keys = [.. request.Files(Style).SelectMany(file => Unzip(file, reader.Limits))];
        IReadOnlyList<int> frames = request.IsGiven(Frame) ? request.List<int>(Frame) : FromNames(keys, request, names);
        if (frames.Count != keys.Length)
        {
            throw new BadInputException(
                Frame.Name, $"give one for each key or none, but there are {keys.Length} of style and {frames.Count} of frame");
        }

        request.Settle(Frame, frames.Cast<object>().ToArray());
        keys = [.. keys.Select((key, i) => key with { Frame = frames[i] }).OrderBy(key => key.Frame)];
        if (keys[0].Frame < 0)
        {
            throw new BadInputException(
                FirstFrame.Name, $"is {request.Optional(FirstFrame)}, but the key {UserText.Quote(keys[0].Name)} has a lower number");
        }

        if (keys[^1].Frame >= clip.FrameCount)
        {
            string remedy = CountsFromZero(request, names) && keys[0].Frame > 0
                ? $". If your frames are numbered from 1, as ffmpeg's are, or from another number, give that as {FirstFrame.Name}"
                : "";
            throw new BadInputException(
                Frame.Name,
                $"the key {UserText.Quote(keys[^1].Name)} is on frame {keys[^1].Frame}, past the end: "
                + $"the clip has frames 0 to {clip.FrameCount - 1}{remedy}");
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
        if (!size.HasShapeOf(clip.SizeFor(size)))
        {
            double stretch = Math.Abs(Math.Log((double)size.Width * clip.Size.Height / ((double)size.Height * clip.Size.Width)));
            reader.Warn(key.File, stretch <= MostStretch
                ? new("key_stretched", $"is {size}, and was stretched to the shape of the target, which is {clip.Size}")
                : throw new MediaException($"is {size}, but must have the shape of the target, which is {clip.Size}"));
        }

        return size.Area;
    }));

    /// <summary>Decodes each key once, to refuse a damaged one before any work and to warn of names that seem to count from 1.</summary>
    public static void Check(Keyframe[] keys, MethodRequest request, InputReader reader, Clip clip, FrameNames names)
    {
        KeyFit? fit = CountsFromZero(request, names) && keys[0].Frame > 0 ? new(request.File(Target), clip, reader) : null;
        bool painted = false;
        foreach (Keyframe key in keys)
        {
            Image painting = key.Decode(reader.Limits, reader.Compute.Cancellation, warning => reader.Warn(key.File, warning));
            painted |= !painting.IsInvisible();
            fit?.Add(key, painting);
            key.Checked.Value = key == keys[0] ? painting : null;
        }

        if (!painted)
        {
            throw new BadInputException(Style.Name, "every key is wholly transparent, so there is nothing to paint with");
        }

        if (fit is not null && fit.SuitsFramesBefore())
        {
            request.Warn(
                "keys_one_late", FirstFrame.Name,
                "The keys fit the frames before their own better. If they are numbered from 1, as ffmpeg's frames are, set this to 1.");
        }
    }

    private static bool CountsFromZero(MethodRequest request, FrameNames names) =>
        !request.IsGiven(Frame) && !request.IsGiven(FirstFrame) && !names.HasOwnNumbers;

    private static Keyframe[] Unzip(FormFile file, Limits limits) => InputReader.Read<Keyframe[]>(file, path =>
    {
        if (FileTypes.Of(path) != FileType.Zip)
        {
            return [new(file, null, file.FileName)];
        }

        using var zip = new ZipReader(path, limits);
        return [.. zip.Names.Select((name, entry) => new Keyframe(file, entry, name))];
    });

    private static int[] FromNames(Keyframe[] keys, MethodRequest request, FrameNames names) => Array.ConvertAll(keys, key =>
        names.FrameOf(key.Name, request.Optional(FirstFrame), doubt => request.Warn("frame_guessed", Frame.Name, doubt))
            ?? (keys.Length == 1 && !request.IsGiven(FirstFrame)
                ? 0
                : throw new BadInputException(
                    Frame.Name, $"is needed, as the name of the key {UserText.Quote(key.Name)} has no frame number")));
}
