using Likewise.Contracts;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Media;
using Likewise.Media.Fonts;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;

namespace Likewise.Methods.Glyphs;

/// <summary>A target that is typed rather than uploaded: its fields, and its mask at the example's stroke width.</summary>
internal sealed partial class TypedText
{
    private const double DefaultFontSpacing = 0.05;
    private const double MinFontSize = 24;
    private const int WeightTolerance = 50;

    private readonly TextOutline _outline;
    private readonly double _fontSize;
    private readonly Margins _margins;

    private TypedText(string content, TextOutline outline, double fontSize, Margins margins) =>
        (Content, _outline, _fontSize, _margins) = (content, outline, fontSize, margins);

    public static InputSpec Font { get; } =
        new("font", FileKinds.Font,
            "The font for `text`: TTF, OTF, TTC, WOFF or WOFF2. Without it: Inter, and installed fonts for other scripts.")
        { Required = false };

    public static TextOption Text { get; } =
        new("text", 4000, "The words to draw, in place of a target. A line break starts a new line.");

    public static TextOption FontFamily { get; } =
        new("fontFamily", 200, "The name of an installed font, such as DejaVu Serif, in place of a `font` file.");

    public static IntegerOption FontWeight { get; } =
        new("fontWeight", null, 1, 1000, "400 is regular and 700 bold. By default Inter is bold, and a font of your choice regular.");

    public static IntegerOption FontSize { get; } =
        new("fontSize", null, 8, 4000, "Pixels to the em. By default the strokes come out as wide as the source's.");

    public static NumberOption LetterSpacing { get; } =
        new("letterSpacing", null, -0.2, 2, "Ems added between letters that do not join. By default 0.05, or 0 in your own font.");

    public static NumberOption LineHeight { get; } = new("lineHeight", 1.3, 0.5, 5, "Ems from one line to the next.");

    public static ChoiceOption Align { get; } = new("align", "center", ["left", "center", "right"], "How several lines are aligned.");

    public static IReadOnlyList<OptionSpec> Options { get; } = [Text, FontFamily, FontWeight, FontSize, LetterSpacing, LineHeight, Align];

    public string Content { get; }

    /// <summary>The font size that suits the example.</summary>
    public double MatchedFontSize { get; private init; }

    /// <summary>How many times larger <c>fontSize</c> makes the text than that.</summary>
    public double Scale => _fontSize / MatchedFontSize;

    public Size Size => _outline.Measure(_fontSize, _margins);

    /// <summary>Where the lines lie in the mask. The characters of a set share theirs.</summary>
    public IReadOnlyList<TextLine> Lines => _outline.Lines(_fontSize, _margins);

    /// <summary>Sets the request's text as one picture.</summary>
    public static TypedText Read(MethodRequest request, InputReader reader, Lazy<GlyphShape> source, GlyphPlan plan) =>
        Read(request, reader, source, plan, [request.Optional(Text)!], TextBox.Of(request))[0];

    /// <summary>Sets each distinct character apart, all at one size and on one baseline.</summary>
    public static IReadOnlyList<TypedText> ReadEachCharacter(
        MethodRequest request, InputReader reader, GlyphShape source, GlyphPlan plan) =>
        Read(request, reader, new(source), plan, Characters(request), box: null);

    public static IReadOnlyList<string> Characters(MethodRequest request)
    {
        string text = request.Optional(Text)!;
        return Typesetter.DistinctCharacters(text) is { Count: > 0 } characters ? characters : [text];
    }

    /// <summary>One channel, 255 in the ink.</summary>
    public Image Draw()
    {
        Image mask = _outline.Draw(_fontSize, _margins);
        if (!GlyphMask.HasOutline(mask))
        {
            throw new BadInputException(Text.Name, $"{UserText.Quote(Content)} has no outline at this size; raise fontSize or margin");
        }

        return mask;
    }

    private static TypedText[] Read(
        MethodRequest request, InputReader reader, Lazy<GlyphShape> example, GlyphPlan plan, IReadOnlyList<string> contents, TextBox? box)
    {
        using Typesetter typesetter = OpenFont(request);

        // Loading a font takes as long as reading the example.
        IReadOnlyList<TextOutline> outlines = [];
        reader.Together<object>(() => example.Value, () => outlines = Set(typesetter, contents));
        GlyphShape source = example.Value;
        SettleWeight(request, typesetter);
        double matched = plan.MatchedFontSize ?? Math.Round(
            Math.Max(MinFontSize, GlyphFiles.MatchingScale(source, TextOutline.StrokeRadius(outlines, reader.Compute), extent: 1)));
        int fontSize = request.Optional(FontSize) ?? (int)Math.Min(matched, FontSize.Maximum);
        Margins margins = RoomAt(fontSize);
        if (box is not null)
        {
            (TextOutline wrapped, fontSize, margins) = box.Fit(new(typesetter, contents[0]), request.Optional(FontSize), matched, RoomAt);
            outlines = [wrapped];
        }

        request.Settle(FontSize, fontSize);
        TypedText[] texts =
            [.. contents.Select((content, i) => new TypedText(content, outlines[i], fontSize, margins) { MatchedFontSize = matched })];
        Size largest = texts.MaxBy(text => text.Size.Area)!.Size;
        if (largest.Area > reader.Limits.MaxMegapixels * 1e6)
        {
            throw new BadInputException(
                box is null ? Text.Name : TextBox.Options.First(request.IsGiven).Name,
                FormattableString.Invariant($"would be {largest}, over the limit of {reader.Limits.MaxMegapixels} megapixels")
                + (box is null ? "; shorten it or lower fontSize" : ""));
        }

        return texts;

        Margins RoomAt(int size) =>
            request.Optional(GlyphFields.Margin) is { } margin ? new(margin) : GlyphFiles.RoomForEffect(source, size / matched);
    }

    private static void SettleWeight(MethodRequest request, Typesetter typesetter)
    {
        request.Settle(FontWeight, typesetter.Weight);
        if (Math.Abs(typesetter.Weight - typesetter.FontWeight) > WeightTolerance)
        {
            request.Warn(
                "weight_missing", FontWeight.Name, $"the font has no weight {typesetter.Weight}; its nearest is {typesetter.FontWeight}");
        }
    }

    private static IReadOnlyList<TextOutline> Set(Typesetter typesetter, IReadOnlyList<string> contents)
    {
        try
        {
            return TextOutline.OnOneBaseline([.. contents.Select(typesetter.Set)]);
        }
        catch (MediaException error)
        {
            throw new BadInputException(Text.Name, error.Message, error);
        }
    }

    private static Typesetter OpenFont(MethodRequest request)
    {
        FormFile? file = request.OptionalFile(Font);
        string? family = request.Optional(FontFamily);
        int? weight = request.Optional(FontWeight);
        double spacing = request.Optional(LetterSpacing) ?? (file is null && family is null ? DefaultFontSpacing : 0);
        double lineHeight = request.Get(LineHeight);
        TextAlign align = request.Choice<TextAlign>(Align);
        request.Settle(LetterSpacing, spacing);
        if (family is null)
        {
            Typesetter Open(string? path) => new(path, weight) { Align = align, LetterSpacing = spacing, LineHeight = lineHeight };
            return file is null ? Open(null) : InputReader.Read(file, Open);
        }

        try
        {
            return new(new FontFamily(family), weight) { Align = align, LetterSpacing = spacing, LineHeight = lineHeight };
        }
        catch (MediaException error)
        {
            throw new BadInputException(FontFamily.Name, $"{UserText.Quote(family)} {error.Message}", error);
        }
    }
}
