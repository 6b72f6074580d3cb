using Likewise.Engine.Pixels;
using Likewise.Media.Fonts;

namespace Likewise.Media.Tests.Fonts;

public sealed class FontFileTests : Fixtures
{
    private const string DejaVu = "/usr/share/fonts/truetype/dejavu";

    [Theory]
    [InlineData(null, 400, 60)]
    [InlineData(200, 200, 20)]
    [InlineData(900, 900, 160)]
    [InlineData(1000, 900, 160)]
    public void A_variable_font_is_regular_unless_a_weight_is_given(int? weight, int reached, int stroke)
    {
        using var typesetter = new Typesetter(Save(TinyFont.Build()), weight);

        Assert.Equal(reached, typesetter.FontWeight);
        Assert.InRange(Draw(typesetter, "I", 1000).Width, stroke - 1, stroke + 2);
        Assert.InRange(Draw(typesetter, "II", 1000).Width, (2 * stroke) + 98, (2 * stroke) + 103);
    }

    [Fact]
    public void A_collections_later_fonts_open_as_first_ones_and_its_file_stays()
    {
        byte[] content = File.ReadAllBytes("/usr/share/fonts/truetype/wqy/wqy-microhei.ttc");
        string path = Save(content);
        using (SkiaSharp.SKTypeface? second = FontCollection.OpenLater(path, 1))
        {
            Assert.Equal("WenQuanYi Micro Hei Mono", second?.FamilyName);
        }

        Assert.Equal(content, File.ReadAllBytes(path));
        Assert.Null(FontCollection.OpenLater(path, 2));
        Assert.Null(FontCollection.OpenLater($"{DejaVu}/DejaVuSans.ttf", 1));
        Assert.Null(FontCollection.OpenLater(Save(content[..18]), 1));
    }

    [Fact]
    public void A_colour_glyph_is_the_union_of_its_layers()
    {
        using var typesetter = new Typesetter(Save(TinyFont.Build()));
        Image mask = Draw(typesetter, "H", 500);

        Assert.InRange(mask.Pixels.Sum(level => level / 255.0), 0.97 * ((10 * 300) + (200 * 50)), 1.03 * ((10 * 300) + (200 * 50)));
        Assert.Equal((255, 0, 255), (mask[5, 20], mask[100, 20], mask[100, 330]));
    }

    [Fact]
    public void A_woff2_font_draws_what_its_original_does_and_is_refused_when_cut()
    {
        const string Text = "Hamburgefonstiv Ångström ¿ǽ? 0123 @&§ ЖЩ ┼█";
        File.Copy($"{DejaVu}/DejaVuSansMono-Bold.ttf", PathOf("font.ttf"));
        Run("woff2_compress font.ttf");
        using Typesetter plain = new(PathOf("font.ttf")), packed = new(PathOf("font.woff2"));
        byte[] content = File.ReadAllBytes(PathOf("font.woff2"));

        Assert.Equal(Draw(plain, Text, 60).Pixels, Draw(packed, Text, 60).Pixels);
        Assert.All([10, 60, content.Length / 2], length => AssertRefused("truncated", () => _ = new Typesetter(Save(content[..length]))));
    }

    [Fact]
    public void A_damaged_woff2_font_is_opened_or_refused()
    {
        Save(TinyFont.Build(), "font.ttf");
        Run("woff2_compress font.ttf");
        byte[] original = File.ReadAllBytes(PathOf("font.woff2"));
        var random = new Random(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            byte[] content = [.. original];
            content[random.Next(4, content.Length)] = (byte)random.Next(256);

            Exception? error = Record.Exception(() => Woff2.Unpack(content));
            Assert.True(error is null or MediaException, error?.ToString());
        }
    }

    [Theory]
    [InlineData("DejaVu Serif", null, "DejaVuSerif.ttf")]
    [InlineData("dejavuserif", 700, "DejaVuSerif-Bold.ttf")]
    [InlineData("DejaVu Sans", 400, "DejaVuSans.ttf")]
    public void An_installed_family_gives_its_font_of_that_weight(string family, int? weight, string file)
    {
        using Typesetter installed = new(new FontFamily(family), weight), given = new($"{DejaVu}/{file}");
        Assert.Equal(Draw(given, "Hello", 50).Pixels, Draw(installed, "Hello", 50).Pixels);
    }

    [Fact]
    public void A_family_that_is_not_installed_is_refused_with_those_that_are() =>
        AssertRefused("the families here are DejaVu S", () => _ = new Typesetter(new FontFamily("DejaVu Script"), null));

    [Fact]
    public void The_default_font_grows_heavier_with_each_weight()
    {
        int[] inks = Array.ConvertAll([100, 300, 400, 500, 600, 700, 900], weight =>
        {
            using var typesetter = new Typesetter(fontPath: null, weight);
            return Draw(typesetter, "Hello", 50).Pixels.Sum(level => level);
        });

        Assert.Equal(inks.Distinct().Order(), inks);
    }

    private static Image Draw(Typesetter typesetter, string text, int size) => typesetter.Set(text).Draw(size, new(0));
}
