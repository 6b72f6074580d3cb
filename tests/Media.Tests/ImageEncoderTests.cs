using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Media.Tests;

public sealed class ImageEncoderTests : Fixtures
{
    [Theory]
    [InlineData(1, false)]
    [InlineData(3, false)]
    [InlineData(4, false)]
    [InlineData(4, true)]
    public void Png_keeps_every_byte_of_noise_at_any_width(int channels, bool opaque)
    {
        var random = new Random(channels);
        foreach (var (width, height) in Enumerable.Range(1, 35).Select(width => (width, 1 + (width % 4))).Append((701, 450)))
        {
            Image image = new(width, height, channels), expected = new(width, height);
            random.NextBytes(image.Pixels);
            for (int i = 3; opaque && i < image.Pixels.Length; i += 4)
            {
                image.Pixels[i] = 255;
            }

            Alpha.CopyAsRgba(image, expected);
            Assert.True(expected.Pixels.AsSpan().SequenceEqual(ImageDecoder.Read(Save(image), Limits).Pixels), $"{width}x{height}");
        }
    }

    [Fact]
    public void Png_of_several_bands_passes_another_decoders_checksums_and_is_the_same_on_one_thread()
    {
        // More bands than one thread takes at a time, with runs and without.
        Image image = Ramps(700, 900, alpha: true);
        new Random(1).NextBytes(image.Pixels.AsSpan(image.Pixels.Length / 3, image.Pixels.Length / 3));
        ImageEncoder.Write(image, PathOf("single.png"), "png", new Compute { Threads = 1 });

        Assert.Equal(File.ReadAllBytes(PathOf("single.png")), File.ReadAllBytes(Save(image)));
        Assert.Equal(image.Pixels, File.ReadAllBytes(Make("convert -regard-warnings clean.png rgba:raw")));
    }

    [Theory]
    [InlineData("jpeg", FileType.Jpeg, false)]
    [InlineData("webp", FileType.WebP, true)]
    public void Lossy_formats_stay_close(string format, FileType type, bool alpha)
    {
        ImageEncoder.Write(Ramps(alpha: alpha), PathOf("out"), format);

        Assert.Equal(type, FileTypes.Of(PathOf("out")));
        Assert.InRange(Difference(Ramps(alpha: alpha), ImageDecoder.Read(PathOf("out"), Limits)), 0, 1.5);
    }

    [Theory]
    [InlineData("tiff", FileType.Tiff)]
    [InlineData("bmp", FileType.Bmp)]
    [InlineData("tga", FileType.Tga)]
    [InlineData("webp-lossless", FileType.WebP)]
    public void Lossless_formats_keep_every_byte_for_us_and_for_another_decoder(string format, FileType type)
    {
        var random = new Random(1);
        foreach (var (width, height, channels) in new[] { (1, 1, 3), (37, 21, 1), (37, 21, 3), (37, 21, 4), (301, 200, 3), (301, 200, 4) })
        {
            Image image = channels == 4 ? Ramps(width, height, alpha: true) : new(width, height, channels), expected = new(width, height);
            random.NextBytes(image.Pixels.AsSpan(image.Pixels.Length / 2));
            Alpha.CopyAsRgba(image, expected);
            string name = $"out.{ImageEncoder.ExtensionOf(format)}";
            ImageEncoder.Write(image, PathOf(name), format);

            Assert.Equal(type, FileTypes.Of(PathOf(name)));
            Assert.Equal(expected.Pixels, ImageDecoder.Read(PathOf(name), Limits).Pixels);
            Assert.Equal(expected.Pixels, File.ReadAllBytes(Make($"ffmpeg -v error -y -i {name} -f rawvideo -pix_fmt rgba raw")));
        }
    }

    [Fact]
    public void A_thumbnail_keeps_the_shape_and_is_never_enlarged()
    {
        ImageEncoder.WriteThumbnail(Ramps(600, 300, alpha: true), PathOf("small"), 100);
        ImageEncoder.WriteThumbnail(Ramps(60, 30), PathOf("same"), 100);

        Assert.InRange(Difference(Ramps(100, 50, alpha: true), ImageDecoder.Read(PathOf("small"), Limits)), 0, 2);
        Assert.Equal(new(60, 30), ImageDecoder.Measure(PathOf("same"), Limits));
    }

    [Fact]
    public void Jpeg_shows_transparency_as_white()
    {
        ImageEncoder.Write(new Image(8, 8), PathOf("out"), "jpeg");
        Assert.All(ImageDecoder.Read(PathOf("out"), Limits).Pixels, value => Assert.Equal(255, value));
    }

    [Theory]
    [InlineData("webp", 16383)]
    [InlineData("webp-lossless", 16383)]
    [InlineData("tga", 65535)]
    public void A_result_too_wide_for_its_format_is_refused(string format, int widest) =>
        AssertRefused($"at most {widest}", () => ImageEncoder.Write(new Image(widest + 1, 1), PathOf("out"), format));
}
