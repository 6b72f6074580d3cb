using Likewise.Engine.Glyphs;
using Likewise.Engine.Glyphs.Faces;
using Likewise.Engine.Pixels;
using Likewise.Engine.Text;
using Likewise.Engine.Threads;

namespace Likewise.Engine.DynamicText;

/// <summary>Finds or fits an animation's plain glyph as a still's is, with each pixel's swing over time as a fourth colour.</summary>
public static class DerivedMask
{
    /// <summary>Null when nothing stands out.</summary>
    public static FoundFace? Of(Animation animation, Compute compute) => FaceFinder.Find(Summary(animation), compute);

    /// <summary>A source on the edges of the glyph that its animation shows. A doodle stays as it is.</summary>
    internal static Figure Fit(Figure source, Animation animation, Compute compute)
    {
        if (source.Mask is not { } given)
        {
            return source;
        }

        // Ink that moves may swell beyond its glyph, so an edge that runs beside the outline is no sign of a thin tracing.
        bool maySwell = animation.CountInk(given, Animation.Noise) is var (ink, calm) && calm <= 0.8 * ink;
        Image mask = EdgeFit.Correct(given, new GlyphOutline(given, compute).SignedDistance, Summary(animation), maySwell, compute);
        return mask == given ? source : Figure.OfGlyph(mask, compute);
    }

    private static Image Summary(Animation animation)
    {
        Image summary = ColorMath.OverUnlikeColor(animation.Mean).Clone();
        for (int i = 0; i < summary.Size.Area; i++)
        {
            summary.Pixels[(Image.Rgba * i) + 3] = (byte)animation.Swing(i);
        }

        return summary;
    }
}
