using Likewise.Engine.DynamicText;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using static Likewise.Methods.DynamicText.DynamicTextFields;

namespace Likewise.Methods.DynamicText;

/// <summary>Whether a request's source and target are plain glyphs, or doodles whose colours name their parts.</summary>
internal static class FigureKind
{
    public const string DoodleKind = "doodle";

    private const string GlyphKind = "glyph";

    /// <summary>Settles the kind. The target is decoded only if the source has several colours.</summary>
    public static bool AreDoodles(MethodRequest request, Image? source, Lazy<Image>? target)
    {
        // The options of a glyph say that it is one.
        string? kind = request.Optional(Kind) ?? (HasGlyphOption(request) ? GlyphKind : null);
        if (source is not null && target is not null && kind != GlyphKind
            && Doodle.Palette(source) is var known && (kind == DoodleKind || known.Count > 2))
        {
            kind = KindByColors(request, known, Doodle.Palette(target.Value));
        }

        request.Settle(Kind, kind ?? GlyphKind);
        request.EnforceRules();
        return kind == DoodleKind;
    }

    private static bool HasGlyphOption(MethodRequest request) => request.IsGiven(GlyphFields.Margin)
        || Array.Exists([GlyphFields.Ink, GlyphFields.SourceInk], ink => request.Choice<Ink>(ink) != Ink.Auto);

    private static string KindByColors(MethodRequest request, IReadOnlyList<int> source, IReadOnlyList<int> target)
    {
        bool mayBeGlyph = target.Count <= 2 && !request.IsGiven(Kind);
        int[] strangers = [.. target.Where(color => !source.Any(other => Doodle.IsSame(color, other)))];
        if (strangers.Length == 0)
        {
            if (mayBeGlyph)
            {
                request.Warn(
                    "kind_guessed", Kind.Name, "the source has more than two colours, so it was taken as a doodle and not as a glyph");
            }

            return DoodleKind;
        }

        if (!mayBeGlyph)
        {
            throw InputReader.Refusal(
                request.File(Target),
                $"has the colour #{strangers[0]:x6}, which the source doodle lacks; "
                + $"it has {string.Join(", ", source.Take(8).Select(color => $"#{color:x6}"))}. For a glyph, give kind=glyph");
        }

        return GlyphKind;
    }
}
