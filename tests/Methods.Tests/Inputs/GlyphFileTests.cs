using System.IO.Compression;
using System.Text;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Tests.Inputs;

public sealed class GlyphFileTests : SmallSamples
{
    private const uint White = 0xFFFFFFFF, Black = 0xFF000000, Blue = 0xFFF27718;

    public static TheoryData<string> GlyphMethods =>
        [.. Catalog.Methods.Where(method => method.Inputs.Contains(TypedText.Font)).Select(method => method.Name)];

    [Theory]
    [MemberData(nameof(GlyphMethods))]
    public void A_guess_is_reported_and_shown_and_can_be_overridden(string method)
    {
        string badge = Save(
            Drawn(80, 80, (x, y) => Math.Abs(x - 40) < 4 && Math.Abs(y - 40) < 16 ? White : double.Hypot(x - 40, y - 40) < 32 ? Blue : 0));
        var (guessed, warnings) = TargetMask(method, badge);
        var (light, none) = TargetMask(method, badge, "ink=light");

        Assert.Equal((0, 255, "target ink_guessed"), (guessed[40, 40], guessed[20, 40], warnings));
        Assert.Equal((255, 0, ""), (light[40, 40], light[20, 40], none));
        Assert.Equal(255, TargetMask(method, badge, "ink=alpha").Mask[40, 40]);
    }

    [Theory]
    [MemberData(nameof(GlyphMethods))]
    public void A_margin_sets_the_room_of_a_glyph_at_the_edge(string method)
    {
        string trimmed = Save(Drawn(40, 50, (x, y) => x is < 8 or >= 32 || y is >= 21 and < 29 ? Black : White));
        var (roomy, warnings) = TargetMask(method, trimmed, "ink=dark", "margin=12");

        Assert.Equal(new Size(40, 50), TargetMask(method, trimmed, "ink=dark", "margin=0").Mask.Size);
        Assert.Equal((new Size(64, 74), new Margins(12), ""), (roomy.Size, Margins.Around(roomy), warnings));
        Assert.Contains("with its margin", Refusal(method, With(WithTarget(method, trimmed), "margin", "4000")).Cause);
    }

    [Theory]
    [InlineData("text", 0)]
    [InlineData("text", 1)]
    [InlineData("dynamic-text", 0)]
    [InlineData("dynamic-text", 1)]
    public void A_tightly_cropped_logo_gets_the_room_that_the_example_leaves(string method, int slack)
    {
        Form clean = Clean(method);
        Image source = GlyphMask.Read(
            Media.ImageDecoder.Read(clean.Files.Single(file => file.Field == "source").Path, Limits), Ink.Auto, Compute.Default)!.Mask;
        Margins left = Margins.Around(source);
        Image glyph = source.Crop(left.Left, left.Top, new(source.Width - left.Left - left.Right, source.Height - left.Top - left.Bottom));

        var (mask, warnings) = TargetMask(method, Save(new Margins(slack).Enlarge(glyph)), "ink=light");

        Margins got = Margins.Around(mask);
        Assert.Equal("target glyph_at_edge", warnings);
        Assert.True(got.Left >= left.Left && got.Top >= left.Top && got.Right >= left.Right && got.Bottom >= left.Bottom, $"{got}, {left}");
        Assert.Equal(source.Size, TargetMask(method, Save(source), "ink=light").Mask.Size);
    }

    [Theory]
    [MemberData(nameof(GlyphMethods))]
    public void An_svg_is_drawn_with_the_examples_strokes_and_room_whatever_size_it_states(string method)
    {
        Form clean = Clean(method);
        var source = new GlyphShape(GlyphMask.Read(
            Decode(new("", clean.Files.First(file => file.Field == "source").Path)), Ink.Auto, Compute.Default)!.Mask, Compute.Default);
        foreach (string size in new[] { "", "width='16' height='16'", "width='3000' height='3000'" })
        {
            string svg = Save(
                Encoding.UTF8.GetBytes($"<svg viewBox='0 0 24 24' {size}><path d='M0 0h4v10h16V0h4v24h-4V14H4v10H0z' fill='#f90'/></svg>"));
            var target = new GlyphShape(TargetMask(method, svg).Mask, Compute.Default);

            Assert.InRange(target.StrokeRadius / source.StrokeRadius, 0.8, 1.25);
            Assert.True(target.Room.Top >= source.Room.Top);
        }
    }

    [Theory]
    [MemberData(nameof(GlyphMethods))]
    public void The_sources_ink_has_its_own_option_and_an_svg_serves_as_source(string method)
    {
        Form clean = Clean(method);
        int index = clean.Files.ToList().FindIndex(file => file.Field == "source");
        var (width, height) = Decode(new("", clean.Files[index].Path)).Size;
        string svg =
            Save(Encoding.UTF8.GetBytes($"<svg viewBox='0 0 {width} {height}'><rect x='30' y='10' width='10' height='40'/></svg>"));
        string output = method == "text" ? "source-mask" : "mask";
        Image mask = Decode(Run(method, With(With(With(clean, index, svg), "outputs", output), "sourceInk", "alpha"))[1]);

        Assert.Equal((255, 0), (mask[35, 30], mask[20, 30]));
        Assert.Contains("sourceInk=alpha", Refusal(method, With(clean, "sourceInk", "alpha")).Cause);
    }

    [Theory]
    [InlineData(437, "target names_guessed")]
    [InlineData(65001, "")]
    public void A_zips_names_are_kept_in_either_encoding(int codePage, string warnings)
    {
        string path = NewPath(), glyph = Clean("text").Files.First(file => file.Field == "target").Path;
        using (ZipArchive zip = ZipFile.Open(path, ZipArchiveMode.Create, CodePagesEncodingProvider.Instance.GetEncoding(codePage)))
        {
            Array.ForEach(["Ä1.png", "Ö2.png"], name => zip.CreateEntryFromFile(glyph, name));
        }

        var (outputs, given) = RunWithWarnings("text", WithTarget("text", path));
        using ZipArchive result = ZipFile.OpenRead(outputs[0].Path);

        Assert.Equal(["Ä1.png", "Ö2.png"], result.Entries.Select(entry => entry.FullName));
        Assert.Equal(warnings, given);
    }

    [Theory]
    [MemberData(nameof(GlyphMethods))]
    public void Text_takes_a_family_and_a_weight(string method)
    {
        Form clean = Clean(method);
        Form Typed(params string[] values) =>
            FormOf(clean.Files.Where(file => file.Field != "target"),
                ["text=Hi", "fontSize=40", "quality=draft", "outputs=target-mask", .. values]);
        int InkOf(IReadOnlyList<OutputFile> outputs) => Decode(outputs[1]).Pixels.Where((_, i) => i % 4 == 0).Sum(level => level);
        var (heavy, warnings) = RunWithWarnings(method, Typed("fontFamily=DejaVu Serif", "fontWeight=800"));

        Assert.True(InkOf(heavy) > 1.3 * InkOf(Run(method, Typed("fontFamily=DejaVu Serif"))));
        Assert.Equal("fontWeight weight_missing", warnings);
        Assert.StartsWith("fontFamily: 'Nonesuch' is not installed", Refusal(method, Typed("fontFamily=Nonesuch")).Message);
        Assert.Equal("ink", Refusal(method, Typed("ink=dark")).Field);
    }

    private Form WithTarget(string method, string path)
    {
        Form clean = Clean(method);
        return With(clean, clean.Files.ToList().FindIndex(file => file.Field == "target"), path);
    }

    private (IReadOnlyList<OutputFile> Outputs, string Warnings) RunWithWarnings(string method, Form form)
    {
        var runner = new Submission(Catalog.Find(method)!, form, Limits, Compute.Default);
        return (runner.RunAll(NewPath()), string.Join(", ", runner.Request.Warnings.Select(warning => $"{warning.Field} {warning.Code}")));
    }

    private (Image Mask, string Warnings) TargetMask(string method, string path, params string[] values)
    {
        Form form = WithTarget(method, path);
        var (outputs, warnings) =
            RunWithWarnings(method, form with { Values = [.. form.Values, .. FormOf([], ["outputs=target-mask", .. values]).Values] });
        Image picture = Decode(outputs.Single(output => output.Name == "target-mask.png"));
        return (new(picture.Width, picture.Height, 1, [.. picture.Pixels.Where((_, i) => i % 4 == 0)]), warnings);
    }
}
