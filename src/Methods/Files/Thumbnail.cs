using Likewise.Engine.Pixels;
using Likewise.Media;
using Likewise.Media.Video;
using Likewise.Media.Zips;
using Likewise.Methods.Planning;
using Likewise.Methods.Running;

namespace Likewise.Methods.Files;

/// <summary>
/// A small WebP of any picture, clip or zip, which browsers show whatever the original's format. Of several pictures it shows the
/// middle one, since many clips fade in. Every fault is a <see cref="MediaException"/>.
/// </summary>
public sealed class Thumbnail
{
    public const int UsualSide = 320;

    internal const string Output = "thumbnail";

    private static readonly MediaLimits OwnFiles = new()
    {
        MaxMegapixels = 500,
        MaxVideoSeconds = double.MaxValue,
        MaxZipEntries = int.MaxValue,
        MaxZipBytes = long.MaxValue,
    };

    private readonly Func<CancellationToken, Image> _decode;

    private Thumbnail(Cost cost, Func<CancellationToken, Image> decode) => (Cost, _decode) = (cost, decode);

    /// <summary>What <see cref="Write"/> takes.</summary>
    public Cost Cost { get; }

    /// <summary>Reads only the file's headers.</summary>
    public static Thumbnail Of(string path, MediaLimits limits, CancellationToken cancellation)
    {
        // The glyphs of a set differ in size, so a zip is not opened as a clip.
        if (FileTypes.Of(path) == FileType.Zip)
        {
            ImageHeader header = MiddleEntry(path, limits, content => ImageDecoder.Inspect(content, limits));
            return new(
                Cost.OfDecoding(header),
                stop => MiddleEntry(path, limits, content => ImageDecoder.Read(content, limits, cancellation: stop)));
        }

        if (Clip.IsClip(path))
        {
            var clip = Clip.Open(path, limits, cancellation: cancellation);
            return new(clip.CostToRead(clip.FrameCount / 2), stop => MiddleFrame(clip, stop));
        }

        return new(Cost.OfDecoding(ImageDecoder.Inspect(path, limits)), stop => ImageDecoder.Read(path, limits, cancellation: stop));
    }

    public void Write(string path, int longSide, CancellationToken cancellation) =>
        ImageEncoder.WriteThumbnail(_decode(cancellation), path, longSide);

    /// <summary>Adds that of a job's first output.</summary>
    internal static void AddOfResult(RunContext context) => context.Encode(() =>
    {
        CancellationToken cancellation = context.Compute.Cancellation;
        Of(context.Outputs[0].Path, OwnFiles, cancellation).Write(context.AddOutput(Output, "webp"), UsualSide, cancellation);
    });

    private static T MiddleEntry<T>(string path, MediaLimits limits, Func<Stream, T> read)
    {
        using var zip = new ZipReader(path, limits);
        return zip.Read(zip.Names.Count / 2, read);
    }

    private static Image MiddleFrame(Clip clip, CancellationToken cancellation)
    {
        using ClipReader frames = clip.Read(clip.FrameCount / 2, 1, cancellation);
        var frame = Image.Uninitialized(clip.Size);
        frames.Read(frame);
        return frame;
    }
}
