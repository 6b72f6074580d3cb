using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Glyphs;

/// <summary>Tells ink from ground by shape, where both reach the picture's edge.</summary>
internal static class Polarity
{
    /// <summary>Odds above this leave no doubt.</summary>
    public const double Certain = 6;

    private const int MostPixels = 250_000;

    /// <summary>The log odds that a mask has its ink the right way round.</summary>
    public static double Odds(Image mask, Compute compute)
    {
        mask = GlyphMask.Resize(mask, mask.Size.AtMost(MostPixels), compute) ?? mask;
        List<Region> ink = Region.Find(mask), ground = Region.Find(mask, ofInk: false);
        float inkDepth = Depth(ink, mask.Size, compute), groundDepth = Depth(ground, mask.Size, compute);
        return Likeness(mask, ofInk: true, ink, inkDepth, groundDepth) - Likeness(mask, ofInk: false, ground, groundDepth, inkDepth);
    }

    // A glyph is thin and in few pieces, and leaves the edge and corners to the ground, unless it is trimmed and touches all four
    // sides. The weights are those of a logistic regression on cropped letters, words and symbols, with more for
    // trimming, which is commoner than any other crop. The ground of a glyph that one edge cuts touches all four sides too, but is
    // far deeper than the glyph, as a trimmed letter is not against its gaps.
    private static double Likeness(Image mask, bool ofInk, List<Region> pieces, float depth, float otherDepth)
    {
        int right = mask.Width - 1, bottom = mask.Height - 1;
        bool[] sides =
        [
            pieces.Exists(piece => piece.Left <= 1), pieces.Exists(piece => piece.Right >= right),
            pieces.Exists(piece => piece.Top <= 1), pieces.Exists(piece => piece.Runs[^1].Y >= bottom - 1),
        ];
        int touched = sides.AsSpan().Count(true);
        bool isTrimmed = touched == sides.Length, isCut = touched == 1 && 2 * depth < otherDepth;
        double corners = Corner(0, 0) + Corner(right, 0) + Corner(0, bottom) + Corner(right, bottom), border = 0, area = 0;
        foreach (Region piece in pieces)
        {
            (border, area) = (border + piece.Border, area + piece.Area);
        }

        border /= 2.0 * (mask.Width + mask.Height);
        return (isTrimmed || isCut ? 5.5 : 0) - (2.5 * corners) - (6 * border) - (2 * Math.Log(pieces.Count))
            + (2.7 * Math.Log(area)) - (4.5 * Math.Log(depth));

        double Corner(int x, int y) => mask[x, y] >= GlyphMask.Half == ofInk ? 0.25 : 0;
    }

    /// <summary>The radius of the largest disc that fits into any piece.</summary>
    private static float Depth(List<Region> pieces, Size size, Compute compute)
    {
        var others = new Image(size.Width + 2, size.Height + 2, 1);
        Array.Fill(others.Pixels, byte.MaxValue);
        foreach (Region piece in pieces)
        {
            foreach (PixelRun run in piece.Runs)
            {
                new PixelRun(run.Y + 1, run.Left + 1, run.Right + 1).In(others).Clear();
            }
        }

        float depth = 0;
        foreach (float distance in DistanceTransform.Distances(others.Pixels, others.Size, compute).Values)
        {
            depth = FastMath.Max(depth, distance);
        }

        return depth;
    }
}
