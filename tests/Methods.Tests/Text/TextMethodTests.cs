using System.IO.Compression;
using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Media;
using Likewise.Methods.Requests;

namespace Likewise.Methods.Tests.Text;

public class TextMethodTests : TextJobs
{
    private static readonly FormFile DejaVu = new("font", "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf", "DejaVuSans.ttf");

    public static TheoryData<string> PresetNames { get; } = [.. Presets.Names("text")];

    [Theory]
    [InlineData(0x000000FF, 0xFFFFFFFF, "png")]
    [InlineData(0xFFFFFFFF, 0x202020FF, "png")]
    [InlineData(0x000000FF, 0x00000000, "png")]
    [InlineData(0x000000FF, 0xFFFFFFFF, "jpeg")]
    public void Every_form_of_a_glyph_gives_the_clean_files_result(uint ink, uint paper, string format) => Assert.Equal(
        Result(Upload("target", Plus(72))).Pixels,
        Result(Upload("source", Plus(64, ink, paper), format), Upload("target", Plus(72, ink, paper), format)).Pixels);

    [Theory]
    [InlineData(24)]
    [InlineData(73)]
    [InlineData(256)]
    public void The_ink_of_a_target_of_any_size_takes_the_inks_colour(int side)
    {
        Image result = Result(Upload("source", Plus(128)), Upload("target", Plus(side)));
        Assert.Equal(new(side, side), result.Size);
        Assert.InRange(Enumerable.Range(0, side * side).Count(i => IsInk(result, i % side, i / side) != InPlus(i % side, i / side, side)),
            0, side * side / 50);
        Assert.Equal(Math.Sign(side / 48 - 1), Math.Sign((double)Options["effectScale"]! - 1));
    }

    [Fact]
    public void The_effect_scale_sets_the_width_of_the_border()
    {
        Assert.InRange(Border("effectScale=1"), 2, 4);
        Assert.InRange(Border("effectScale=3"), 8, 10);

        int Border(string scale)
        {
            Image result = Result(Upload("target", Plus(192)), scale);
            return Enumerable.Range(0, 96).Count(x => result[x, 96, 1] > 140);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Typed_strokes_are_as_wide_as_the_sources_with_its_room_around_them(bool ownFont)
    {
        Image result = ownFont ? Result("text=l", DejaVu) : Result("text=l");
        int[] inked = [.. Enumerable.Range(0, result.Width).Where(x => IsInk(result, x, result.Height / 2))];
        Assert.InRange(inked.Length, 7, 9);
        Assert.InRange(inked[0], 15, 17);
    }

    [Fact]
    public void Typing_options_change_the_layout()
    {
        Size plain = Result("text=ll\nl", "fontSize=50", "margin=10").Size;
        Assert.Equal(new(plain.Width + 10, plain.Height + 10), Result("text=ll\nl", "fontSize=50", "margin=15").Size);
        Assert.InRange(Result("text=ll\nl", "fontSize=50", "margin=10", "letterSpacing=0.45").Width - plain.Width, 19, 21);
        Assert.InRange(Result("text=ll\nl", "fontSize=50", "margin=10", "lineHeight=2.3").Height - plain.Height, 49, 51);
        Assert.True(IsInk(Result("text=lll\nl", "fontSize=50", "margin=10", "align=left"), 13, plain.Height - 20));
        Assert.False(IsInk(Result("text=lll\nl", "fontSize=50", "margin=10", "align=right"), 13, plain.Height - 20));
    }

    [Theory]
    [InlineData("seed=1")]
    [InlineData("quality=best")]
    [InlineData("shapeWeight=0.1")]
    [InlineData("scaleWeight=0")]
    [InlineData("scaleThreshold=2")]
    [InlineData("distributionWeight=2")]
    [InlineData("distributionStart=false")]
    [InlineData("repetitionWeight=0.1")]
    [InlineData("layoutWeight=0.5")]
    public void Every_weight_reaches_the_picture(string option) =>
        Assert.NotEqual(Result("text=e").Pixels, Result("text=e", option).Pixels);

    [Theory]
    [MemberData(nameof(PresetNames))]
    public void A_preset_draws_a_word_on_an_even_ground(string preset)
    {
        Image result = Result($"preset={preset}", "text=Hi", "fontSize=80", "quality=draft").Premultiplied();
        double Contrast(int x, int y) => Enumerable.Range(0, 4).Max(channel => Math.Abs(result[x, y, channel] - result[0, 0, channel]));
        Assert.InRange(Contrast(result.Width - 1, result.Height - 1), 0, 6);
        Assert.InRange(Enumerable.Range(0, result.Width).Max(x => Contrast(x, result.Height * 6 / 10)), 120, 255);
    }

    [Fact]
    public void The_maps_are_optional_outputs_of_their_inputs_sizes()
    {
        var outputs = Run(Upload("target", Plus(80)), "outputs=scale,distance,source-distance", "format=webp");
        Assert.Equal(["result.webp", "distance.png", "source-distance.png", "scale.png"], outputs.Select(output => output.Name));
        Assert.Equal([80, 80, 64, 64], outputs.Select(output => Decode(output).Width));
        Assert.InRange(Decode(outputs[1])[40, 28], 0, 6);
        Assert.InRange(Decode(outputs[1])[45, 28], 30, 40);

        // The background is flat, and so small an example has only two of the three scales.
        Assert.Equal(128, Decode(outputs[3])[1, 1]);
    }

    [Fact]
    public void A_zip_of_glyphs_gives_each_the_picture_it_would_get_alone_under_a_safe_name()
    {
        var outputs = Run(ZippedTargets(("a/字.jpg", Plus(70)), ("b/字.png", Plus(60)), ("c/../../x:1.png", Plus(64))));
        using ZipArchive zip = ZipFile.OpenRead(outputs[0].Path);
        Assert.Equal(["字.png", "字-2.png", "x_1.png"], zip.Entries.Select(entry => entry.FullName));
        Assert.Equal(Result(Upload("target", Plus(60))).Pixels, Unpack(zip.Entries[1]).Pixels);
    }

    [Fact]
    public void Bad_files_are_refused_at_submission()
    {
        AssertRefused("target", "empty or full", Upload("target", Plus(64, ink: 0x000000FF)));
        AssertRefused("source", "empty or full", Upload("source", Plus(64, paper: 0xFFFFFFFF)), "text=a");
        AssertRefused("source", "64x40", Upload("source", new Image(64, 40)), "text=a");
        AssertRefused("target", "'blank.png' shows no glyph", ZippedTargets(("a.png", Plus(64)), ("blank.png", new Image(9, 9))));
        AssertRefused("font", "not a TrueType", Upload("font", Plus(64)), "text=a");
        AssertRefused("font", "damaged WOFF2 font", Upload("font", "wOF2 and the rest"), "text=a");
        AssertRefused("text", "'字' (U+5B57)", DejaVu, "text=a字");
    }

    [Fact]
    public void Fields_that_cannot_apply_are_refused()
    {
        FormFile target = Upload("target", Plus(64)), set = ZippedTargets(("a.png", Plus(64)));
        AssertRefused("target", "required");
        AssertRefused("text", "not both", target, "text=a");
        AssertRefused("font", "only to text", target, DejaVu);
        AssertRefused("fontWeight", "only to text", target, "fontWeight=300");
        AssertRefused("format", "needs text or a zip", target, "format=zip");
        AssertRefused("format", "gives a zip", set, "format=png");
        AssertRefused("outputs", "one target", set, "outputs=distance");
        AssertRefused("scaleThreshold", "does nothing", target, "scaleWeight=0", "scaleThreshold=1");
        AssertRefused("effectScale", "vanish", target, "effectScale=50");
        AssertRefused("text", "no visible character", "text= ", "format=zip");
    }

    [Fact]
    public void Text_beyond_the_limits_is_refused_before_it_is_drawn()
    {
        AssertRefused("text", "megapixels", "text=" + new string('W', 50), "fontSize=4000");
        AssertRefused("text", "break it into lines", "text=" + new string('W', 1000));
        JobLimits = new() { MaxJobMemoryBytes = 2 << 20 };
        AssertRefused("text", "memory", "text=" + new string('W', 20));
    }

    private static Image Unpack(ZipArchiveEntry entry)
    {
        using Stream packed = entry.Open();
        using var content = new MemoryStream();
        packed.CopyTo(content);
        return ImageDecoder.Read(content, new MediaLimits());
    }

    private void AssertRefused(string field, string cause, params object[] fields)
    {
        var refusal = Assert.Throws<BadInputException>(() => Submit(fields));
        Assert.Equal(field, refusal.Field);
        Assert.Contains(cause, refusal.Cause);
    }
}
