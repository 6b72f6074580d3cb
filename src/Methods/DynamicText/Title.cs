using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;

namespace Likewise.Methods.DynamicText;

/// <summary>The target as the result shows it.</summary>
/// <param name="Field">The field to blame for its size.</param>
/// <param name="Size">Its size with its room.</param>
/// <param name="Scale">How much the effect is magnified for it.</param>
/// <param name="Picture">A glyph's mask or a doodle, of that size.</param>
internal sealed record Title(string Field, Size Size, double Scale, Lazy<Image> Picture)
{
    /// <summary>The room that the effect needs around a glyph's ink, if there is a background to place it on.</summary>
    public Margins EffectRoom { get; init; }

    /// <summary>Whether it is a layout of the whole background, and so is not placed.</summary>
    public bool FillsFrame { get; init; }

    public double? MatchedFontSize { get; init; }
}
