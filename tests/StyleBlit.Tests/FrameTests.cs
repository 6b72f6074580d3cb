namespace Likewise.StyleBlit.Tests;

public class FrameTests
{
    public static IEnumerable<object[]> YuvForms =>
        from format in new[] { PixelFormat.Nv12, PixelFormat.Nv21, PixelFormat.I420 }
        from isVideoRange in new[] { false, true }
        from matrix in Enum.GetValues<YuvMatrix>()
        select new object[] { format, isVideoRange, matrix };

    [Theory]
    [MemberData(nameof(YuvForms))]
    public void Yuv_decodes_as_its_standard_says_at_every_width(PixelFormat format, bool isVideoRange, YuvMatrix matrix)
    {
        var random = new Random(1);
        var (redShare, blueShare) = matrix == YuvMatrix.Bt601 ? (0.299f, 0.114f) : (0.2126f, 0.0722f);
        for (int width = 1; width < 36; width++)
        {
            var layout = new FrameLayout(width, 5, format) { IsVideoRange = isVideoRange, Matrix = matrix, ChromaStride = 40 };
            byte[] luma = new byte[width * 5], chroma = new byte[40 * 6];
            random.NextBytes(luma);
            random.NextBytes(chroma);
            Picture picture = Picture.From(new(layout, luma, chroma));
            for (int i = 0; i < luma.Length; i++)
            {
                int pair = (i / width / 2 * 40) + (format == PixelFormat.I420 ? i % width / 2 : i % width & ~1);
                var (u, v) = format switch { PixelFormat.Nv12 => (0, 1), PixelFormat.Nv21 => (1, 0), _ => (0, 40 * 3) };
                float y = isVideoRange ? (luma[i] - 16) * 255f / 219 : luma[i], gain = isVideoRange ? 2 * 255f / 224 : 2;
                float red = y + ((chroma[pair + v] - 128) * gain * (1 - redShare));
                float blue = y + ((chroma[pair + u] - 128) * gain * (1 - blueShare));
                uint expected = Rgba.Pack(new(red, (y - (redShare * red) - (blueShare * blue)) / (1 - redShare - blueShare), blue, 255));
                Assert.InRange(GuideStyle.Distance(expected, picture.Pixels[i]), 0, 3);
                Assert.Equal(255u, picture.Pixels[i] >> 24);
            }
        }
    }

    [Theory]
    [MemberData(nameof(YuvForms))]
    public void A_color_survives_yuv_at_an_odd_size_and_reads_as_bgra_and_as_a_sample(
        PixelFormat format, bool isVideoRange, YuvMatrix matrix)
    {
        var layout = new FrameLayout(21, 19, format) { IsVideoRange = isVideoRange, Matrix = matrix };
        var yuv = new Frame(layout, new byte[layout.ByteCount]);
        yuv.CopyFrom(new Picture(21, 19, [.. Enumerable.Repeat(0xFF2080E0, 21 * 19)]).Frame);

        var (back, samples) = (new Picture(21, 19), new Vector4[12]);
        new Frame(new(21, 19, PixelFormat.Bgra), back.Bytes).CopyFrom(yuv);
        ((ReadOnlyFrame)yuv).SampleColors(Picture.Scaling(0.7f), 3, samples.AsSpan(0, 6));
        ((ReadOnlyFrame)yuv).SampleColors(Picture.Scaling(9), 1, samples.AsSpan(6));

        Assert.All(back.Pixels, pixel => Assert.InRange(GuideStyle.Distance(0xFFE08020, pixel), 0, 4));
        Assert.All(samples, sample => Assert.InRange(GuideStyle.Distance(0xFF2080E0, Rgba.Pack(sample)), 0, 4));
    }

    [Theory]
    [InlineData(PixelFormat.Nv12, false)]
    [InlineData(PixelFormat.Nv21, false)]
    [InlineData(PixelFormat.Nv21, true)]
    public void Androids_interleaved_planes_which_are_a_byte_short_are_read_and_written(PixelFormat underlying, bool areCopies)
    {
        var (whole, bytes) = Faces.Stored(Faces.Noisy(Faces.Photo(38, 24, Faces.At(19, 9, 12)), 60, seed: 1), underlying);
        FrameLayout layout = whole with { Format = PixelFormat.I420, ChromaPixelStride = 2, ChromaStride = whole.Stride };
        int start = whole.Stride * 24, length = (whole.Stride * 11) + 37, vFirst = underlying == PixelFormat.Nv21 ? 1 : 0;
        Span<byte> u = bytes.AsSpan(start + vFirst, length), v = bytes.AsSpan(start + 1 - vFirst, length);
        var frame = Frame.FromPlanes(layout, bytes.AsSpan(0, start), areCopies ? u.ToArray() : u, areCopies ? v.ToArray() : v);
        Picture other = Faces.Photo(38, 24, Faces.At(10, 14, 9));

        Assert.Equal(Picture.From(new(whole, bytes)).Pixels, Picture.From(frame).Pixels);

        frame.CopyFrom(other.Frame);
        var (_, expected) = Faces.Stored(other, underlying);
        byte[] copy = new byte[expected.Length];
        new Frame(whole, copy).CopyFrom(frame);
        Assert.Equal(expected, copy);
    }

    [Theory]
    [InlineData(FrameRotation.None, new uint[] { 3, 2, 1, 6, 5, 4 })]
    [InlineData(FrameRotation.Clockwise90, new uint[] { 1, 4, 2, 5, 3, 6 })]
    [InlineData(FrameRotation.Clockwise180, new uint[] { 4, 5, 6, 1, 2, 3 })]
    [InlineData(FrameRotation.Clockwise270, new uint[] { 6, 3, 5, 2, 4, 1 })]
    public void Mirroring_swaps_left_and_right_after_the_rotation(FrameRotation rotation, uint[] upright) => Assert.Equal(
        upright,
            Picture.From(new(new(3, 2) { Rotation = rotation, IsMirrored = true }, new Picture(3, 2, [1, 2, 3, 4, 5, 6]).Bytes)).Pixels);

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
        Assert.Contains("chroma", Refusal(new(4, 4, PixelFormat.I420), 23));
        Assert.Contains("ChromaPixelStride", Refusal(new(4, 4, PixelFormat.I420) { ChromaPixelStride = 3 }, 64));
        Assert.Contains("ChromaPixelStride", Refusal(new(4, 4, PixelFormat.Nv12) { ChromaPixelStride = 2 }, 64));
        Assert.Contains("matrix", Refusal(new(4, 4) { Matrix = (YuvMatrix)2 }, 64));
        Assert.Equal("v", Assert.Throws<ArgumentException>(
            () => _ = ReadOnlyFrame.FromPlanes(new(4, 4, PixelFormat.I420), new byte[16], new byte[4], new byte[3])).ParamName);
        Assert.Contains("takes", Refusal(new(1 << 20, 1 << 20), 64));
    }

    private static string Refusal(FrameLayout layout, int bytes) =>
        Assert.Throws<ArgumentException>(() => _ = new ReadOnlyFrame(layout, new byte[bytes])).Message;
}
