using Likewise.Contracts;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Imaging;
using Likewise.Media;
using Likewise.Media.Fonts;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;

namespace Likewise.Methods.Glyphs;

/// <summary>A target that is typed rather than uploaded: its fields, and its mask at the example's stroke width.</summary>
internal sealed class TypedText
{
    private const double DefaultFontSpacing = 0.05;
    private const double MinFontSize = 24;

    // A hairline font would need a vast picture to match a bold example, so the em stops at this many of the example's glyphs.
    private const double MaxEnlargement = 2.5;

    private readonly TextOutline _outline;
    private readonly double _fontSize;
    private readonly Margins _margins;

    private TypedText(string content, TextOutline outline, double fontSize, Margins margins) =>
        (Content, _outline, _fontSize, _margins) = (content, outline, fontSize, margins);

    public static InputSpec Font { get; } =
        new("font", FileKinds.Font,
            "The font for `text`. Without it: Inter Bold, and installed fonts for other scripts.")
        { Required = false };

    public static TextOption Text { get; } =
        new("text", 4000, "The words to draw, in place of a target. A line break starts a new line.");

    public static IntegerOption FontSize { get; } =
        new("fontSize", null, 8, 4000, "Pixels to the em. By default the strokes come out as wide as the source's.");

    public static NumberOption LetterSpacing { get; } =
        new("letterSpacing", null, -0.2, 2, "Ems added between letters that do not join. By default 0.05, or 0 in your own font.");

    public static NumberOption LineHeight { get; } = new("lineHeight", 1.3, 0.5, 5, "Ems from one line to the next.");

    public static ChoiceOption Align { get; } = new("align", "center", ["left", "center", "right"], "How several lines are aligned.");

    public static IntegerOption Margin { get; } =
        new("margin", null, 0, 4000, "Pixels of room for the effect on each side of the text. By default as much as the source leaves.");

    public static IReadOnlyList<OptionSpec> Options { get; } = [Text, FontSize, LetterSpacing, LineHeight, Align, Margin];

    public string Content { get; }

    /// <summary>How many times larger <c>fontSize</c> makes the text than the size that suits the example.</summary>
    public double Scale { get; private init; }

    public Size Size => _outline.Measure(_fontSize, _margins);

    /// <summary>Whether the request types its target. Refuses both, neither, and typing options beside a target file.</summary>
    public static bool IsRequested(MethodRequest request, InputSpec target)
    {
        bool isTyped = request.IsGiven(Text), hasTarget = request.Files(target).Count > 0;
        if (isTyped == hasTarget)
        {
            throw new BadInputException(
                target.Name, isTyped ? "give either a target or text, not both" : "a file is required, unless text is given");
        }

        string? stray = request.Files(Font).Count > 0 ? Font.Name : Options.FirstOrDefault(request.IsGiven)?.Name;
        return isTyped || stray is null ? isTyped : throw new BadInputException(stray, "applies only to text, not to a target file");
    }

    /// <summary>Sets the request's text as one picture.</summary>
    public static TypedText Read(MethodRequest request, InputReader reader, GlyphShape source) =>
        Read(request, reader, source, [request.Optional(Text)!])[0];

    /// <summary>Sets each distinct character apart, all at one size and on one baseline.</summary>
    public static IReadOnlyList<TypedText> ReadEachCharacter(MethodRequest request, InputReader reader, GlyphShape source)
    {
        string text = request.Optional(Text)!;
        return Read(request, reader, source, Typesetter.DistinctCharacters(text) is { Count: > 0 } characters ? characters : [text]);
    }

    /// <summary>One channel, 255 in the ink.</summary>
    public Image Draw()
    {
        Image mask = _outline.Draw(_fontSize, _margins);
        return GlyphMask.HasOutline(mask)
            ? mask
            : throw new BadInputException(Text.Name, $"{UserText.Quote(Content)} has no outline at this size; raise fontSize or margin");
    }

    private static TypedText[] Read(MethodRequest request, InputReader reader, GlyphShape source, IReadOnlyList<string> contents)
    {
        IReadOnlyList<TextOutline> outlines = Set(request, contents);
        double matched = source.StrokeRadius / TextOutline.StrokeRadius(outlines, reader.Compute);
        matched = Math.Round(Math.Max(MinFontSize, Math.Min(matched, MaxEnlargement * source.InkSize.LongSide)));
        int fontSize = request.Optional(FontSize) ?? (int)Math.Min(matched, FontSize.Maximum);
        request.Settle(FontSize, fontSize);

        double scale = fontSize / matched;
        Margins margins = request.Optional(Margin) is { } margin ? new(margin) : Room(source.Room, source.StrokeRadius, scale);
        TypedText[] texts = [.. contents.Select((content, i) => new TypedText(content, outlines[i], fontSize, margins) { Scale = scale })];
        Size largest = texts.Select(text => text.Size).MaxBy(size => size.Area);
        return largest.Area <= reader.Limits.MaxMegapixels * 1e6
            ? texts
            : throw new BadInputException(
                Text.Name,
                FormattableString.Invariant(
                    $"would be {largest}, over the limit of {reader.Limits.MaxMegapixels} megapixels; shorten it or lower fontSize"));
    }

    private static IReadOnlyList<TextOutline> Set(MethodRequest request, IReadOnlyList<string> contents)
    {
        FormFile? font = request.OptionalFile(Font);
        double spacing = request.Optional(LetterSpacing) ?? (font is null ? DefaultFontSpacing : 0);
        request.Settle(LetterSpacing, spacing);
        using Typesetter typesetter = font is null ? Open(null) : InputReader.Read(font, Open);
        try
        {
            return TextOutline.OnOneBaseline([.. contents.Select(typesetter.Set)]);
        }
        catch (MediaException error)
        {
            throw new BadInputException(Text.Name, error.Message, error);
        }

        Typesetter Open(string? path) =>
            new(path) { Align = request.Choice<TextAlign>(Align), LetterSpacing = spacing, LineHeight = request.Get(LineHeight) };
    }

    // The example's own margins hold its effect. Left and right are made equal, so that the text is centred.
    private static Margins Room(Margins example, float strokeRadius, double scale)
    {
        int beside = Scaled(Math.Max(example.Left, example.Right));
        return new(beside, Scaled(example.Top), beside, Scaled(example.Bottom));

        int Scaled(int pixels) => (int)Math.Ceiling(scale * Math.Max(pixels, 2 * strokeRadius));
    }
}
