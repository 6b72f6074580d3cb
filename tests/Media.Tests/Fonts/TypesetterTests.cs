using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media.Fonts;

namespace Likewise.Media.Tests.Fonts;

public class TypesetterTests
{
    private const string DejaVu = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf";

    [Fact]
    public void The_default_font_is_bold_and_needs_no_installed_font()
    {
        Assert.All(TextRun.Split("Hello Привет Γειά ñßł€", null), run => Assert.Same(DefaultFont.Face(700), run.Font));
        using var typesetter = new Typesetter();
        Assert.InRange(TextOutline.StrokeRadius([typesetter.Set("Hello")], Compute.Default), 0.06, 0.085);
    }

    [Theory]
    [InlineData("abc אבג def", "abc |<אבג| def")]
    [InlineData("אבג abc דהו", "< דהו|abc|<אבג ")]
    [InlineData("אבג 12.5% דהו", "< דהו|12.5%|<אבג ")]
    [InlineData("abc אב 12 גד!", "abc |< גד|12|<אב |!")]
    [InlineData("אב (cd) ef", "ef|<) |cd|<אב (")]
    [InlineData("ab (גד) הו", "ab (|<גד|) |<הו")]
    [InlineData("سلام 1+2", "2|<+|1|<سلام ")]
    public void Runs_stand_in_reading_order(string line, string expected)
    {
        using FontFace font = FontFace.Open(DejaVu);
        var runs = TextRun.Split(line, font).Select(run => (run.IsRightToLeft ? "<" : "") + line[run.Start..(run.Start + run.Length)]);
        Assert.Equal(expected, string.Join('|', runs));
    }

    [Fact]
    public void Arabic_letters_join_even_when_letters_are_spaced()
    {
        Assert.Equal(0, Gaps(Draw("محمد", letterSpacing: 0.3)));
        Assert.Equal(3, Gaps(Draw("HHHH", letterSpacing: 0.3)));
    }

    [Fact]
    public void Ligatures_and_marks_are_shaped()
    {
        Assert.Equal(Draw("\uFB01", DejaVu).Pixels, Draw("fi", DejaVu).Pixels);
        Assert.Equal(Draw("é").Pixels, Draw("e\u0301").Pixels);
    }

    [Fact]
    public void Chinese_comes_from_an_installed_font() => Assert.Equal(2, Gaps(Draw("川")));

    [Theory]
    [InlineData(TextAlign.Left, 0.0, 0.2)]
    [InlineData(TextAlign.Center, 0.4, 0.6)]
    [InlineData(TextAlign.Right, 0.8, 1.0)]
    public void Lines_are_stacked_and_aligned(TextAlign align, double from, double to)
    {
        using var typesetter = new Typesetter { Align = align, LineHeight = 2 };
        Image mask = typesetter.Set("HHHHH\r\nI").Draw(50, new(0));
        Assert.InRange(mask.Height - Draw("H").Height, 99, 101);
        Assert.InRange((double)mask.Row(mask.Height - 5).IndexOf((byte)255) / mask.Width, from, to);
    }

    [Theory]
    [InlineData("a字b", DejaVu, "'字' (U+5B57)")]
    [InlineData("a\U0010FFFD", null, "U+10FFFD")]
    [InlineData("a\u001Bb", DejaVu, "for U+001B")]
    [InlineData(" \n\u200D", null, "no visible character")]
    public void What_cannot_be_drawn_is_named(string text, string? font, string expected) =>
        Assert.Contains(expected, Assert.Throws<MediaException>(() => Draw(text, font)).Message);

    [Fact]
    public void Invisible_characters_need_no_glyph() => Assert.Equal(Draw("H H").Pixels, Draw("\uFEFFH\t\u200EH\uFE0F\n").Pixels);

    [Fact]
    public void A_file_that_is_no_font_is_refused() =>
        Assert.Throws<MediaException>(() => new Typesetter(typeof(TypesetterTests).Assembly.Location));

    private static Image Draw(string text, string? font = null, double letterSpacing = 0)
    {
        using var typesetter = new Typesetter(font) { LetterSpacing = letterSpacing };
        return typesetter.Set(text).Draw(50, new(0));
    }

    private static int Gaps(Image mask)
    {
        bool[] inked = [.. Enumerable.Range(0, mask.Width).Select(x => Enumerable.Range(0, mask.Height).Any(y => mask[x, y] > 64))];
        return inked.Where((isInked, x) => isInked && (x == 0 || !inked[x - 1])).Count() - 1;
    }
}
