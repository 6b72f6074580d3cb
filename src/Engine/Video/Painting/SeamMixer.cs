using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Video.Tracking;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Likewise.Engine.Video.Painting;

/// <summary>The paint that reaches a cell beside a seam, sorted into the pieces of the key that meet there.</summary>
internal unsafe struct SeamMixer
{
    public const int MostPieces = Most + OutlineTrials.Count;

    /// <summary>The 4x4 anchors around a cell, row by row.</summary>
    private const int Around = 16;

    /// <summary>Those anchors' places, then their former ones: one bit each in a piece.</summary>
    private const int Most = 2 * Around;

    /// <summary>How far a dab reaches, in lattice steps: just beyond the widest gap that drift can open.</summary>
    private const float Reach = 1.1f;

    /// <summary>Up to this match error every piece fits, and none need be compared with the frame.</summary>
    public const float FittingError = 50;

    /// <summary>Added to every fit, so that among pieces that all fit badly, chance does not pick pixel by pixel.</summary>
    private const float LeastFit = 0.015f;

    private const float Tiny = 1e-12f;

    private fixed float _offsetX[Most];
    private fixed float _offsetY[Most];
    private fixed float _share[Most];
    private fixed float _placeX[Around];
    private fixed float _placeY[Around];
    private fixed long _tints[Around];
    private fixed uint _pieces[Most];
    private int _pieceCount;
    private float _error;
    private bool _isTinted;

    /// <summary>Whether the cell fits so badly that its pieces are compared with the frame.</summary>
    public readonly bool IsGuided => _error > FittingError;

    /// <summary>Takes the dabs that reach a cell's pixels, which lie this far at most from their middle, in lattice steps.</summary>
    public void Collect(DabGrid dabs, int column, int row, float radius, bool tinted)
    {
        uint reaching = 0;
        for (int i = 0, top = row - 1; i < Around; i += EightPixels.Count, top += 2)
        {
            Floats placeX = TwoRows(dabs.DriftX, column, top) + Vector256.Create(-1f, 0, 1, 2, -1, 0, 1, 2);
            Floats placeY = TwoRows(dabs.DriftY, column, top)
                + Vector256.Create(0f, 0, 0, 0, 1, 1, 1, 1) + Vector256.Create<float>(top - row);
            Floats x = TwoRows(dabs.X, column, top), y = TwoRows(dabs.Y, column, top), fade = TwoRows(dabs.Fade, column, top);
            uint reaches = Reaching(placeX, placeY, new(0.25f), radius);
            reaching |= (reaches | ((reaches & Vector256.GreaterThan(fade, default).ExtractMostSignificantBits()) << Around)) << i;
            placeX.StoreUnsafe(ref _placeX[i]);
            placeY.StoreUnsafe(ref _placeY[i]);
            x.StoreUnsafe(ref _offsetX[i]);
            y.StoreUnsafe(ref _offsetY[i]);
            (Floats.One - fade).StoreUnsafe(ref _share[i]);
            (x + TwoRows(dabs.FormerX, column, top)).StoreUnsafe(ref _offsetX[Around + i]);
            (y + TwoRows(dabs.FormerY, column, top)).StoreUnsafe(ref _offsetY[Around + i]);
            fade.StoreUnsafe(ref _share[Around + i]);
        }

        _isTinted = tinted;
        if (tinted)
        {
            for (int i = 0; i < Around; i += 4)
            {
                Vector256.Create(dabs.Tints(row - 1 + (i / 4))[column..]).StoreUnsafe(ref _tints[i]);
            }
        }

        _error = dabs.LargestError(column, row);
        FindPieces(reaching);
    }

    /// <summary>Lists the pieces of a square for <see cref="PieceVote"/>, and returns how many there are.</summary>
    /// <param name="guide">Weighs the pieces.</param>
    /// <param name="left">The square's first pixel.</param>
    /// <param name="top">The same, down.</param>
    /// <param name="scale">Pixels to one of the footage.</param>
    /// <param name="pitch">Pixels from one sample to the next.</param>
    /// <param name="place">The square's first pixel in lattice steps from the cell's first anchor.</param>
    /// <param name="pieces">Has room for <see cref="MostPieces"/>.</param>
    public readonly int Mix(in SeamGuide guide, int left, int top, int scale, int pitch, Vector2 place, Piece* pieces)
    {
        int count = Weigh(left, top, scale, pitch, place, pieces);
        if (count == 1 && _error <= DabGrid.DoubtfulError)
        {
            pieces->Samples = uint.MaxValue;
            return 1;
        }

        if (IsGuided)
        {
            count = Guide(guide, left, top, scale, pitch, pieces, count);
        }
        else
        {
            for (int i = 1; i < count; i++)
            {
                pieces[i].Upper += pieces[i - 1].Upper;
                pieces[i].Lower += pieces[i - 1].Lower;
            }
        }

        return PieceVote.Share(pieces, count, pitch);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats TwoRows(FloatPlane plane, int column, int row)
    {
        EightPixels at = plane.At(column - 1, row);
        return Vector256.Create(Vector128.LoadUnsafe(ref at.First(0, 0)), Vector128.LoadUnsafe(ref at.First(0, 1)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> AddPairs(Floats values)
    {
        Floats sorted = Vector256.Shuffle(values, Vector256.Create(0, 2, 4, 6, 1, 3, 5, 7));
        return sorted.GetLower() + sorted.GetUpper();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Tent(Floats position, float center) =>
        FastMath.Max(Vector256.Create(Reach) - Vector256.Abs(position - Vector256.Create(center)), default);

    /// <summary>A bit for each of eight dabs that reaches a square.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Reaching(Floats x, Floats y, Vector2 middle, float radius) => Vector256.LessThan(
        FastMath.Max(Vector256.Abs(x - Vector256.Create(middle.X)), Vector256.Abs(y - Vector256.Create(middle.Y))),
        Vector256.Create(radius + Reach)).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly uint Reaching(int first, Vector2 middle, float radius) =>
        Reaching(Vector256.LoadUnsafe(in _placeX[first]), Vector256.LoadUnsafe(in _placeY[first]), middle, radius) << first;

    /// <summary>Lists the pieces that reach a square, with their weight at each sample and their place in each quarter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Weigh(int left, int top, int scale, int pitch, Vector2 place, Piece* pieces)
    {
        // A vector holds two rows of four samples, and u and v are their places in lattice steps.
        float perPixel = 1f / (AnchorField.Step * scale), last = (AnchorField.Step * scale) - 1;
        Floats u = Vector256.Create(place.X)
            + (FastMath.Min(Vector256.Create(0f, 1, 2, 3, 0, 1, 2, 3) * pitch, Vector256.Create(last)) * perPixel);
        Floats upperV = Vector256.Create(place.Y) + (Vector256.Create(0f, 0, 0, 0, 1, 1, 1, 1) * (pitch * perPixel));
        Floats lowerV = upperV + Vector256.Create(last > 1 ? 2 * pitch * perPixel : 0);
        float radius = FastMath.Min((KeySampler.Block * pitch) - 1, last) * 0.5f * perPixel;
        uint reaching = Reaching(0, place + new Vector2(radius), radius) | Reaching(EightPixels.Count, place + new Vector2(radius), radius);
        reaching |= reaching << Around;
        int count = 0;
        for (int piece = 0; piece < _pieceCount; piece++)
        {
            uint members = _pieces[piece] & reaching;
            if (members == 0)
            {
                continue;
            }

            Floats upper = default, lower = default, weight = default, sumX = default, sumY = default;
            pieces[count].Tint = _isTinted ? MeanTint(members, place + new Vector2(radius), radius) : 0;
            for (; members != 0; members &= members - 1)
            {
                int i = BitOperations.TrailingZeroCount(members), anchor = i & (Around - 1);

                // A dab's weight is a tent around its place. Adding each pair of rows, and later of columns, leaves the quarters.
                Floats across = Tent(u, _placeX[anchor]) * _share[i];
                Floats above = across * Tent(upperV, _placeY[anchor]), below = across * Tent(lowerV, _placeY[anchor]);
                Floats halves = Vector256.Create(above.GetLower() + above.GetUpper(), below.GetLower() + below.GetUpper())
                    + Vector256.Create(Tiny);
                upper += above;
                lower += below;
                weight += halves;
                sumX += halves * _offsetX[i];
                sumY += halves * _offsetY[i];
            }

            Vector128<float> toPixels = Vector128.Create<float>(scale) / AddPairs(weight);
            pieces[count].Upper = upper;
            pieces[count].Lower = lower;
            pieces[count].X = (AddPairs(sumX) * toPixels) + Vector128.Create<float>(left);
            pieces[count++].Y = (AddPairs(sumY) * toPixels) + Vector128.Create<float>(top);
        }

        return count;
    }

    /// <summary>Weighs the pieces by their fit, as running totals, and adds trials where none fits. Returns the new count.</summary>
    private readonly int Guide(in SeamGuide guide, int left, int top, int scale, int pitch, Piece* pieces, int count)
    {
        guide.ReadFrame(left, top, pitch, out FrameBlock block);

        // The guide sets in by degrees, or the cells that have it would show as squares.
        float slack = FastMath.Max(0, (DabGrid.DoubtfulError - _error) / (DabGrid.DoubtfulError - FittingError));
        Floats least = Vector256.Create(LeastFit + (slack * slack * slack));
        Floats upper = default, lower = default, reachUpper = Vector256.Create(Tiny), reachLower = reachUpper;
        for (Piece* piece = pieces; piece < pieces + count; piece++)
        {
            guide.Fit(piece->Corner, block, out Floats fitUpper, out Floats fitLower);
            reachUpper += piece->Upper;
            reachLower += piece->Lower;
            piece->Upper = upper += piece->Upper * (fitUpper + least);
            piece->Lower = lower += piece->Lower * (fitLower + least);
        }

        return _error > DabGrid.DoubtfulError
            ? OutlineTrials.Add(guide, block, upper / reachUpper, lower / reachLower, scale, pieces, count)
            : count;
    }

    /// <summary>A piece keeps its own tint right up to the seam, where interpolating across it would leave a rim.</summary>
    private readonly long MeanTint(uint members, Vector2 middle, float radius)
    {
        Vector128<float> sum = default;
        float total = Tiny;
        for (; members != 0; members &= members - 1)
        {
            int anchor = BitOperations.TrailingZeroCount(members) & (Around - 1);
            float weight = (radius + Reach - MathF.Abs(_placeX[anchor] - middle.X))
                * (radius + Reach - MathF.Abs(_placeY[anchor] - middle.Y));
            sum += Tint.Unpack(_tints[anchor]) * weight;
            total += weight;
        }

        return Tint.Pack(sum / total);
    }

    /// <summary>A piece is what a chain of dabs that cohere connects.</summary>
    [SkipLocalsInit]
    private void FindPieces(uint free)
    {
        // All neighbours are found first: a search that compared as it went would wait for each comparison.
        uint* neighbors = stackalloc uint[Most];
        bool anyFades = free >> Around != 0;
        for (uint left = free; left != 0; left &= left - 1)
        {
            int dab = BitOperations.TrailingZeroCount(left);
            Floats x = Vector256.Create(_offsetX[dab]), y = Vector256.Create(_offsetY[dab]);
            neighbors[dab] = Cohering(0, x, y) | Cohering(8, x, y) | (anyFades ? Cohering(16, x, y) | Cohering(24, x, y) : 0);
        }

        for (_pieceCount = 0; free != 0;)
        {
            uint before = free, open = free & (0 - free);
            for (free ^= open; open != 0 && free != 0;)
            {
                uint near = neighbors[BitOperations.TrailingZeroCount(open)];
                open = (open & (open - 1)) | (near & free);
                free &= ~near;
            }

            Debug.Assert(_pieceCount < Most);
            _pieces[_pieceCount++] = before ^ free;
        }
    }

    /// <summary>A bit for each of eight dabs that coheres with an offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly uint Cohering(int first, Floats x, Floats y)
    {
        x -= Vector256.LoadUnsafe(in _offsetX[first]);
        y -= Vector256.LoadUnsafe(in _offsetY[first]);
        return Vector256.LessThan((x * x) + (y * y), Vector256.Create(AnchorField.SeamAbove * AnchorField.SeamAbove))
            .ExtractMostSignificantBits() << first;
    }
}
