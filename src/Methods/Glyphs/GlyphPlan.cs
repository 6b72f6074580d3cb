using Likewise.Methods.Planning;

namespace Likewise.Methods.Glyphs;

/// <summary>
/// The plan of a method that draws a glyph. Typed text and an SVG get their size from the example's strokes, which no header shows, so
/// the check measures them and revises the estimate.
/// </summary>
/// <param name="Estimate">For the target as far as it is known.</param>
/// <param name="CheckedPixels">The largest target that the check's own estimate allows it to draw. A larger one waits for the run.</param>
internal sealed record GlyphPlan(Estimate Estimate, long CheckedPixels) : JobPlan(Estimate)
{
    /// <summary>The font size at which typed text has the example's strokes, once the check has measured it.</summary>
    public double? MatchedFontSize { get; init; }
}
