using Likewise.Engine.DynamicText;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Tests.DynamicText.BurningGlyph;

namespace Likewise.Engine.Tests.DynamicText;

/// <summary>A disc is drawn small and enlarged, and held against the disc drawn large.</summary>
public sealed class OutlineEnlargerTests
{
    private const int Side = 40, Radius = 12;

    [Theory]
    [InlineData(2, 0xFF000000)]
    [InlineData(5, 0xFF000000)]
    [InlineData(5, 0x00FFFFFF)]
    public void An_edge_at_the_outline_comes_out_as_if_drawn_large(int scale, uint ground)
    {
        Image mask = Disc(scale), small = Disc(1);
        bool isOpaque = ground >> 24 > 0;
        uint Ink(uint coverage) => isOpaque ? ground + coverage : (coverage << 24) + 200;
        Image picture = Paint(Side, Side, (x, y) => small[x, y] > 0 ? Ink(small[x, y]) : ground);

        Image large = Enlarged(picture, mask, Compute.Default);

        Assert.InRange(PixelsOf(mask.Size).Max(p => Math.Abs(large[p.X, p.Y, isOpaque ? 0 : 3] - mask[p.X, p.Y])), 0, 24);
        Assert.All(PixelsOf(mask.Size), p => Assert.Equal(0, large[p.X, p.Y, 1]));
        Assert.Equal(large.Pixels, Enlarged(picture, mask, Compute.Default with { Threads = 1 }).Pixels);
    }

    [Fact]
    public void A_glow_that_has_no_edge_there_gets_none()
    {
        Image glow = Paint(Side, Side, (x, y) => 0xFF000000 + (uint)Math.Max(0, 250 - (12 * FromCenter(x, y, 1))));

        Assert.Equal(Resampler.Resize(glow, Disc(4).Size, Compute.Default).Pixels, Enlarged(glow, Disc(4), Compute.Default).Pixels);
    }

    private static double FromCenter(int x, int y, int scale) => double.Hypot(x + 0.5 - (scale * Side / 2), y + 0.5 - (scale * Side / 2));

    private static Image Disc(int scale) => new(scale * Side, scale * Side, 1,
    [
        .. PixelsOf(new(scale * Side, scale * Side))
            .Select(p => (byte)(255 * Math.Clamp(0.5 + (scale * Radius) - FromCenter(p.X, p.Y, scale), 0, 1))),
    ]);

    private static Image Enlarged(Image picture, Image mask, Compute compute)
    {
        var large = new Image(mask.Width, mask.Height);
        new OutlineEnlarger(picture.Premultiplied(), mask.Size, mask, compute).Enlarge(picture.Clone(), large, compute);
        return large;
    }
}
