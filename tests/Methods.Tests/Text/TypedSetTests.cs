using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using HarfBuzzSharp;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Media;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using SkiaSharp;
using Buffer = HarfBuzzSharp.Buffer;

namespace Likewise.Methods.Tests.Text;

/// <summary>Typed characters as a font, or as a zip with metrics. HarfBuzz and Skia read the results as a browser would.</summary>
public sealed class TypedSetTests : TextJobs
{
    private const string DejaVuPath = "/usr/share/fonts/truetype/dejavu/DejaVuSans-Bold.ttf";
    private const int DejaVuUnits = 2048, Em = 64;

    private static readonly byte[] DejaVu = File.ReadAllBytes(DejaVuPath);

    private static FormFile BaseFont => new("font", DejaVuPath, "upload");

    [Theory]
    [InlineData("ttf", "text=AVo. e\u0301𝔸字ש")]
    [InlineData("woff2", "text=AVo. e\u0301𝔸字ש")]
    [InlineData("ttf", "text=l")]
    public void A_font_passes_the_sanitizer_with_its_kerning(string format, string text)
    {
        OutputFile font = Assert.Single(Run(text, $"format={format}", "fontSize=32", "quality=draft"));

        byte[] sanitized = File.ReadAllBytes(Convert(font.Path, "ots-sanitize IN OUT.ttf"));

        Assert.Equal(($"result.{format}", $"font/{format}"), (font.Name, FileTypes.ContentTypeOfOutput(font.Name)));
        Assert.Equal(text.Contains('V'), Shape(sanitized, "AV").Sum() < Shape(sanitized, "A")[0] + Shape(sanitized, "V")[0]);
    }

    [Fact]
    public void A_font_has_exactly_the_base_fonts_advances_and_kerning()
    {
        const string Words = "AVATAR To. Tée";

        byte[] font = FontOf(BaseFont, "text=AVTRo.ée");

        Assert.Equal(Shape(DejaVu, Words), Shape(font, Words));
        Assert.True(Shape(font, "To")[0] < Shape(font, "T")[0]);
    }

    [Fact]
    public void Letter_spacing_and_line_height_go_into_the_font_only_when_given()
    {
        byte[] font = FontOf(BaseFont, "text=H", "letterSpacing=0.25", "lineHeight=2");
        using var data = SKData.CreateCopy(font);
        using var typeface = SKTypeface.FromData(data);
        using var sized = new SKFont(typeface, Em);

        Assert.Equal(Shape(DejaVu, "H")[0] + (DejaVuUnits / 4), Shape(font, "H")[0]);
        Assert.Equal(2 * Em, sized.Spacing, 1f);
        FontOf("text=H");
        Assert.Equal((0.0, "transparent"), (Options["letterSpacing"], Options["background"]));
    }

    [Theory]
    [InlineData("T")]
    [InlineData("j")]
    public void A_glyphs_picture_is_drawn_where_the_base_font_has_its_ink(string letter)
    {
        Margins plain = InkOf(DejaVu, letter), painted = InkOf(FontOf(BaseFont, "text=Tj"), letter);

        Assert.All(
            [plain.Left - painted.Left, plain.Top - painted.Top, plain.Right - painted.Right, plain.Bottom - painted.Bottom],
            gap => Assert.InRange(gap, -2, 2));
    }

    [Fact]
    public void A_font_keeps_the_notices_and_takes_a_name_of_its_own()
    {
        byte[] first = FontOf(BaseFont, "text=a"), second = FontOf(BaseFont, "text=b");

        Assert.Matches("^Likewise Style [0-9A-F]{6}$", FamilyOf(first));
        Assert.NotEqual(FamilyOf(first), FamilyOf(second));
        Assert.Equal(first, FontOf(BaseFont, "text=a"));
        Assert.True(first.AsSpan().IndexOf(Encoding.BigEndianUnicode.GetBytes("Copyright (c) 2003 by Bitstream")) > 0);
    }

    [Fact]
    public void A_reserved_font_name_is_not_used()
    {
        byte[] reserving = [.. DejaVu];
        int notice = reserving.AsSpan().IndexOf(Encoding.BigEndianUnicode.GetBytes("Copyright (c) 2003 by Bitstream"));
        Encoding.BigEndianUnicode.GetBytes("With Reserved Font Name \"Style\".").CopyTo(reserving, notice);

        Assert.Matches("^Likewise [0-9A-F]{6}$", FamilyOf(FontOf(Uploaded(reserving), "text=a")));
    }

    [Theory]
    [InlineData(0x2, "restricted")]
    [InlineData(0x108, "subsetting")]
    public void A_base_font_that_forbids_it_gives_pictures_but_no_font(int flags, string cause)
    {
        Assert.Matches($"^font: .*DejaVu Sans.*{cause}", Refusal(WithEmbedding(flags), "text=a", "format=woff2"));
        Assert.Equal("result.zip", Run(WithEmbedding(flags), "text=a", "format=zip")[0].Name);
    }

    [Theory]
    [InlineData(0x4, 0x4)]
    [InlineData(0xA, 0x8)]
    [InlineData(0x204, 0x204)]
    public void A_base_fonts_limits_on_embedding_are_handed_on(int flags, int kept)
    {
        Submission job = Submit(WithEmbedding(flags), "text=a", "format=ttf");
        byte[] font = File.ReadAllBytes(job.RunAll(NewPath())[0].Path);

        Assert.Equal(kept, BinaryPrimitives.ReadInt16BigEndian(Table(font, "OS/2")[8..]));
        Assert.Contains(job.Request.Warnings, warning => warning.Code == "embedding_limited");

        // With bitmaps only, just the two corners of the picture are left of the letter's contours.
        int letter = BinaryPrimitives.ReadInt32BigEndian(Table(font, "loca")[8..]);
        Assert.Equal(flags > 0x200 ? 2 : 4, BinaryPrimitives.ReadInt16BigEndian(Table(font, "glyf")[letter..]));
    }

    [Theory]
    [InlineData("text: .*changes its form", "text=سلام")]
    [InlineData("text: .*several code points", "text=q\u0301")]
    [InlineData("text: .*megapixels", "text=ABCDEFGH", "fontSize=2500")]
    [InlineData("background: ", "text=a", "background=style")]
    [InlineData("align: ", "text=a", "align=left")]
    [InlineData("outputs: ", "text=a", "outputs=thumbnail")]
    public void What_no_font_can_hold_is_refused_at_submission(string message, params string[] fields) =>
        Assert.Matches($"^{message}", Refusal([.. fields, "format=ttf"]));

    [Fact]
    public void A_zip_has_each_character_once_at_one_height_and_then_the_metrics()
    {
        using ZipArchive zip = ZipFile.OpenRead(Run("text=Aa g/a\ne\u0301", "format=zip")[0].Path);

        Assert.Equal(
            ["U+0041.png", "U+0061.png", "U+0067.png", "U+002F.png", "U+0065_U+0301.png", "metrics.json"],
            zip.Entries.Select(entry => entry.Name));
        Assert.Single(zip.Entries.SkipLast(1).Select(entry => Unpack(entry).Height).Distinct());
    }

    [Fact]
    public void A_zips_metrics_put_each_picture_where_the_font_would()
    {
        using ZipArchive zip = ZipFile.OpenRead(Run(BaseFont, "text=Tjo", $"fontSize={Em}", "format=zip")[0].Path);
        JsonNode metrics = JsonNode.Parse(zip.GetEntry("metrics.json")!.Open())!;
        JsonNode kerning = metrics["kerning"]!.AsArray().Single(pair => $"{pair!["first"]}{pair["second"]}" == "To")!;

        Assert.Equal(
            (double)Shape(DejaVu, "To")[0] * Em / DejaVuUnits,
            (double)metrics["glyphs"]![0]!["advance"]! + (double)kerning["adjustment"]!, 0.02);
        Assert.All(metrics["glyphs"]!.AsArray(), glyph =>
        {
            Margins plain = InkOf(DejaVu, (string)glyph!["character"]!), painted = RedOf(Unpack(zip.GetEntry((string)glyph["file"]!)!));
            Assert.Equal(plain.Left - Em, painted.Left - (double)glyph["originX"]!, 2.0);
            Assert.Equal(plain.Top - (2 * Em), painted.Top - (double)glyph["originY"]!, 2.0);
        });
    }

    private static int[] Shape(byte[] file, string text)
    {
        using var blob = Blob.FromStream(new MemoryStream(file));
        using var face = new Face(blob, 0);
        using var font = new Font(face);
        using var buffer = new Buffer();
        buffer.AddUtf16(text);
        buffer.GuessSegmentProperties();
        font.Shape(buffer);
        return [.. buffer.GlyphPositions.Select(position => position.XAdvance)];
    }

    /// <summary>Draws a letter with the pen one em from the left and two from the top. Plain ink is red, as the style's is.</summary>
    private static Margins InkOf(byte[] file, string letter)
    {
        using var data = SKData.CreateCopy(file);
        using var typeface = SKTypeface.FromData(data);
        using var font = new SKFont(typeface, Em);
        using var paint = new SKPaint { Color = SKColors.Red };
        using var pixels = new SKBitmap(3 * Em, 3 * Em, SKColorType.Rgba8888, SKAlphaType.Premul);
        using var canvas = new SKCanvas(pixels);
        canvas.Clear();
        canvas.DrawText(letter, Em, 2 * Em, SKTextAlign.Left, font, paint);
        return RedOf(new(pixels.Width, pixels.Height, Image.Rgba, pixels.Bytes));
    }

    private static Margins RedOf(Image picture) => Margins.Around(new(picture.Width, picture.Height, 1,
    [
        .. from y in Enumerable.Range(0, picture.Height)
           from x in Enumerable.Range(0, picture.Width)
           select IsInk(picture, x, y) ? byte.MaxValue : byte.MinValue,
    ]));

    private static string FamilyOf(byte[] file)
    {
        using var data = SKData.CreateCopy(file);
        using var typeface = SKTypeface.FromData(data);
        return typeface.FamilyName;
    }

    private static Span<byte> Table(byte[] file, string tag) =>
        file.AsSpan(BinaryPrimitives.ReadInt32BigEndian(file.AsSpan(file.AsSpan().IndexOf(Encoding.ASCII.GetBytes(tag)) + 8)));

    private static Image Unpack(ZipArchiveEntry entry)
    {
        using var content = new MemoryStream();
        entry.Open().CopyTo(content);
        return ImageDecoder.Read(content, Limits);
    }

    private byte[] FontOf(params object[] fields) => File.ReadAllBytes(Run([.. fields, "format=ttf", $"fontSize={Em}"])[0].Path);

    private FormFile Uploaded(byte[] font) => new("font", Save(font), "upload");

    private FormFile WithEmbedding(int flags)
    {
        byte[] font = [.. DejaVu];
        BinaryPrimitives.WriteInt16BigEndian(Table(font, "OS/2")[8..], (short)flags);
        return Uploaded(font);
    }
}
