using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Tests.Glyphs;

public class GlyphMaskTests
{
    private static readonly Image Cross = Masks.Cross(48, 4);

    public static TheoryData<uint, uint> InksAndPapers { get; } = new()
    {
        { 0xFFFFFFFF, 0x000000FF },
        { 0x000000FF, 0xFFFFFFFF },
        { 0xFFFFFFFF, 0x202020FF },
        { 0x000000FF, 0x404040FF },
        { 0xFF0000FF, 0x008200FF },
        { 0x000000FF, 0x00000000 },
        { 0xFFFFFFFF, 0xFFFFFF00 },
        { 0x33669960, 0x00000000 },
        { 0x00000000, 0x000000FF },
    };

    [Theory]
    [MemberData(nameof(InksAndPapers))]
    public void Any_ink_on_any_paper_gives_the_same_mask(uint ink, uint paper) =>
        Assert.Equal(Cross.Pixels, Read(Print(Cross, ink, paper))!.Pixels);

    [Theory]
    [MemberData(nameof(InksAndPapers))]
    public void A_tightly_cropped_glyph_is_not_turned_inside_out(uint ink, uint paper)
    {
        Image letterH = Masks.Of(40, 50, (x, y) => x is < 8 or >= 32 || y is >= 21 and < 29);
        Assert.Equal(letterH.Pixels, Read(Print(letterH, ink, paper))!.Pixels);
    }

    [Fact]
    public void Compression_noise_is_removed() => Assert.Equal(Cross.Pixels, Read(WithNoise(Print(Cross, 0xEEEEEEFF, 0x181818FF)))!.Pixels);

    [Fact]
    public void Soft_edges_keep_their_coverage()
    {
        Image picture = Print(Cross, 0xFFFFFFFF, 0x000000FF);
        picture.Pixel(19, 14)[..3].Fill(100);
        Assert.InRange(Read(picture)![19, 14], 85, 105);
    }

    [Theory]
    [InlineData(0x000000FF)]
    [InlineData(0xFFFFFFFF)]
    [InlineData(0x808080FF)]
    [InlineData(0x00000000)]
    public void One_colour_is_no_glyph(uint color)
    {
        Assert.Null(Read(Print(Cross, color, color)));
        Assert.Null(Read(WithNoise(Print(Cross, color, color))));
    }

    private static Image? Read(Image picture) => GlyphMask.Read(picture, Ink.Auto, Compute.Default)?.Mask;

    private static Image Print(Image mask, uint ink, uint paper) =>
        new(mask.Width, mask.Height, Image.Rgba,
            [.. mask.Pixels.SelectMany(value => BitConverter.GetBytes(value > 0 ? ink : paper).Reverse())]);

    private static Image WithNoise(Image picture)
    {
        var random = new Random(2);
        byte[] noisy = [.. picture.Pixels.Select((value, i) => i % 4 == 3 ? value : byte.CreateSaturating(value + random.Next(-12, 13)))];
        return new(picture.Width, picture.Height, Image.Rgba, noisy);
    }
}
