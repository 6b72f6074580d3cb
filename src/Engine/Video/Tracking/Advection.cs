using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Flow;
using Likewise.Engine.Threads;
using Pairs = System.Runtime.Intrinsics.Vector256<float>;

namespace Likewise.Engine.Video.Tracking;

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
    /// <param name="keepsRevealed">Whether what the last frame revealed is still to be searched for.</param>
    /// <param name="compute">The threads to use.</param>
    public static void Carry(
        AnchorField last, Motion back, Motion forth, AnchorField next, int frameNumber, bool keepsRevealed, Compute compute) =>
        compute.ForRows(8 * next.Columns, next.Rows, (first, end) =>
        {
            // Three short loops over a row let the processor work on several anchors at once, where one long loop would not.
            var shifts = new Vector2[next.Columns];
            for (int row = first; row < end; row++)
            {
                Follow(back, row, shifts);
                CarryRow(last, shifts, next.Row(row), row, 2 << (frameNumber % 3));
                FindRevealed(forth, shifts, next, row, keepsRevealed);
            }
        });

    private static void Follow(Motion back, int row, Span<Vector2> shifts)
    {
        Vector2 point = new(0, row * Step);
        for (int column = 0; column < shifts.Length; column++, point += new Vector2(Step, 0))
        {
            shifts[column] = back.At(point);
        }
    }

    private static void FindRevealed(Motion forth, ReadOnlySpan<Vector2> shifts, AnchorField field, int row, bool keeps)
    {
        Span<Anchor> anchors = field.Row(row);
        Vector2 point = new(0, row * Step), limit = new(field.Size.Width, field.Size.Height);
        for (int column = 0; column < shifts.Length; column++, point += new Vector2(Step, 0))
        {
            Vector2 shift = shifts[column], before = point + shift;
            anchors[column].IsRevealed = (keeps & anchors[column].IsRevealed)
                | (FastMath.Clamp(before, -Vector2.One, limit) != before) | !forth.Undoes(point, shift);
        }
    }

    /// <summary>
    /// Each anchor becomes the dab that lies nearest to where it came from, with its offset interpolated among those on its side of any
    /// seam. A vector holds an x and a y for each of four anchors.
    /// </summary>
    private static void CarryRow(AnchorField last, ReadOnlySpan<Vector2> shifts, Span<Anchor> anchors, int row, int span)
    {
        Pairs corners = Vector256.Create(0f, 0, 1, 0, 0, 1, 1, 1), limit = Spread(new(last.Size.Width, last.Size.Height));
        Vector256<int> around = Vector256.Create(-span, 0, 0, -span, span, 0, 0, span), numbers = Vector256.Create(0, 0, 1, 1, 2, 2, 3, 3);
        Vector256<int> lastCell = FastMath.Truncate(Spread(new(last.Columns - 1, last.Rows - 1)));
        Vector256<int> strides = FastMath.Truncate(Spread(new(1, last.Columns)));
        Vector2 point = new(0, row * Step), reach = new(Step / 2f);
        ref Anchor origin = ref MemoryMarshal.GetArrayDataReference(last.Anchors);
        for (int column = 0; column < anchors.Length; column++, point += new Vector2(Step, 0))
        {
            Vector2 shift = shifts[column];
            Pairs place = FastMath.Clamp(Spread(point + shift), -Pairs.One, limit) * (1f / Step);
            Pairs cells = Vector256.Floor(place) + corners, toCells = cells - place;
            Vector256<int> indices = Indices(FastMath.Truncate(cells), lastCell, strides);
            Debug.Assert(Vector256.LessThanAll(indices.AsUInt32(), Vector256.Create((uint)last.Anchors.Length)));
            ref Anchor a = ref Unsafe.Add(ref origin, indices[0]), b = ref Unsafe.Add(ref origin, indices[2]);
            ref Anchor c = ref Unsafe.Add(ref origin, indices[4]), d = ref Unsafe.Add(ref origin, indices[6]);
            Pairs offsets = Join(a.Offset, b.Offset, c.Offset, d.Offset);
            Pairs toDabs = Join(a.Drift, b.Drift, c.Drift, d.Drift) + (toCells * Step);

            // Positive floats sort as their bits do, and the last two bits say which corner it is.
            Vector256<int> ranks = (SquaredLengths(toDabs).AsInt32() & Vector256.Create(~3)) | numbers;
            ranks = Vector256.Min(ranks, Vector256.Shuffle(ranks, Vector256.Create(2, 3, 0, 1, 6, 7, 4, 5)));
            ranks = Vector256.Min(ranks, Vector256.Shuffle(ranks, Vector256.Create(4, 5, 6, 7, 0, 1, 2, 3)));
            Vector256<int> pick = ((ranks & Vector256.Create(3)) << 1) + Vector256.Create(0, 1, 0, 1, 0, 1, 0, 1);
            ref Anchor nearest = ref Unsafe.Add(ref origin, FastMath.Shuffle(indices, pick).ToScalar());
            Pairs own = FastMath.Shuffle(offsets, pick), apart = offsets - own, nearness = Pairs.One - Vector256.Abs(toCells);
            apart &= Vector256.LessThan(SquaredLengths(apart), Vector256.Create(AnchorField.SeamAbove * AnchorField.SeamAbove));
            apart *= nearness * Swapped(nearness);
            Vector2 offset = own.GetLower().AsVector2() + SumOfPairs(apart.GetLower() + apart.GetUpper()) + shift;
            if (nearest.Slack > LeastSlack)
            {
                // A wrinkle is how far the offset lies off the line between two others, unless a seam may lie between.
                indices = Indices(FastMath.Truncate(FastMath.Shuffle(cells, pick)) + around, lastCell, strides);
                Pairs others = Join(
                    Unsafe.Add(ref origin, indices[0]).Offset, Unsafe.Add(ref origin, indices[2]).Offset,
                    Unsafe.Add(ref origin, indices[4]).Offset, Unsafe.Add(ref origin, indices[6]).Offset);
                Pairs bends = ((others + Vector256.Create(others.GetUpper(), others.GetLower())) * 0.5f) - own;
                bends &= Vector256.LessThan(SquaredLengths(bends), Vector256.Create<float>(span));
                Vector2 smoothing = SumOfPairs(bends.GetLower()) * (SmoothingRate * (nearest.Slack - LeastSlack));
                offset += FastMath.Clamp(smoothing, new(-LongestSmoothing), new(LongestSmoothing));
            }

            float fade = nearest.NextFade;
            ref Anchor anchor = ref anchors[column];
            anchor = nearest;
            anchor.Offset = offset;
            anchor.Drift = FastMath.Clamp(FastMath.Shuffle(toDabs, pick).GetLower().AsVector2(), -reach, reach);
            anchor.Shift = shift;
            anchor.Fade = fade;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pairs Spread(Vector2 pair) =>
        Vector256.Shuffle(pair.AsVector128Unsafe().ToVector256Unsafe().AsDouble(), Vector256<long>.Zero).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pairs Join(in Vector2 a, in Vector2 b, in Vector2 c, in Vector2 d) =>
        Vector256.Create(Bits(a), Bits(b), Bits(c), Bits(d)).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Bits(in Vector2 pair) => Unsafe.As<Vector2, double>(ref Unsafe.AsRef(in pair));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pairs Swapped(Pairs pairs) => Vector256.Shuffle(pairs, Vector256.Create(1, 0, 3, 2, 5, 4, 7, 6));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pairs SquaredLengths(Pairs pairs) => (pairs * pairs) + Swapped(pairs * pairs);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector2 SumOfPairs(Vector128<float> two) => (two + Vector128.Shuffle(two, Vector128.Create(2, 3, 0, 1))).AsVector2();

    /// <summary>The index of each cell, or of the nearest one on the lattice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Indices(Vector256<int> cells, Vector256<int> lastCell, Vector256<int> strides)
    {
        Vector256<int> parts = Vector256.Clamp(cells, default, lastCell) * strides;
        return parts + Swapped(parts.AsSingle()).AsInt32();
    }
}
