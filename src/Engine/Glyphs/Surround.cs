using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Glyphs;

/// <summary>
/// Finds what lies around a sheet of writing, such as a frame or a table, and is no ink though it differs from the sheet.
/// </summary>
internal static class Surround
{
    /// <summary>A surround that takes no more of the picture is a frame.</summary>
    public const double FrameShare = 0.15;

    /// <summary>Erases it from the mask, and returns its share of the picture: 0 if there is none.</summary>
    /// <param name="mask">Everything that differs from the sheet.</param>
    /// <param name="isSheet">Whether the ground is known to be a sheet, of any convex shape.</param>
    public static double Remove(Image mask, bool isSheet)
    {
        List<Region> ink = Region.Find(mask), outer = ink.FindAll(region => region.Border > 0);

        // The ground of an ordinary glyph, seen from one of its letters, ends here.
        bool mayBeSheet = isSheet || ink.Exists(region => region.Border == 0 && IsStrokes(region))
            || outer.TrueForAll(region => region.Area <= FrameShare * mask.Size.Area);
        if (outer.Count == 0 || outer.Count == ink.Count || !mayBeSheet)
        {
            return 0;
        }

        List<Region> ground = Region.Find(mask, ofInk: false);
        Region sheet = ground[0];
        GridPoint[] corners = Hull(sheet);
        Image inside = Fill(corners, mask.Size);
        bool IsInside(Region region) => region.MeanOf(inside) >= GlyphMask.Half;
        List<Region> around = outer.FindAll(region => region.MeanOf(inside) < 0.3 * byte.MaxValue || IsSliver(region));
        List<Region> writing = ink.FindAll(region => region.Border == 0 && IsInside(region));
        double share = (double)around.Sum(region => region.Area) / mask.Size.Area;
        double borderShare = around.Sum(region => region.Border) / (2.0 * (mask.Width + mask.Height));

        // A tightly cropped word also has letters on its edge, but not only beside the sheet.
        bool isAround = borderShare > 0.1 && writing.Count > 0
            && (borderShare > 0.6 || outer.Except(around).Sum(region => region.Area) < 0.05 * writing.Sum(region => region.Area));
        double whole = Area(corners), covered = writing.Concat(ground.Where(IsInside)).Sum(region => region.Area);
        bool hasShape = covered > 0.93 * whole && (isSheet || sheet.Border > 0 || QuadrangleArea(corners) > 0.8 * whole);
        bool isFrame = share <= FrameShare && borderShare > 0.9;
        if (!isAround || !hasShape || !(isSheet || isFrame || IsWrittenOn(sheet, whole, writing)))
        {
            return 0;
        }

        // The soft edge goes too, and whatever lies apart on the table.
        var erased = new Image(mask.Width, mask.Height, 1);
        foreach (Region region in around.Concat(ink.Where(region => region.Border == 0).Except(writing)))
        {
            region.Fill(erased, byte.MaxValue);
        }

        byte[] near = Morphology.Dilate(erased, 2).Pixels;
        for (int i = 0; i < near.Length; i++)
        {
            bool isErased = erased.Pixels[i] != 0 || (mask.Pixels[i] < GlyphMask.Half && (near[i] != 0 || inside.Pixels[i] == 0));
            if (isErased)
            {
                mask.Pixels[i] = byte.MinValue;
            }
        }

        return share;
    }

    private static bool IsStrokes(Region region) => region.Perimeter * region.Perimeter > 30 * region.Area;

    private static bool IsSliver(Region region) => region.Area <= 2 * region.Border;

    // A heavy letter is nearly a sheet too, but its counters are large and plump where writing is sparse and thin.
    private static bool IsWrittenOn(Region sheet, double whole, List<Region> writing)
    {
        double thickness = 2.0 * writing.Sum(region => region.Area) / writing.Sum(region => region.Perimeter);
        return sheet.Area > 0.65 * whole && sheet.Thickness > 1.5 * thickness && writing.Exists(IsStrokes);
    }

    /// <summary>The corners of the convex hull, down the left and up the right (Andrew 1979).</summary>
    private static GridPoint[] Hull(Region region)
    {
        List<GridPoint> left = [], right = [];
        for (int first = 0, last = 0; first < region.Runs.Count; first = ++last)
        {
            int y = region.Runs[first].Y;
            while (last + 1 < region.Runs.Count && region.Runs[last + 1].Y == y)
            {
                last++;
            }

            for (int edge = y; edge <= y + 1; edge++)
            {
                Extend(left, new(region.Runs[first].Left, edge), -1);
                Extend(right, new(region.Runs[last].Right, edge), 1);
            }
        }

        right.Reverse();
        return [.. left, .. right];

        static void Extend(List<GridPoint> chain, GridPoint next, int outwards)
        {
            if (chain is [.., var level] && level.Y == next.Y)
            {
                next.X = outwards * Math.Max(outwards * next.X, outwards * level.X);
                chain.RemoveAt(chain.Count - 1);
            }

            while (chain is [.., var before, var middle] && outwards * Cross(before, middle, next) <= 0)
            {
                chain.RemoveAt(chain.Count - 1);
            }

            chain.Add(next);
        }
    }

    private static Image Fill(GridPoint[] hull, Size size)
    {
        var inside = new Image(size.Width, size.Height, 1);
        for (int i = 1; i < hull.Length; i++)
        {
            // The left side sets each row from there on, and the right side clears it again.
            GridPoint from = hull[i - 1], to = hull[i];
            for (int y = Math.Min(from.Y, to.Y); y < Math.Max(from.Y, to.Y); y++)
            {
                int x = (int)Math.Round(from.X + ((to.X - from.X) * (y + 0.5 - from.Y) / (to.Y - from.Y)));
                inside.Row(y)[x..].Fill(to.Y > from.Y ? byte.MaxValue : byte.MinValue);
            }
        }

        return inside;
    }

    /// <summary>Of the quadrangle through the outermost corners, along the axes or along the diagonals.</summary>
    private static double QuadrangleArea(GridPoint[] hull)
    {
        return Math.Max(
            Area([Outermost(-1, 0), Outermost(0, 1), Outermost(1, 0), Outermost(0, -1)]),
            Area([Outermost(-1, -1), Outermost(-1, 1), Outermost(1, 1), Outermost(1, -1)]));

        GridPoint Outermost(int x, int y) => hull.MaxBy(corner => (x * corner.X) + (y * corner.Y));
    }

    private static double Area(GridPoint[] polygon) =>
        Math.Abs(Enumerable.Range(1, polygon.Length - 2).Sum(i => Cross(polygon[0], polygon[i], polygon[i + 1]))) / 2.0;

    private static long Cross(GridPoint origin, GridPoint first, GridPoint second) =>
        ((long)(first.X - origin.X) * (second.Y - origin.Y)) - ((long)(first.Y - origin.Y) * (second.X - origin.X));
}
