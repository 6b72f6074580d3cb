using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Video.Tracking;
using Floats = System.Runtime.Intrinsics.Vector256<float>;
using Words = System.Runtime.Intrinsics.Vector256<short>;

namespace Likewise.Engine.Video.Painting;

/// <summary>
/// Sums the pieces that meet in a square, by their weights at 4x4 samples. Those are the pixels of one block, or every second pixel of
/// four blocks, with the rest interpolated.
/// </summary>
internal static unsafe class PieceVote
{
    private const int Block = KeySampler.Block;

    /// <summary>Turns running totals into whole weights that add up exactly. Returns how many pieces have any, and stay.</summary>
    public static int Share(Piece* pieces, int count, int pitch)
    {
        Debug.Assert(count is > 0 and <= SeamMixer.MostPieces);
        Floats unit = Vector256.Create<float>(pitch == 1 ? StrokeFilter.Unit : StrokeFilter.Unit / 4), least = Vector256.Create(1e-24f);
        Floats upperScale = unit / (pieces[count - 1].Upper + least), lowerScale = unit / (pieces[count - 1].Lower + least);
        Vector256<int> upperSoFar = default, lowerSoFar = default;
        int kept = 0;
        for (Piece* piece = pieces; piece < pieces + count; piece++)
        {
            Vector256<int> above = Round(piece->Upper * upperScale) - upperSoFar, below = Round(piece->Lower * lowerScale) - lowerSoFar;
            upperSoFar += above;
            lowerSoFar += below;

            // Each weight fills both halves of its word, and so two of a pixel's 16-bit channels.
            Piece* next = pieces + kept;
            next->Upper = (above | (above << 16)).AsSingle();
            next->Lower = (below | (below << 16)).AsSingle();
            next->X = piece->X;
            next->Y = piece->Y;
            next->Tint = piece->Tint;
            next->Samples = (-above).ExtractMostSignificantBits() | ((-below).ExtractMostSignificantBits() << 8);
            kept += Unsafe.BitCast<bool, byte>(next->Samples != 0);
        }

        return kept;
    }

    /// <summary>Reads the one block of a square whose samples are its pixels.</summary>
    public static void Read(in Coat coat, Piece* pieces, int count, Words* rows)
    {
        Vector256<int> left = Vector256.Create(0, 0, 1, 1, 2, 2, 3, 3), right = left + Vector256.Create(4);
        var sums = new Sums();
        for (Piece* piece = pieces; piece < pieces + count; piece++)
        {
            ReadPiece(coat, piece->X, piece->Y, piece->Tint, rows);
            if (count == 1)
            {
                return;
            }

            sums.Add(rows, Pick(piece->Upper, left), Pick(piece->Upper, right), Pick(piece->Lower, left), Pick(piece->Lower, right));
        }

        sums.Store(rows);
    }

    /// <summary>Reads one of the four blocks of a square that has a sample on every second pixel.</summary>
    public static void Read(in Coat coat, Piece* pieces, int count, int column, int row, Words* rows)
    {
        // The samples before and after each pixel. The square's last pixel repeats the last sample.
        Vector256<int> before = Vector256.Create(0, 0, 0, 0, 1, 1, 1, 1) + Vector256.Create(2 * column), nextRow = Vector256.Create(4);
        Vector256<int> after = Vector256.Min(Vector256.Create(0, 0, 1, 1, 1, 1, 2, 2) + Vector256.Create(2 * column), Vector256.Create(3));
        Vector256<int> lastRow = Vector256.Create(4 * row);
        uint samples = (((0x777u << (2 * column)) & (column == 0 ? 0xFFFFu : 0xCCCC)) << (8 * row)) & 0xFFFF;

        // The middles of the block's quarters, between those of the square's.
        Vector128<float> u = Vector128.Create(-0.125f, 0.375f, -0.125f, 0.375f) + Vector128.Create<float>(column);
        Vector128<float> v = Vector128.Create(-0.125f, -0.125f, 0.375f, 0.375f) + Vector128.Create<float>(row);
        var sums = new Sums();
        for (Piece* piece = pieces; piece < pieces + count; piece++)
        {
            if ((piece->Samples & samples) == 0)
            {
                continue;
            }

            ReadPiece(
                coat, DabGrid.Bilinear(piece->X, u, v) + Vector128.Create<float>(Block * column),
                DabGrid.Bilinear(piece->Y, u, v) + Vector128.Create<float>(Block * row), piece->Tint, rows);
            if (count == 1)
            {
                return;
            }

            Floats own = (&piece->Upper)[row];
            Words first = Pick(own, before) + Pick(own, after), second = Pick(own, before + nextRow) + Pick(own, after + nextRow);
            Words third = Pick(piece->Lower, before + lastRow) + Pick(piece->Lower, after + lastRow);
            sums.Add(rows, first + first, first + second, second + second, second + third);
        }

        sums.Store(rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Round(Floats values) => FastMath.Truncate(values + Vector256.Create(0.5f));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Words Pick(Floats weights, Vector256<int> samples) => FastMath.Shuffle(weights.AsInt32(), samples).AsInt16();

    /// <summary>Reads one rigid block, or quarter by quarter if the piece is stretched enough for that to show.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ReadPiece(in Coat coat, Vector128<float> x, Vector128<float> y, long tint, Words* rows)
    {
        const float RigidBelow = 0.6f;
        if (KeySampler.Spread(x, y) < RigidBelow)
        {
            coat.Sampler.ReadBlock((x[0] + x[3]) * 0.5f, (y[0] + y[3]) * 0.5f, rows);
        }
        else
        {
            coat.Sampler.ReadQuarters(x + Vector128.Create(0f, 2, 0, 2), y + Vector128.Create(0f, 0, 2, 2), rows);
        }

        if (tint != 0 && coat.IsTinted)
        {
            for (int row = 0; row < Block; row++)
            {
                rows[row] = Tint.Add(rows[row], Vector256.Create(tint).AsInt16());
            }
        }
    }

    private struct Sums
    {
        private Words _first, _second, _third, _fourth;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Words* rows, Words first, Words second, Words third, Words fourth)
        {
            _first += rows[0] * first;
            _second += rows[1] * second;
            _third += rows[2] * third;
            _fourth += rows[3] * fourth;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(Words* rows)
        {
            Words half = Vector256.Create<short>(StrokeFilter.Unit / 2);
            rows[0] = (_first + half) >> StrokeFilter.UnitBits;
            rows[1] = (_second + half) >> StrokeFilter.UnitBits;
            rows[2] = (_third + half) >> StrokeFilter.UnitBits;
            rows[3] = (_fourth + half) >> StrokeFilter.UnitBits;
        }
    }
}
