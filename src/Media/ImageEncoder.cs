using Likewise.Engine;
using Likewise.Engine.Imaging;
using Likewise.Media.Stills;
using SkiaSharp;

namespace Likewise.Media;

/// <summary>Writes images of 1, 3 or 4 channels as <c>png</c>, <c>jpeg</c> (transparency over white) or <c>webp</c>.</summary>
public static class ImageEncoder
{
    private const int LossyQuality = 95;

    /// <exception cref="MediaException">The format cannot hold an image of this size.</exception>
    public static void Write(Image image, string path, string format, Compute? compute = null)
    {
        using FileStream file = File.Create(path);
        Write(image, file, format, compute);
    }

    /// <inheritdoc cref="Write(Image, string, string, Compute?)"/>
    public static void Write(Image image, Stream output, string format, Compute? compute = null)
    {
        if (image.Channels is not (1 or 3 or Image.Rgba))
        {
            throw new ArgumentException($"An image of {image.Channels} channels has no file format.", nameof(image));
        }

        switch (format)
        {
            case "png":
                PngWriter.Write(image, output, compute ?? Compute.Default);
                break;
            case "jpeg" or "webp":
                WriteLossy(image, output, format == "jpeg" ? FileType.Jpeg : FileType.WebP);
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(format), format, "Expected png, jpeg or webp.");
        }
    }

    private static unsafe void WriteLossy(Image image, Stream output, FileType type)
    {
        int longest = type == FileType.Jpeg ? 65500 : 16383;
        if (image.Size.LongSide > longest)
        {
            throw new MediaException($"{type.Name()} holds at most {longest} pixels a side, and the result is {image.Size}");
        }

        Image rgba = image;
        bool flatten = type == FileType.Jpeg && !image.IsOpaqueRgba();
        if (flatten || image.Channels != Image.Rgba)
        {
            Alpha.CopyAsRgba(image, rgba = Image.Uninitialized(image.Size));
            Alpha.Flatten(rgba.Pixels, byte.MaxValue);
        }

        fixed (byte* pixels = rgba.Pixels)
        {
            using var pixmap = new SKPixmap(ColorProfiles.Layout(rgba, null), (nint)pixels);
            using SKData? encoded = type == FileType.Jpeg
                ? pixmap.Encode(
                    new SKJpegEncoderOptions(LossyQuality, SKJpegEncoderDownsample.Downsample444, SKJpegEncoderAlphaOption.Ignore))
                : pixmap.Encode(new SKWebpEncoderOptions(SKWebpEncoderCompression.Lossy, LossyQuality));
            output.Write((encoded ?? throw new MediaException($"{type.Name()} cannot hold this result of {image.Size}")).AsSpan());
        }
    }
}
