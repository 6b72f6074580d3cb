using System.IO.Hashing;
using Likewise.Engine.Pixels;
using Likewise.Media.Stills;

namespace Likewise.Media.Tests;

public sealed class ImageDecoderTests : Fixtures
{
    private const string Profiles = "/usr/share/color/icc/ghostscript";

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
        { "convert clean.png -depth 16 -define quantum:format=floating-point -compress Zip half.tiff", false, 0 },
        { "convert clean.png -depth 32 -define quantum:format=floating-point -compress Zip float.tiff", false, 0 },
        { "convert clean.png -depth 10 ten.tiff", false, 0 },
        { "convert clean.png -depth 12 twelve.tiff", false, 0 },
        { "convert clean.png -depth 14 fourteen.tiff", false, 0 },
        { "convert clean.png -colorspace Lab lab.tiff", false, 1 },
        { "convert clean.png -compress Zstd zstd.tiff", true, 0 },
        { "convert clean.png TIFF64:big.tiff", false, 0 },
        { "convert clean.png -colorspace CMYK -compress JPEG -quality 98 cmyk-jpeg.tiff", false, 1 },
        { "convert clean.png -compress JPEG -quality 98 rgba-jpeg.tiff", true, 1 },
        { "convert clean.png -colorspace YCbCr -compress JPEG -quality 98 -define tiff:tile-geometry=32x32 ycbcr.tiff", false, 1.5 },
        { "convert clean.png -alpha set -channel A -evaluate set 30% -define tiff:alpha=unspecified spare.tiff", false, 0 },
        { "convert clean.png flat.psd", false, 0 },
        { "convert clean.png ( clean.png -negate ) ( -size 9x9 xc:red ) -compress RLE layered.psd", false, 0 },
        { "convert clean.png large.psb", false, 0 },
        { "convert clean.png binary.ppm", false, 0 },
        { "convert clean.png -compress None text.ppm", false, 0 },
        { "convert clean.png alpha.pam", true, 0 },
        { "ffmpeg -v error -i clean.png runs.tga", true, 0 },
        { "convert clean.png -flip -orient BottomLeft bottom-up.tga", false, 0 },
        { "ffmpeg -v error -i clean.png ffmpeg.exr", false, 0.5 },
        { "cjxl --quiet -d 0 clean.png lossless.jxl", true, 0 },
        { "cjxl --quiet --container=1 clean.png lossy.jxl", false, 1.5 },
        { "avifenc -s 10 --min 0 --max 4 -d 10 clean.png deep.avif", false, 1.5 },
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
    [InlineData("-depth 8 grey.pgm")]
    [InlineData("-depth 8 grey.tga")]
    [InlineData("-depth 8 grey.psd")]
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
        byte[] Stored(string name) => File.ReadAllBytes(Make($"convert clean.png {inverse} -quality 98 {name}"));
        byte[] jpeg = Stored("stored.jpg"), png = Stored("stored.png");
        byte[] exif = [.. "MM\0*"u8, 0, 0, 0, 8, 0, 1, 0x01, 0x12, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0, 0, 0, 0, 0];
        byte[] prefixed = [.. "Exif\0\0"u8, .. exif], chunk = [.. "eXIf"u8, .. exif];
        Save(prefixed, "exif");
        Stored("stored.webp");

        foreach (string path in new[]
        {
            Save([.. jpeg[..2], 0xFF, 0xE1, 0, 34, .. prefixed, .. jpeg[2..]], "turned.jpg"),
            Save([.. png[..^12], 0, 0, 0, 26, .. chunk, .. Crc32.Hash(chunk).Reverse(), .. png[^12..]], "turned.png"),
            Make("webpmux -set exif exif stored.webp -o turned.webp"),
        })
        {
            Assert.Equal(Ramps().Size, ImageDecoder.Measure(path, Limits));
            Assert.InRange(Difference(Ramps(), ImageDecoder.Read(path, Limits)), 0, 1);
        }
    }

    [Theory]
    [InlineData("--irot 1", "-rotate 270")]
    [InlineData("--imir 1", "-flop")]
    [InlineData("--crop 10,8,40,30", "-crop 40x30+10+8")]
    [InlineData("-y 400", "-grayscale Rec601Luma")]
    public void An_avif_is_turned_cropped_or_grey_as_it_says(string options, string equivalent)
    {
        Save(Ramps());
        Image expected = ImageDecoder.Read(Make($"convert clean.png {equivalent} PNG24:expected.png"), Limits);
        string path = Make($"avifenc -s 10 --min 0 --max 4 {options} clean.png changed.avif");

        Assert.Equal(expected.Size, ImageDecoder.Measure(path, Limits));
        Assert.InRange(Difference(expected, ImageDecoder.Read(path, Limits)), 0, 1.5);
    }

    [Fact]
    public void A_heic_of_several_pictures_gives_the_primary_one()
    {
        Save(Ramps(64, 64), "first.png");
        Save(Ramps(64, 64, frame: 15), "second.png");
        byte[] heic = File.ReadAllBytes(Make("heif-enc -q 95 first.png second.png -o pair.heic"));
        heic[heic.AsSpan().IndexOf("pitm"u8) + 9] = byte.Parse(Run("heif-info pair.heic").Split("(id=")[2].Split(')')[0], null);

        Assert.InRange(Difference(Ramps(64, 64, frame: 15), ImageDecoder.Read(Save(heic), Limits)), 0, 2);
    }

    [Fact]
    public void A_heic_with_two_auxiliary_pictures_of_one_master_is_read()
    {
        Save(Ramps(64, 64, alpha: true));
        byte[] heic = File.ReadAllBytes(Make("heif-enc -q 95 clean.png clean.png -o pair.heic"));

        // After its type, each reference holds its own item, a count and its master, in two bytes each.
        int first = heic.AsSpan().IndexOf("auxl"u8), second = heic.AsSpan().LastIndexOf("auxl"u8);
        Assert.True(first < second);
        heic[second + 9] = heic[first + 9];

        Assert.InRange(Difference(Ramps(64, 64, alpha: true), ImageDecoder.Read(Save(heic), Limits)), 0, 2);
    }

    [Theory]
    [InlineData("P6 60000 50000 255 ")]
    [InlineData("\0\0\u0002\0\0\0\0\0\0\0\0\0\u0060\u00EA\u0050\u00C3\u0018\0")]
    [InlineData("<svg width='60000' height='50000'/>")]
    public void A_vast_size_is_refused_from_the_header_alone(string header) => AssertRefused(
        "is 60000x50000, or 3000 megapixels", () => ImageDecoder.Read(Save(System.Text.Encoding.Latin1.GetBytes(header)), Limits));

    [Fact]
    public void ImageMagick_reads_only_the_formats_that_are_named_to_it()
    {
        using ImageMagick.MagickImage image = MagickLibrary.NewImage();
        Assert.Throws<ImageMagick.MagickPolicyErrorException>(() => image.Read(Save(Ramps())));
        Assert.Throws<ImageMagick.MagickPolicyErrorException>(() => image.Read($"text:{Save("words"u8.ToArray())}"));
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
            Save(clean), SkiaStill.Layout(clean, adobe).WithAlphaType(SkiaSharp.SKAlphaType.Opaque));
        using SkiaSharp.SKData encoded = wide.Encode(SkiaSharp.SKEncodedImageFormat.Png, 100);
        Save(encoded.ToArray(), "wide.png");
        Image stored = new(64, 64, 4, wide.Bytes);
        string path = Make(command);

        Assert.True(Difference(clean, stored) > 4);
        Assert.InRange(Difference(clean, ImageDecoder.Read(path, Limits)), 0, 2);
        Assert.InRange(Difference(stored, ImageDecoder.Read(path, Limits, ColorHandling.AsStored)), 0, 2);
    }

    [Theory]
    [InlineData("tiff")]
    [InlineData("psd")]
    public void Cmyk_is_converted_through_its_profile_and_guessed_without_one(string format)
    {
        Save(Ramps());
        string press = Make($"convert clean.png -profile {Profiles}/srgb.icc -profile {Profiles}/default_cmyk.icc press.{format}");
        Image printed = ImageDecoder.Read(Make($"convert press.{format}[0] -profile {Profiles}/srgb.icc -strip PNG24:printed.png"), Limits);
        var (guessed, warnings) = ReadWithWarnings(Make($"convert press.{format}[0] -strip bare.{format}"));

        Assert.InRange(Difference(printed, ImageDecoder.Read(press, Limits)), 0, 1);
        Assert.True(Difference(printed, guessed) > 5);
        Assert.Equal(("", "color_guessed"), (ReadWithWarnings(press).Warnings, warnings));
    }

    [Fact]
    public void An_exr_is_linear_light_unless_ffmpeg_signed_it()
    {
        byte[] exr = File.ReadAllBytes(Make("ffmpeg -v error -f lavfi -i color=0x808080:s=8x8,format=rgb24 -frames:v 1 grey.exr"));
        "mine"u8.CopyTo(exr.AsSpan(exr.AsSpan().IndexOf("lavc"u8)));
        var (picture, warnings) = ReadWithWarnings(Save(exr));

        Assert.InRange(picture[4, 4], 187, 189);
        Assert.Equal("color_guessed", warnings);
        Assert.InRange(ImageDecoder.Read(PathOf("content"), Limits, ColorHandling.AsStored)[4, 4], 127, 129);
    }

    [Theory]
    [InlineData("half", 255)]
    [InlineData("float", 128)]
    public void An_exrs_shadows_keep_every_level(string depth, int alpha)
    {
        // Each of sRGB's first 40 levels as linear light, times alpha, in the planes G, B, R and A.
        float[] light = [.. Enumerable.Range(0, 80).Select(i => i % 40 / 255f).Select(signal =>
            alpha / 255f * (signal <= 0.04045f ? signal / 12.92f : MathF.Pow((signal + 0.055f) / 1.055f, 2.4f)))];
        float[] planes = [.. light, .. light, .. light, .. Enumerable.Repeat(alpha / 255f, 80)];
        Save([.. planes.SelectMany(BitConverter.GetBytes)], "light");
        byte[] exr = File.ReadAllBytes(Make($"ffmpeg -v error -f rawvideo -pix_fmt gbrapf32le -s 40x2 -i light -format {depth} dark.exr"));
        "mine"u8.CopyTo(exr.AsSpan(exr.AsSpan().IndexOf("lavc"u8)));
        Image picture = ImageDecoder.Read(new MemoryStream(exr), Limits);

        Assert.All(Enumerable.Range(0, 40), level => Assert.InRange(picture[level, 0, 1], level - 1, level + 1));
        Assert.Equal(alpha, picture[39, 0, 3]);
        AssertRefused("truncated", () => ImageDecoder.Read(Save(exr[..^30]), Limits));

        // As on Windows.
        var second = Image.Uninitialized(picture.Size);
        Stills.OpenExr.ReadWithFfmpeg(new MemoryStream(exr), new(Primaries.Srgb, Transfer.Linear), second);
        Assert.All(picture.Pixels.Zip(second.Pixels), pair => Assert.InRange(pair.First - pair.Second, -1, 1));
        AssertRefused("truncated", () => ImageDecoder.Read(Save(exr[..^30]), Limits, ColorHandling.AsStored));
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("BMW owners' manual, second edition", "is not an image")]
    [InlineData("<html><body><svg></svg></body></html>", "is not an image")]
    [InlineData("%PDF-1.4 with a picture in it", "is not an image")]
    [InlineData("push graphic-context viewbox 0 0 9 9", "is not an image")]
    [InlineData("PK\u0003\u0004", "is a zip")]
    [InlineData("\0\0\0\u0010ftypisom\0\0\0\0", "is a video")]
    public void Wrong_files_are_refused_with_the_cause(string content, string cause) =>
        AssertRefused(cause, () => ImageDecoder.Read(Save(System.Text.Encoding.Latin1.GetBytes(content), "picture.png"), Limits));

    [Fact]
    public void A_missing_tool_is_named_with_its_package() => AssertRefused(
        "reading MP4 needs likewise-absent-tool, which is not installed; on Debian and Ubuntu it is in the package ffmpeg",
        () => new Tool("likewise-absent-tool").Read(FileType.Mp4, [], default, _ => { }, _ => { }, default));

    [Theory]
    [InlineData("convert clean.png fuzzed.tiff")]
    [InlineData("convert clean.png fuzzed.png")]
    [InlineData("convert clean.png fuzzed.jpg")]
    [InlineData("heif-enc clean.png -o fuzzed.heic")]
    [InlineData("convert clean.png fuzzed.psd")]
    [InlineData("convert clean.png fuzzed.tga")]
    [InlineData("convert clean.png fuzzed.ppm")]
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
