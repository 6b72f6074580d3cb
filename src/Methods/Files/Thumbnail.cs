using Likewise.Engine.Pixels;
using Likewise.Media;
using Likewise.Media.Zips;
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
        MaxZipEntries = int.MaxValue,
        MaxZipBytes = long.MaxValue,
    };

    /// <summary>Runs a job's last step, whose first output is the result, and adds it.</summary>
    public static void AddAfter(Action<RunContext> step, RunContext context)
    {
        // A clip's is drawn as its first frame goes by, since reading that back would start ffmpeg twice more.
        string path = Path.Combine(context.Folder, $"{Output}.webp");
        bool isDrawn = false;
        context.OnFirstFrame = Draw;
        step(context);
        if (!isDrawn)
        {
            context.Encode(() => Draw(FirstPicture(context.Outputs[0].Path, context.Compute.Cancellation)));
        }

        context.Add(new(Path.GetFileName(path), path));

        void Draw(Image picture)
        {
            ImageEncoder.WriteThumbnail(picture, path, LongSide);
            isDrawn = true;
        }
    }

    private static Image FirstPicture(string result, CancellationToken cancellation)
    {
        if (FileTypes.Of(result) != FileType.Zip)
        {
            return ImageDecoder.Read(result, OwnFiles, cancellation: cancellation);
        }

        using var zip = new ZipReader(result, OwnFiles);
        return zip.ReadImage(0, cancellation: cancellation);
    }
}
