using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;

namespace Likewise.Methods.Tests.Text;

public class TextBoxTests : TextJobs
{
    [Theory]
    [InlineData("one two six ten", 600, 80, 1)]
    [InlineData("one two six ten", 400, 240, 2)]
    [InlineData("one two six ten", 160, 400, 4)]
    [InlineData("one-on-one", 200, 300, 3)]
    [InlineData("one\nten", 600, 120, 2)]
    [InlineData("国国国国", 200, 200, 2)]
    public void Text_is_wrapped_to_fill_the_box(string text, int width, int height, int lines)
    {
        Image mask = Mask($"text={text}", $"width={width}", $"height={height}", "margin=10");
        Margins room = Margins.Around(mask);
        Assert.Equal((new Size(width, height), lines), (mask.Size, Lines(mask)));
        Assert.InRange(Math.Min(room.Left, room.Top), 10, 16);
    }

    [Fact]
    public void One_side_scales_a_word_and_wraps_a_sentence()
    {
        Image wide = Mask("text=one on", "width=700"), high = Mask("text=one on", "height=150");
        Assert.Equal((700, 1, 150, 1), (wide.Width, Lines(wide), high.Height, Lines(high)));
        Assert.InRange(Lines(Mask("text=one on one on one on one on", "width=300")), 3, 8);
    }

    [Fact]
    public void A_given_size_of_type_is_kept_and_aligned()
    {
        Image mask = Mask("text=one one one", "width=200", "fontSize=40", "margin=5", "align=right");
        Assert.Equal((2, 40), (Lines(mask), Options["fontSize"]));
        Assert.InRange(Margins.Around(mask).Right, 5, 7);
    }

    [Fact]
    public void A_box_that_cannot_hold_or_apply_is_refused()
    {
        Assert.StartsWith("width: is too small", Refusal("text=unbreakable", "width=100", "fontSize=60"));
        Assert.StartsWith("height: is too small", Refusal("text=a", "height=20", "fontSize=60"));
        Assert.StartsWith("width: applies only", Refusal(Upload("target", Plus(64)), "width=100"));
        Assert.StartsWith("height: applies only", Refusal("text=ab", "format=zip", "height=100"));
        Assert.StartsWith("width: would be", Refusal("text=a", "width=32000", "height=32000"));
    }

    /// <summary>The runs of inked rows that are higher than the dot of an i.</summary>
    private static int Lines(Image mask) =>
        string.Concat(Enumerable.Range(0, mask.Height).Select(y => Enumerable.Range(0, mask.Width).Any(x => mask[x, y] > 127) ? 'X' : ' '))
            .Split(' ').Count(run => run.Length > 18);

    private Image Mask(params object[] fields)
    {
        Image picture = Decode(Run([.. fields, "outputs=target-mask", "quality=draft"])[1]);
        return new(picture.Width, picture.Height, 1, [.. picture.Pixels.Where((_, i) => i % picture.Channels == 0)]);
    }
}
