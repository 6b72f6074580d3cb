using System.Globalization;
using Likewise.Contracts;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Media;
using Likewise.Media.Fonts;
using Likewise.Media.Fonts.Writing;
using Likewise.Methods.Files;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Text;

/// <summary>A typed set as a colour font.</summary>
internal sealed class FontOutput(MethodRequest request, TypedSet set)
{
    /// <summary>A font holds each picture twice, so this is a file of some 100 MB, and browsers load little more.</summary>
    private const long MostPixels = 32_000_000;

    /// <summary>The pictures, their tables and the file are held at once.</summary>
    private const long BytesPerPixel = 24;

    private const string Transparent = "transparent";

    private readonly PaintedGlyph[] _glyphs = new PaintedGlyph[set.Metrics.Characters.Count];
    private readonly Margins[] _trimmed = new Margins[set.Metrics.Characters.Count];

    /// <summary>A font has no ground, since each glyph would hide its neighbour, and is spaced as its base font is.</summary>
    public static void SettleOptions(MethodRequest request)
    {
        request.Settle(TextFields.Background, Transparent);
        request.Settle(TypedText.LetterSpacing, request.Optional(TypedText.LetterSpacing) ?? 0);
    }

    /// <summary>Refuses what cannot or may not become a font, and returns what the font adds to the job.</summary>
    public Cost Check(IReadOnlyList<Size> sizes)
    {
        FontTerms terms = set.Metrics.Terms;
        string field = FieldOfFont();
        if (terms.Prohibition is { } prohibition)
        {
            throw new BadInputException(field, $"no font may be made from {UserText.Quote(terms.Family)}: {prohibition}");
        }

        if (terms.Limitation is { } limitation)
        {
            request.Warn(
                "embedding_limited", field, $"{UserText.Quote(terms.Family)} may be embedded only for {limitation}, and so may the result");
        }

        long pixels = sizes.Sum(size => size.Area);
        if (pixels > MostPixels)
        {
            throw new BadInputException(
                TypedText.Text.Name,
                $"would be a font of {pixels / 1_000_000} megapixels, and the limit is {MostPixels / 1_000_000}; "
                + $"give fewer characters or lower {TypedText.FontSize.Name}");
        }

        BlameText(() => ColorFont.RequireMappable(set.Metrics));
        return new(0, BytesPerPixel * pixels);
    }

    /// <summary>A character's picture without the empty room around it. Threads may trim different characters at once.</summary>
    public Image Trim(int index, Image picture, Image mask)
    {
        var shown = Image.Uninitialized(picture.Size, 1);
        for (int i = 0; i < shown.Pixels.Length; i++)
        {
            shown.Pixels[i] = mask.Pixels[i] > 0 || picture.Pixels[(i * Image.Rgba) + 3] > 0 ? byte.MaxValue : byte.MinValue;
        }

        var (left, top, right, bottom) = _trimmed[index] = Margins.Around(shown);
        return picture.Crop(left, top, new(picture.Width - left - right, picture.Height - top - bottom));
    }

    public void Add(int index, Size size, byte[] png) =>
        _glyphs[index] = new(png, size, set.PenX(index) - _trimmed[index].Left, set.Baseline - _trimmed[index].Top);

    public void Write(RunContext context) => BlameText(() =>
    {
        using StageClock.Scope encoding = context.Clock.Enter(Stage.Encode);
        string style = CultureInfo.InvariantCulture.TextInfo.ToTitleCase(request.Options[Presets.Field] as string ?? "style");
        var font = new ColorFont(set.Metrics, _glyphs, set.PixelsPerEm, ["Likewise", style]);
        byte[] file = request.Format == SetFormats.Woff2 ? font.ToWoff2() : font.ToTrueType();
        File.WriteAllBytes(context.AddOutput(RunContext.Result, request.Format!), file);
    });

    private static void BlameText(Action step)
    {
        try
        {
            step();
        }
        catch (MediaException error)
        {
            throw new BadInputException(TypedText.Text.Name, error.Message, error);
        }
    }

    /// <summary>Without a font of the user's, it is the text that calls up an installed one.</summary>
    private string FieldOfFont()
    {
        if (request.OptionalFile(TypedText.Font) is { } file)
        {
            return file.Field;
        }

        return request.IsGiven(TypedText.FontFamily) ? TypedText.FontFamily.Name : TypedText.Text.Name;
    }
}
