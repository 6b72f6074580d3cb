using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Flow;

namespace Likewise.Engine.Video;

/// <summary>Carries the last frame's matches along the flow, as the start for the next frame.</summary>
internal static class Advection
{
    private const int Step = AnchorField.Step;

    // Smoothing takes this share of a wrinkle in a frame, up to a length in pixels, from anchors with at least this slack.
    private const float SmoothingRate = 0.5f;
    private const float LongestSmoothing = 0.25f;
    private const float LeastSlack = 0.3f;

    /// <param name="last">The last frame's matches.</param>
    /// <param name="back">The flow from the next frame to the last.</param>
    /// <param name="forth">The flow from the last frame to the next.</param>
    /// <param name="next">Receives the matches.</param>
    /// <param name="frameNumber">Picks one of the scales at which wrinkles are smoothed in turn.</param>
    /// <param name="compute">The threads to use.</param>
    public static void Carry(AnchorField last, Motion back, Motion forth, AnchorField next, int frameNumber, Compute compute) =>
        compute.ForRows(8 * next.Columns, next.Rows, (first, end) =>
            CarryRows(last, back, forth, next, 2 << (frameNumber % 3), first, end));

    private static void CarryRows(AnchorField last, Motion back, Motion forth, AnchorField next, int span, int first, int end)
    {
        Vector2 limit = new(last.Size.Width, last.Size.Height), reach = new(Step / 2f);
        for (int row = first; row < end; row++)
        {
            for (int column = 0; column < next.Columns; column++)
            {
                Vector2 point = new(column * Step, row * Step), shift = back.At(point), before = point + shift;
                Vector2 inside = Vector2.ClampNative(before, -Vector2.One, limit);
                ref Anchor anchor = ref next.Anchors[(row * next.Columns) + column];
                Sample(last, inside, span, out anchor);
                anchor.Offset += shift;
                anchor.Drift = Vector2.ClampNative(anchor.Drift, -reach, reach);
                anchor.Fade = anchor.Fade > 1.5f * Anchor.FadeRate ? anchor.Fade - Anchor.FadeRate : 0;
                anchor.IsSteady = false;
                anchor.IsRevealed = inside != before || !forth.Undoes(point, shift);
            }
        }
    }

    /// <summary>The dab that lies nearest to a point, with its offset interpolated among those on its side of any seam.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Sample(AnchorField field, Vector2 point, int span, out Anchor nearest)
    {
        Vector2 cell = point * (1f / Step), corner = new(MathF.Floor(cell.X), MathF.Floor(cell.Y)), share = cell - corner;
        int column = FastMath.Truncate(corner.X), row = FastMath.Truncate(corner.Y);
        ref Anchor a = ref field[column, row], b = ref field[column + 1, row];
        ref Anchor c = ref field[column, row + 1], d = ref field[column + 1, row + 1];
        Vector2 toCorner = share * -Step;
        Vector2 toA = a.Drift + toCorner, toB = b.Drift + toCorner + new Vector2(Step, 0);
        Vector2 toC = c.Drift + toCorner + new Vector2(0, Step), toD = d.Drift + toCorner + new Vector2(Step, Step);

        // Positive floats sort as their bits do, and the last two bits say which corner it is. That saves four branches.
        int best = Vector128.Min(Vector128.Min(Rank(toA, 0), Rank(toB, 1)), Vector128.Min(Rank(toC, 2), Rank(toD, 3))).ToScalar();
        int right = best & 1, down = (best >> 1) & 1;
        nearest = field[column + right, row + down];
        nearest.Drift += toCorner + (new Vector2(right, down) * Step);

        Vector2 own = nearest.Offset;
        Vector2 upper = Apart(a.Offset, own) + ((Apart(b.Offset, own) - Apart(a.Offset, own)) * share.X);
        Vector2 lower = Apart(c.Offset, own) + ((Apart(d.Offset, own) - Apart(c.Offset, own)) * share.X);
        nearest.Offset += upper + ((lower - upper) * share.Y);
        if (nearest.Slack > LeastSlack)
        {
            (column, row) = (column + right, row + down);
            Vector2 wrinkle = Bend(field[column - span, row].Offset, own, field[column + span, row].Offset, span)
                + Bend(field[column, row - span].Offset, own, field[column, row + span].Offset, span);
            nearest.Offset += Vector2.ClampNative(
                wrinkle * (SmoothingRate * (nearest.Slack - LeastSlack)), new(-LongestSmoothing), new(LongestSmoothing));
        }
    }

    /// <summary>
    /// How far an offset lies off the line between two others, or nothing if a seam may lie between. Even stretching is no bend.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector2 Bend(Vector2 before, Vector2 own, Vector2 after, int span)
    {
        Vector2 bend = ((before + after) * 0.5f) - own;
        return FastMath.SquaredLength(bend) < span ? bend : default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Rank(Vector2 away, int corner) =>
        (Vector128.CreateScalarUnsafe(FastMath.SquaredLength(away)).AsInt32() & Vector128.Create(~3)) | Vector128.Create(corner);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector2 Apart(Vector2 offset, Vector2 own) => AnchorField.Cohere(offset, own) ? offset - own : default;
}
