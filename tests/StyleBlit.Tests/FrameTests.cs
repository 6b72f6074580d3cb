namespace Likewise.StyleBlit.Tests;

public class FrameTests
{
    public static TheoryData<PixelFormat, bool> YuvForms => new()
    {
        { PixelFormat.Nv12, false }, { PixelFormat.Nv12, true }, { PixelFormat.Nv21, false }, { PixelFormat.Nv21, true },
    };

    [Theory]
    [MemberData(nameof(YuvForms))]
    public void Yuv_decodes_as_BT601_at_every_width(PixelFormat format, bool isVideoRange)
    {
        var random = new Random(1);
        for (int width = 1; width < 36; width++)
        {
            var layout = new FrameLayout(width, 5, format) { IsVideoRange = isVideoRange, ChromaStride = 40 };
            byte[] luma = new byte[width * 5], chroma = new byte[40 * 3];
            random.NextBytes(luma);
            random.NextBytes(chroma);
            Picture picture = Picture.From(new(layout, luma, chroma));
            for (int i = 0; i < luma.Length; i++)
            {
                int pair = (i / width / 2 * 40) + (i % width & ~1), v = format == PixelFormat.Nv12 ? 1 : 0;
                float y = isVideoRange ? (luma[i] - 16) * 255f / 219 : luma[i], gain = isVideoRange ? 255f / 224 : 1;
                float red = (chroma[pair + v] - 128) * gain, blue = (chroma[pair + 1 - v] - 128) * gain;
                uint expected = Rgba.Pack(new(y + (1.402f * red), y - (0.3441f * blue) - (0.7141f * red), y + (1.772f * blue), 255));
                Assert.InRange(GuideStyle.Distance(expected, picture.Pixels[i]), 0, 3);
                Assert.Equal(255u, picture.Pixels[i] >> 24);
            }
        }
    }

    [Theory]
    [MemberData(nameof(YuvForms))]
    public void A_colour_survives_yuv_at_an_odd_size_and_reads_as_bgra(PixelFormat format, bool isVideoRange)
    {
        var layout = new FrameLayout(21, 19, format) { IsVideoRange = isVideoRange };
        var yuv = new Frame(layout, new byte[layout.ByteCount]);
        yuv.CopyFrom(new Picture(21, 19, [.. Enumerable.Repeat(0xFF2080E0, 21 * 19)]).Frame);

        var back = new Picture(21, 19);
        new Frame(new(21, 19, PixelFormat.Bgra), back.Bytes).CopyFrom(yuv);

        Assert.All(back.Pixels, pixel => Assert.InRange(GuideStyle.Distance(0xFFE08020, pixel), 0, 4));
    }

    [Theory]
    [InlineData(FrameRotation.None, new uint[] { 1, 2, 3, 4, 5, 6 })]
    [InlineData(FrameRotation.Clockwise90, new uint[] { 4, 1, 5, 2, 6, 3 })]
    [InlineData(FrameRotation.Clockwise180, new uint[] { 6, 5, 4, 3, 2, 1 })]
    [InlineData(FrameRotation.Clockwise270, new uint[] { 3, 6, 2, 5, 1, 4 })]
    public void Rotation_is_the_clockwise_turn_that_makes_a_frame_upright(FrameRotation rotation, uint[] upright) =>
        Assert.Equal(upright, Picture.From(new(new(3, 2) { Rotation = rotation }, new Picture(3, 2, [1, 2, 3, 4, 5, 6]).Bytes)).Pixels);

    [Fact]
    public void Bgra_with_stride_and_any_rotation_is_lossless()
    {
        Picture picture = Faces.Noisy(Faces.Photo(37, 50), 90, seed: 2);
        foreach (FrameRotation rotation in Enum.GetValues<FrameRotation>())
        {
            var (layout, bytes) = Faces.Stored(picture, PixelFormat.Bgra, rotation);
            Assert.Equal(picture.Pixels, Picture.From(new(layout, bytes)).Pixels);
        }
    }

    [Fact]
    public void The_last_row_needs_no_padding_but_every_pixel()
    {
        var layout = new FrameLayout(2, 2) { Stride = 16 };

        Assert.Equal(layout, new ReadOnlyFrame(layout, new byte[24]).Layout);
        Assert.Contains("takes 24", Refusal(layout, 23));
    }

    [Fact]
    public void Impossible_layouts_are_refused()
    {
        Assert.Contains("0x4", Refusal(new(0, 4), 64));
        Assert.Contains("stride", Refusal(new(4, 4) { Stride = 15 }, 64));
        Assert.Contains("stride", Refusal(new(4, 4) { Stride = -16 }, 64));
        Assert.Contains("rotation", Refusal(new(4, 4) { Rotation = (FrameRotation)45 }, 64));
        Assert.Contains("format", Refusal(new(4, 4, (PixelFormat)9), 64));
        Assert.Contains("chroma", Refusal(new(4, 4, PixelFormat.Nv12), 23));
        Assert.Contains("takes", Refusal(new(1 << 20, 1 << 20), 64));
    }

    private static string Refusal(FrameLayout layout, int bytes) =>
        Assert.Throws<ArgumentException>(() => _ = new ReadOnlyFrame(layout, new byte[bytes])).Message;
}
