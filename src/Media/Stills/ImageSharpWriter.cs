using ImageMagick;
using Likewise.Engine.Pixels;
using Likewise.Media.Metadata;
using SixLabors.ImageSharp.Formats;
using SixLabors.ImageSharp.Formats.Bmp;
using SixLabors.ImageSharp.Formats.Tga;
using SixLabors.ImageSharp.Formats.Tiff;
using SixLabors.ImageSharp.Formats.Tiff.Constants;
using SixLabors.ImageSharp.Formats.Webp;
using SixLabors.ImageSharp.PixelFormats;
using SixLabors.ImageSharp.Processing;
using SharpImage = SixLabors.ImageSharp.Image;

namespace Likewise.Media.Stills;

/// <summary>
/// The lossless formats other than PNG, and thumbnails. ImageSharp 2, the last under a free licence, has unmended advisories in its
/// TIFF and profile parsers, no colour management and no EXIF rotation. So it is given only pixels that are ours, under a
/// configuration that knows no format to read.
/// </summary>
internal static class ImageSharpWriter
{
    private static readonly SixLabors.ImageSharp.Configuration WithoutDecoders = new();

    public static void Write(Image image, Stream output, FileType type, PhotoMetadata metadata)
    {
        bool hasAlpha = image.Channels == Image.Rgba && !image.IsOpaqueRgba();
        if (type == FileType.Tiff && hasAlpha)
        {
            WriteTransparentTiff(image, output, metadata);
            return;
        }

        using SharpImage pixels = Wrap(image);
        if (type == FileType.WebP)
        {
            using var webp = new MemoryStream();
            pixels.Save(webp, Encoder(type, hasAlpha));
            MetadataWriter.WriteWebP(webp.ToArray(), image, metadata, output);
            return;
        }

        pixels.Frames.RootFrame.Metadata.ExifProfile = MetadataWriter.Exif(metadata with { Dpi = null });
        if (metadata.Dpi is { } dpi)
        {
            (pixels.Metadata.HorizontalResolution, pixels.Metadata.VerticalResolution) = (dpi, dpi);
        }

        pixels.Save(output, Encoder(type, hasAlpha));
    }

    public static Image Resize(Image picture, Size size)
    {
        using SixLabors.ImageSharp.Image<Rgba32> pixels = Wrap(picture);
        using SixLabors.ImageSharp.Image<Rgba32> scaled = pixels.Clone(context => context.Resize(size.Width, size.Height));
        var resized = Image.Uninitialized(size);
        scaled.CopyPixelDataTo(resized.Pixels);
        return resized;
    }

    private static SixLabors.ImageSharp.Image<Rgba32> Wrap(Image image)
    {
        Image rgba = image;
        if (image.Channels != Image.Rgba)
        {
            Alpha.CopyAsRgba(image, rgba = Image.Uninitialized(image.Size));
        }

        return SharpImage.WrapMemory<Rgba32>(WithoutDecoders, rgba.Pixels.AsMemory(), rgba.Width, rgba.Height);
    }

    private static IImageEncoder Encoder(FileType type, bool hasAlpha) => type switch
    {
        FileType.Tiff => new TiffEncoder
        {
            BitsPerPixel = TiffBitsPerPixel.Bit24,
            Compression = TiffCompression.Lzw,
            HorizontalPredictor = TiffPredictor.Horizontal,
        },
        FileType.Bmp => new BmpEncoder
        {
            BitsPerPixel = hasAlpha ? BmpBitsPerPixel.Pixel32 : BmpBitsPerPixel.Pixel24,
            SupportTransparency = hasAlpha,
        },
        FileType.Tga => new TgaEncoder
        {
            BitsPerPixel = hasAlpha ? TgaBitsPerPixel.Pixel32 : TgaBitsPerPixel.Pixel24,
            Compression = TgaCompression.None,
        },
        _ => new WebpEncoder
        {
            FileFormat = WebpFileFormatType.Lossless,
            Method = WebpEncodingMethod.Level1,
            Quality = 20,
            TransparentColorMode = WebpTransparentColorMode.Preserve,
        },
    };

    // ImageSharp 2 drops a TIFF's alpha.
    private static void WriteTransparentTiff(Image image, Stream output, PhotoMetadata metadata)
    {
        using MagickImage tiff = MagickLibrary.NewImage();
        tiff.ReadPixels(image.Pixels, new PixelReadSettings((uint)image.Width, (uint)image.Height, StorageType.Char, PixelMapping.RGBA));
        tiff.Settings.Compression = CompressionMethod.LZW;
        if (metadata.Dpi is { } dpi)
        {
            tiff.Density = new(dpi);
        }

        if (metadata.Copyright is not null)
        {
            tiff.SetArtifact("tiff:copyright", metadata.Copyright);
        }

        if (metadata.Author is not null)
        {
            tiff.SetArtifact("tiff:artist", metadata.Author);
        }

        output.Write(tiff.ToByteArray(MagickFormat.Tiff));
    }
}
