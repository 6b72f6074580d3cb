using Likewise.Engine;
using Likewise.Engine.Imaging;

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
        Image image = Ramps(700, 500, alpha: true);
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

    [Fact]
    public void Jpeg_shows_transparency_as_white()
    {
        ImageEncoder.Write(new Image(8, 8), PathOf("out"), "jpeg");
        Assert.All(ImageDecoder.Read(PathOf("out"), Limits).Pixels, value => Assert.Equal(255, value));
    }

    [Fact]
    public void A_result_too_wide_for_webp_is_refused() =>
        AssertRefused("at most 16383", () => ImageEncoder.Write(new Image(16384, 1), PathOf("out"), "webp"));
}
