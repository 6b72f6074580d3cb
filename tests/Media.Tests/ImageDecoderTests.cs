using Likewise.Engine.Imaging;
using Likewise.Media.Stills;

namespace Likewise.Media.Tests;

public sealed class ImageDecoderTests : Fixtures
{
    public static TheoryData<string, bool, double> Forms => new()
    {
        { "convert clean.png gamma-labelled.png", false, 0 },
        { "convert clean.png -interlace PNG interlaced.png", true, 0 },
        { "convert clean.png PNG64:deep.png", true, 0 },
        { "convert clean.png +dither -colors 255 PNG8:palette.png", false, 3 },
        { "convert clean.png -quality 98 plain.jpg", false, 1 },
        { "convert clean.png -quality 98 -interlace JPEG progressive.jpg", false, 1 },
        { "convert clean.png -quality 98 -colorspace CMYK cmyk.jpg", false, 1.5 },
        { "convert clean.png -quality 95 lossy.webp", false, 1.5 },
        { "convert clean.png -define webp:lossless=true lossless.webp", true, 0 },
        { "convert clean.png +dither still.gif", false, 3 },
        { "convert clean.png BMP3:old.bmp", false, 0 },
        { "convert clean.png alpha.bmp", true, 0 },
        { "convert clean.png -compress LZW lzw.tiff", true, 0 },
        { "convert clean.png -depth 16 -define tiff:endian=msb -compress Zip deep.tiff", false, 0 },
        { "convert clean.png -colorspace CMYK cmyk.tiff", false, 1 },
        { "convert clean.png -compress JPEG -quality 98 -define tiff:rows-per-strip=16 jpeg.tiff", false, 1 },
        { "convert clean.png -define tiff:alpha=associated premultiplied.tiff", true, 0.5 },
        { "convert clean.png -define tiff:tile-geometry=32x32 tiled.tiff", false, 0 },
        { "convert clean.png -rotate 270 -orient RightTop turned.tiff", false, 0 },
        { "ffmpeg -v error -i clean.png -crf 4 -cpu-used 8 -pix_fmt yuv444p plain.avif", false, 1.5 },
        { "heif-enc -A -q 95 clean.png -o alpha.avif", true, 2 },
        { "heif-enc -q 95 clean.png -o plain.heic", false, 2 },
        { "heif-enc -q 95 clean.png -o alpha.heic", true, 2 },
    };

    [Theory]
    [MemberData(nameof(Forms))]
    public void Every_form_gives_the_clean_picture_and_is_refused_when_cut(string command, bool alpha, double tolerance)
    {
        Image clean = Ramps(alpha: alpha);
        Save(clean);
        byte[] content = File.ReadAllBytes(Make(command));
        string path = Save(content, "wrong extension.txt");

        Assert.Equal(clean.Size, ImageDecoder.Measure(path, Limits));
        Assert.InRange(Difference(clean, ImageDecoder.Read(path, Limits)), 0, tolerance);
        Assert.InRange(Difference(clean, ImageDecoder.Read(new MemoryStream(content), Limits, ColorHandling.AsStored)), 0, tolerance);
        AssertRefused("megapixels; the limit is 0.001", () => ImageDecoder.Measure(path, new() { MaxMegapixels = 0.001 }));
        foreach (int length in new[] { 20, content.Length / 2, content.Length * 9 / 10 })
        {
            AssertRefused("truncated", () => ImageDecoder.Read(Save(content[..length]), Limits));
        }
    }

    [Theory]
    [InlineData("-depth 8 grey.png")]
    [InlineData("-define png:bit-depth=16 grey.png")]
    [InlineData("-quality 100 grey.jpg")]
    [InlineData("-depth 16 grey.tiff")]
    public void Grey_files_keep_their_level(string output)
    {
        Image image = ImageDecoder.Read(Make($"convert -size 9x7 xc:gray(20) -type Grayscale {output}"), Limits);
        Assert.Equal([20, 20, 20, 255], image.Pixel(4, 3).ToArray());
    }

    [Theory]
    [InlineData(1, "")]
    [InlineData(2, "-flop")]
    [InlineData(3, "-rotate 180")]
    [InlineData(4, "-flip")]
    [InlineData(5, "-transpose")]
    [InlineData(6, "-rotate 270")]
    [InlineData(7, "-transverse")]
    [InlineData(8, "-rotate 90")]
    public void Exif_orientation_is_applied(byte orientation, string inverse)
    {
        Save(Ramps());
        byte[] jpeg = File.ReadAllBytes(Make($"convert clean.png {inverse} -quality 98 stored.jpg"));
        byte[] exif = [0xFF, 0xE1, 0, 34, .. "Exif\0\0MM\0*"u8, 0, 0, 0, 8, 0,
            1, 0x01, 0x12, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0, 0, 0, 0, 0];
        string path = Save([.. jpeg[..2], .. exif, .. jpeg[2..]]);

        Assert.Equal(Ramps().Size, ImageDecoder.Measure(path, Limits));
        Assert.InRange(Difference(Ramps(), ImageDecoder.Read(path, Limits)), 0, 1);
    }

    [Theory]
    [InlineData("convert wide.png copy.png")]
    [InlineData("convert wide.png -quality 98 wide.jpg")]
    [InlineData("convert wide.png -quality 98 wide.webp")]
    [InlineData("convert wide.png wide.tiff")]
    [InlineData("heif-enc -q 95 wide.png -o wide.heic")]
    [InlineData("heif-enc -A -q 95 wide.png -o wide.avif")]
    public void A_profile_is_applied_to_pictures_but_not_to_guides(string command)
    {
        Image clean = Ramps(64, 64);
        using var adobe = SkiaSharp.SKColorSpace.CreateRgb(SkiaSharp.SKColorSpaceTransferFn.TwoDotTwo, SkiaSharp.SKColorSpaceXyz.AdobeRgb);
        using var wide = SkiaSharp.SKBitmap.Decode(
            Save(clean), ColorProfiles.Layout(clean, adobe).WithAlphaType(SkiaSharp.SKAlphaType.Opaque));
        using SkiaSharp.SKData encoded = wide.Encode(SkiaSharp.SKEncodedImageFormat.Png, 100);
        Save(encoded.ToArray(), "wide.png");
        Image stored = new(64, 64, 4, wide.Bytes);
        string path = Make(command);

        Assert.True(Difference(clean, stored) > 4);
        Assert.InRange(Difference(clean, ImageDecoder.Read(path, Limits)), 0, 2);
        Assert.InRange(Difference(stored, ImageDecoder.Read(path, Limits, ColorHandling.AsStored)), 0, 2);
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("BMW owners' manual, second edition", "is not an image")]
    [InlineData("<svg xmlns='http://www.w3.org/2000/svg'/>", "is not an image")]
    [InlineData("PK\u0003\u0004", "is a zip")]
    [InlineData("\0\0\0\u0010ftypisom\0\0\0\0", "is a video")]
    public void Wrong_files_are_refused_with_the_cause(string content, string cause) =>
        AssertRefused(cause, () => ImageDecoder.Read(Save(System.Text.Encoding.Latin1.GetBytes(content), "picture.png"), Limits));

    [Fact]
    public void A_missing_tool_is_named_with_its_package() => AssertRefused(
        "reading HEIC needs likewise-absent-tool, which is not installed; on Debian and Ubuntu it is in the package some-package",
        () => new Tool("likewise-absent-tool", "some-package").Read(FileType.Heic, [], _ => { }, default));

    [Theory]
    [InlineData("convert clean.png fuzzed.tiff")]
    [InlineData("convert clean.png fuzzed.png")]
    [InlineData("convert clean.png fuzzed.jpg")]
    [InlineData("heif-enc clean.png -o fuzzed.heic")]
    public void A_damaged_header_is_measured_or_refused(string command)
    {
        Save(Ramps(8, 8));
        byte[] original = File.ReadAllBytes(Make(command));
        var random = new Random(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            byte[] content = [.. original];
            for (int i = 0; i < 3; i++)
            {
                content[random.Next(content.Length)] = (byte)(random.Next(3) switch { 0 => 0, 1 => 255, _ => random.Next(256) });
            }

            Exception? error = Record.Exception(() =>
                Assert.InRange(ImageDecoder.Measure(new MemoryStream(content), Limits).Area, 1, 50_000_000));
            Assert.True(error is null or MediaException, error?.ToString());
        }
    }
}
