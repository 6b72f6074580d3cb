using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Flow;
using Likewise.Engine.Imaging;
using Floats = System.Runtime.Intrinsics.Vector256<float>;
using Words = System.Runtime.Intrinsics.Vector256<short>;

namespace Likewise.Engine.Video;

/// <summary>The paint that reaches a cell beside a seam, sorted into the pieces of the key that meet there.</summary>
internal unsafe struct SeamMixer
{
    /// <summary>The 4x4 anchors around a cell, and their former places: one bit each in a piece.</summary>
    private const int Most = 32;

    /// <summary>How far a dab reaches, in lattice steps: just beyond the widest gap that drift can open.</summary>
    private const float Reach = 1.1f;

    /// <summary>How far, in pixels, a quarter of a block may be from its place when the block is read whole.</summary>
    private const float RigidBelow = 0.35f;

    private const float Tiny = 1e-12f;

    private fixed float _offsetX[Most];
    private fixed float _offsetY[Most];
    private fixed float _placeX[Most];
    private fixed float _placeY[Most];
    private fixed float _share[Most];
    private fixed uint _pieces[Most];
    private int _pieceCount;

    /// <summary>Takes the dabs that reach a cell's pixels, which lie this far at most from their middle, in lattice steps.</summary>
    public void Collect(AnchorField field, int column, int row, float radius)
    {
        Vector2 middle = new(0.25f), limit = new(radius + Reach);
        int count = 0;
        for (int j = -1; j <= 2; j++)
        {
            ref Anchor line = ref field[0, row + j];
            for (int i = -1; i <= 2; i++)
            {
                ref Anchor anchor = ref Unsafe.Add(ref line, FastMath.Clamp(column + i, field.Columns - 1));
                Vector2 place = new Vector2(i, j) + (anchor.Drift * (1f / AnchorField.Step));
                int reaches = Unsafe.BitCast<bool, byte>(Vector2.LessThanAll(Vector2.Abs(place - middle), limit));
                Set(count, place, anchor.Offset, 1 - anchor.Fade);
                count += reaches;
                if (anchor.Fade > 0)
                {
                    Set(count, place, anchor.Offset + anchor.Former, anchor.Fade);
                    count += reaches;
                }
            }
        }

        FindPieces(count);
    }

    /// <summary>Mixes a block's rows from the pieces.</summary>
    /// <param name="sampler">The key.</param>
    /// <param name="corner">The block's first pixel.</param>
    /// <param name="scale">Pixels to one of the footage.</param>
    /// <param name="place">The block's first pixel in lattice steps from the cell's first anchor.</param>
    /// <param name="rows">Receives <see cref="KeySampler.Block"/> rows.</param>
    [SkipLocalsInit]
    public readonly void Mix(KeySampler sampler, Vector2 corner, int scale, Vector2 place, Words* rows)
    {
        Piece* pieces = stackalloc Piece[Most];
        Weigh(scale, place, pieces);
        if (_pieceCount == 1)
        {
            Read(sampler, corner, pieces, rows);
        }
        else
        {
            Blend(sampler, corner, pieces, rows);
        }
    }

    /// <summary>Gives each piece its weight at each pixel of a block, and its mean offset in each quarter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Weigh(int scale, Vector2 place, Piece* pieces)
    {
        // A vector holds two rows of four pixels, and u and v are their places in lattice steps.
        float perPixel = 1f / (AnchorField.Step * scale), last = (AnchorField.Step * scale) - 1;
        Floats down = Vector256.Create(0f, 0, 0, 0, 1, 1, 1, 1), upper = default, lower = default;
        Floats u = Vector256.Create(place.X)
            + (Vector256.MinNative(Vector256.Create(0f, 1, 2, 3, 0, 1, 2, 3), Vector256.Create(last)) * perPixel);
        Floats upperV = Vector256.Create(place.Y) + (down * perPixel), lowerV = upperV + Vector256.Create(last > 1 ? 2 * perPixel : 0);
        for (int piece = 0; piece < _pieceCount; piece++)
        {
            Floats weight = default, sumX = default, sumY = default;
            for (uint members = _pieces[piece]; members != 0; members &= members - 1)
            {
                int i = BitOperations.TrailingZeroCount(members);

                // A dab's weight is a tent around its place. Adding each pair of rows, and later of columns, leaves the quarters.
                Floats across = Tent(u, _placeX[i]) * _share[i];
                Floats above = across * Tent(upperV, _placeY[i]), below = across * Tent(lowerV, _placeY[i]);
                Floats halves = Vector256.Create(above.GetLower() + above.GetUpper(), below.GetLower() + below.GetUpper())
                    + Vector256.Create(Tiny);
                upper += above;
                lower += below;
                weight += halves;
                sumX += halves * _offsetX[i];
                sumY += halves * _offsetY[i];
            }

            Floats toPixels = Vector256.Create<float>(scale) / AddPairs(weight);
            pieces[piece].Upper = upper;
            pieces[piece].Lower = lower;
            pieces[piece].X = AddPairs(sumX) * toPixels;
            pieces[piece].Y = AddPairs(sumY) * toPixels;
        }
    }

    /// <summary>Reads every piece that has any weight in the block, and sums them by their weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Blend(KeySampler sampler, Vector2 corner, Piece* pieces, Words* rows)
    {
        Floats upper = pieces[_pieceCount - 1].Upper, lower = pieces[_pieceCount - 1].Lower;

        // Rounding the running totals gives whole weights that add up exactly.
        Floats unit = Vector256.Create<float>(KeySampler.Unit), upperScale = unit / (upper + Vector256.Create(Tiny));
        Floats lowerScale = unit / (lower + Vector256.Create(Tiny));
        Vector256<int> upperSoFar = default, lowerSoFar = default;
        Vector256<int> left = Vector256.Create(0, 0, 1, 1, 2, 2, 3, 3), right = left + Vector256.Create(4);
        Words first = Vector256.Create<short>(KeySampler.Unit / 2), second = first, third = first, fourth = first;
        for (int piece = 0; piece < _pieceCount; piece++)
        {
            Vector256<int> above = Round(pieces[piece].Upper * upperScale) - upperSoFar;
            Vector256<int> below = Round(pieces[piece].Lower * lowerScale) - lowerSoFar;
            upperSoFar += above;
            lowerSoFar += below;
            if ((above | below) != default)
            {
                Read(sampler, corner, pieces + piece, rows);

                // Each pixel's weight is spread over its four 16-bit channels.
                above |= above << 16;
                below |= below << 16;
                first += rows[0] * Vector256.ShuffleNative(above, left).AsInt16();
                second += rows[1] * Vector256.ShuffleNative(above, right).AsInt16();
                third += rows[2] * Vector256.ShuffleNative(below, left).AsInt16();
                fourth += rows[3] * Vector256.ShuffleNative(below, right).AsInt16();
            }
        }

        rows[0] = first >> KeySampler.UnitBits;
        rows[1] = second >> KeySampler.UnitBits;
        rows[2] = third >> KeySampler.UnitBits;
        rows[3] = fourth >> KeySampler.UnitBits;
    }

    /// <summary>Reads a piece as one rigid block, or quarter by quarter if it is stretched enough for that to show.</summary>
    [SkipLocalsInit]
    private static void Read(KeySampler sampler, Vector2 corner, Piece* piece, Words* rows)
    {
        Vector2 mean = new Vector2(EightPixels.Sum(piece->X), EightPixels.Sum(piece->Y)) * (1f / EightPixels.Count);
        Floats apart = Vector256.Abs(piece->X - Vector256.Create(mean.X)) + Vector256.Abs(piece->Y - Vector256.Create(mean.Y));
        if (Vector256.LessThanAll(apart, Vector256.Create(RigidBelow)))
        {
            sampler.Read(corner + mean, KeySampler.Block, rows);
            return;
        }

        Words* right = stackalloc Words[2];
        for (int top = 0; top < KeySampler.Block; top += 2)
        {
            float* x = (float*)&piece->X + (2 * top), y = (float*)&piece->Y + (2 * top);
            sampler.Read(corner + new Vector2(x[0], top + y[0]), 2, rows + top);
            sampler.Read(corner + new Vector2(x[2] + 2, top + y[2]), 2, right);
            rows[top] = rows[top].WithUpper(right[0].GetLower());
            rows[top + 1] = rows[top + 1].WithUpper(right[1].GetLower());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats AddPairs(Floats values) => values + Vector256.Shuffle(values, Vector256.Create(1, 0, 3, 2, 5, 4, 7, 6));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Tent(Floats position, float centre) =>
        Vector256.MaxNative(Vector256.Create(Reach) - Vector256.Abs(position - Vector256.Create(centre)), default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Round(Floats values) => FastMath.Truncate(values + Vector256.Create(0.5f));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(int i, Vector2 place, Vector2 offset, float share)
    {
        Debug.Assert(i < Most);
        (_placeX[i], _placeY[i], _offsetX[i], _offsetY[i], _share[i]) = (place.X, place.Y, offset.X, offset.Y, share);
    }

    /// <summary>A piece is what a chain of dabs that cohere connects.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FindPieces(int count)
    {
        _pieceCount = 0;
        for (uint free = (uint)((1UL << count) - 1); free != 0;)
        {
            uint before = free, open = free & (0 - free);
            for (free ^= open; open != 0 && free != 0;)
            {
                int dab = BitOperations.TrailingZeroCount(open);
                uint near = 0;
                for (int i = 0; i < count; i += EightPixels.Count)
                {
                    Floats x = Vector256.LoadUnsafe(ref _offsetX[i]) - Vector256.Create(_offsetX[dab]);
                    Floats y = Vector256.LoadUnsafe(ref _offsetY[i]) - Vector256.Create(_offsetY[dab]);
                    near |= Vector256.LessThan(
                        (x * x) + (y * y),
                            Vector256.Create(AnchorField.SeamAbove * AnchorField.SeamAbove)).ExtractMostSignificantBits() << i;
                }

                open = (open & (open - 1)) | (near & free);
                free &= ~near;
            }

            _pieces[_pieceCount++] = before ^ free;
        }
    }

    private struct Piece
    {
        // The weights of this piece and those before it, in a block's upper and lower half.
        public Floats Upper;
        public Floats Lower;

        // Its offset in each quarter of the block, twice.
        public Floats X;
        public Floats Y;
    }
}
