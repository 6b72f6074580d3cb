using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media.Metadata;
using Likewise.Media.Stills;
using SkiaSharp;

namespace Likewise.Media;

/// <summary>Writes images of 1, 3 or 4 channels in one of <see cref="Formats"/>. JPEG lays transparency over white.</summary>
public static class ImageEncoder
{
    private const int LossyQuality = 95;
    private const string LosslessWebP = "webp-lossless";

    public static IReadOnlyList<string> Formats { get; } = ["png", "jpeg", "webp", LosslessWebP, "tiff", "bmp", "tga"];

    /// <summary>What the name of a file in this format ends in, without the dot.</summary>
    public static string ExtensionOf(string format) => format == LosslessWebP ? "webp" : format;

    /// <summary>Writes a lossy WebP of the picture, shrunk if need be so that no side is longer than <paramref name="longSide"/>.</summary>
    public static void WriteThumbnail(Image picture, string path, int longSide) =>
        Write(ImageSharpWriter.Resize(picture, picture.Size.Scaled(Math.Min(1, (double)longSide / picture.Size.LongSide))), path, "webp");

    /// <exception cref="MediaException">The format cannot hold an image of this size.</exception>
    public static void Write(Image image, string path, string format, Compute? compute = null, PhotoMetadata? metadata = null)
    {
        using FileStream file = File.Create(path);
        Write(image, file, format, compute, metadata);
    }

    /// <inheritdoc cref="Write(Image, string, string, Compute?, PhotoMetadata?)"/>
    public static void Write(Image image, Stream output, string format, Compute? compute = null, PhotoMetadata? metadata = null)
    {
        if (image.Channels is not (1 or 3 or Image.Rgba))
        {
            throw new ArgumentException($"An image of {image.Channels} channels has no file format.", nameof(image));
        }

        switch (format)
        {
            case "png":
                PngWriter.Write(image, output, compute ?? Compute.Default, metadata);
                break;
            case "jpeg" or "webp":
                WriteLossy(image, output, format == "jpeg" ? FileType.Jpeg : FileType.WebP, metadata ?? PhotoMetadata.None);
                break;
            case LosslessWebP or "tiff" or "bmp" or "tga":
                FileType type = Enum.Parse<FileType>(ExtensionOf(format), ignoreCase: true);
                RequireFit(image.Size, type);
                ImageSharpWriter.Write(image, output, type, metadata ?? PhotoMetadata.None);
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(format), format, $"Expected one of {string.Join(", ", Formats)}.");
        }
    }

    private static void RequireFit(Size size, FileType type)
    {
        int longest = type switch { FileType.Jpeg => 65500, FileType.WebP => 16383, FileType.Tga => ushort.MaxValue, _ => int.MaxValue };
        if (size.LongSide > longest)
        {
            throw new MediaException($"{type.Name()} holds at most {longest} pixels a side, and the result is {size}");
        }
    }

    private static unsafe void WriteLossy(Image image, Stream output, FileType type, PhotoMetadata metadata)
    {
        RequireFit(image.Size, type);
        Image rgba = image;
        bool flatten = type == FileType.Jpeg && !image.IsOpaqueRgba();
        if (flatten || image.Channels != Image.Rgba)
        {
            Alpha.CopyAsRgba(image, rgba = Image.Uninitialized(image.Size));
            Alpha.Flatten(rgba.Pixels, overWhite: true);
        }

        fixed (byte* pixels = rgba.Pixels)
        {
            using var pixmap = new SKPixmap(SkiaStill.Layout(rgba, null), (nint)pixels);
            using SKData? encoded = type == FileType.Jpeg
                ? pixmap.Encode(
                    new SKJpegEncoderOptions(LossyQuality, SKJpegEncoderDownsample.Downsample444, SKJpegEncoderAlphaOption.Ignore))
                : pixmap.Encode(new SKWebpEncoderOptions(SKWebpEncoderCompression.Lossy, LossyQuality));
            ReadOnlySpan<byte> file =
                (encoded ?? throw new MediaException($"{type.Name()} cannot hold this result of {image.Size}")).AsSpan();
            if (type == FileType.Jpeg)
            {
                MetadataWriter.WriteJpeg(file, metadata, output);
            }
            else
            {
                MetadataWriter.WriteWebP(file, image, metadata, output);
            }
        }
    }
}
