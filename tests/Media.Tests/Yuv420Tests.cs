using Likewise.Engine.Pixels;
using Likewise.Media.Video;

namespace Likewise.Media.Tests;

public sealed class Yuv420Tests : Fixtures
{
    [Fact]
    public void Red_has_the_levels_that_bt709_gives_it()
    {
        var planes = new Yuv420(new(2, 2), hasAlpha: false, Yuv420.Bt709Red, Yuv420.Bt709Blue, isFullRange: false);
        byte[] buffer = planes.NewBuffer();
        planes.FromRgba(new(1, 1, 4, [255, 0, 0, 255]), buffer);
        Assert.Equal([63, 63, 63, 63, 102, 240], buffer[..planes.Length]);
    }

    [Fact]
    public void Any_flat_colour_comes_back_at_any_size()
    {
        var random = new Random(1);
        for (int width = 1; width < 40; width++)
        {
            Image frame = new(width, 1 + (width % 5)), back = new(width, frame.Height);
            byte[] colour = new byte[4];
            random.NextBytes(colour);
            Enumerable.Range(0, (int)frame.Size.Area).ToList().ForEach(i => colour.CopyTo(frame.Pixels, 4 * i));
            var planes = new Yuv420(frame.Size, hasAlpha: true, Yuv420.Bt601Red, Yuv420.Bt601Blue, isFullRange: width % 3 == 0);
            byte[] buffer = planes.NewBuffer();

            planes.FromRgba(frame, buffer);
            planes.ToRgba(buffer, back);

            Assert.All(back.Pixels.Index(), level => Assert.InRange(level.Item - colour[level.Index % 4], -2, 2));
        }
    }

    [Theory]
    [InlineData("-vf scale=out_color_matrix=bt709 -colorspace bt709 -pix_fmt yuv420p")]
    [InlineData("-pix_fmt yuvj420p")]
    public void Video_decodes_as_ffmpegs_exact_scaler_decodes_it(string encoding)
    {
        Save(Ramps(64, 48));
        string path = Make($"ffmpeg -v error -i clean.png {encoding} -crf 5 clip.mp4");
        Image expected = ImageDecoder.Read(Make($"ffmpeg -v error -i clip.mp4 -vf scale={Ffmpeg.ExactScaling} frame.bmp"), Limits),
            frame = new(64, 48);
        using ClipReader reader = Clip.Open(path, Limits).Read();

        Assert.True(reader.Read(frame));
        Assert.InRange(Difference(expected, frame), 0, 0.8);
    }
}
