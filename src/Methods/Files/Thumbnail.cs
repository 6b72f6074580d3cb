using Likewise.Engine.Imaging;
using Likewise.Media;
using Likewise.Media.Video;
using Likewise.Media.Zips;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Files;

/// <summary>A small picture of any result, which browsers show whatever the result's format.</summary>
internal static class Thumbnail
{
    public const string Output = "thumbnail";

    private const int LongSide = 320;

    private static readonly MediaLimits OwnFiles = new()
    {
        MaxMegapixels = 500,
        MaxVideoSeconds = double.MaxValue,
        MaxZipEntries = int.MaxValue,
        MaxZipBytes = long.MaxValue,
    };

    /// <summary>Adds it if the request asks for it. The context's first output is the finished result.</summary>
    public static void Add(MethodRequest request, RunContext context)
    {
        if (request.WantsOutput(Output))
        {
            context.Encode(() => ImageEncoder.WriteThumbnail(
                FirstPicture(context.Outputs[0].Path, context.Compute.Cancellation), context.AddOutput(Output, "webp"), LongSide));
        }
    }

    private static Image FirstPicture(string result, CancellationToken cancellation)
    {
        // The glyphs of a set differ in size, so a zip is not opened as a clip.
        if (FileTypes.Of(result) == FileType.Zip)
        {
            using var zip = new ZipReader(result, OwnFiles);
            return zip.ReadImage(0, cancellation: cancellation);
        }

        if (!Clip.IsClip(result))
        {
            return ImageDecoder.Read(result, OwnFiles, cancellation: cancellation);
        }

        var clip = Clip.Open(result, OwnFiles, cancellation: cancellation);
        using ClipReader frames = clip.Read(0, 1, cancellation);
        var frame = Image.Uninitialized(clip.Size);
        frames.Read(frame);
        return frame;
    }
}
