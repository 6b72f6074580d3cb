using Likewise.Engine.Glyphs;
using Likewise.Media.Fonts;
using Likewise.Methods.Requests;

namespace Likewise.Methods.Glyphs;

internal sealed partial class TypedText
{
    public int PixelsPerEm => (int)_fontSize;

    /// <summary>The room between the ink's box and the edges of the picture.</summary>
    public Margins Room => _margins;

    /// <summary>Of the characters that <see cref="ReadEachCharacter"/> has accepted, in its order.</summary>
    public static FontMetrics Measure(MethodRequest request, CancellationToken cancellation)
    {
        using Typesetter typesetter = OpenFont(request);
        FontMetrics metrics = typesetter.Measure(Characters(request), cancellation);
        if (!request.IsGiven(LineHeight))
        {
            return metrics;
        }

        // A line cannot have a negative gap, so a tight one gives up height above and below alike.
        int line = (int)Math.Round(request.Get(LineHeight) * metrics.UnitsPerEm), own = metrics.Ascender + metrics.Descender;
        int lost = Math.Max(0, own - line), lostBelow = Math.Min(metrics.Descender, lost / 2);
        return metrics with
        {
            Ascender = metrics.Ascender - (lost - lostBelow),
            Descender = metrics.Descender - lostBelow,
            LineGap = Math.Clamp(line - own, 0, short.MaxValue),
        };
    }
}
