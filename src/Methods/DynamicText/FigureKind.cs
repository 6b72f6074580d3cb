using Likewise.Contracts;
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
    private const string GlyphKind = "glyph";
    private const string DoodleKind = "doodle";

    /// <summary>Settles the kind. The target is decoded only if the source has several colours.</summary>
    public static bool AreDoodles(MethodRequest request, Image? source, Lazy<Image>? target)
    {
        // The options of a glyph say that it is one.
        string? glyphOption = GlyphOption(request);
        string? kind = request.Optional(Kind) ?? (glyphOption is null ? null : GlyphKind);
        if (source is null || target is null)
        {
            if (kind == DoodleKind)
            {
                throw new BadInputException(Kind.Name, "a doodle needs both a source and a target file");
            }
        }
        else if (kind != GlyphKind && Doodle.Palette(source) is var known && (kind == DoodleKind || known.Count > 2))
        {
            kind = KindByColors(request, known, Doodle.Palette(target.Value));
        }

        request.Settle(Kind, kind ?? GlyphKind);
        if (kind != DoodleKind)
        {
            return false;
        }

        if (glyphOption is not null)
        {
            throw new BadInputException(glyphOption, "applies only to glyphs, not to doodles");
        }

        if (request.WantsOutput(MaskOutput) || request.WantsOutput(GlyphFields.TargetMaskOutput))
        {
            throw new BadInputException(Outputs.Name, $"a doodle has no {MaskOutput}");
        }

        return true;
    }

    private static string? GlyphOption(MethodRequest request)
    {
        if (Array.Find([GlyphFields.Ink, GlyphFields.SourceInk], ink => request.Choice<Ink>(ink) != Ink.Auto) is { } option)
        {
            return option.Name;
        }

        return request.IsGiven(GlyphFields.Margin) ? GlyphFields.Margin.Name : null;
    }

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
