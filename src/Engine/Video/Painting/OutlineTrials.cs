using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Likewise.Engine.Video.Painting;

/// <summary>
/// A search at full size for the pixels at which every piece shows another thing than the frame: there an outline has changed its
/// shape. The heaviest piece is tried further along in eight directions and votes where it fits, which moves its outline to the frame's.
/// </summary>
internal static unsafe class OutlineTrials
{
    public const int Count = 8;

    // A pixel that fits less than the first is searched for, and a trial votes where it fits more than the second.
    private const float WrongFit = 0.09f;
    private const float RightFit = 0.25f;

    // In pixels of the footage: how far a trial goes, and how far on it must still fit. A thin line would fit by chance, as specks.
    private const float Reach = 4;
    private const float Beyond = 6.5f;

    /// <summary>The sines of eight directions, and two places on, their cosines.</summary>
    private static ReadOnlySpan<float> Sines => [0, 0.75f, 1, 0.75f, 0, -0.75f, -1, -0.75f];

    /// <summary>Appends the trials that vote, and returns the new count. The fits are the pieces' weighted means.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Add(
        in SeamGuide guide, in FrameBlock block, Floats fitUpper, Floats fitLower, int scale, Piece* pieces, int count) =>
        Vector256.LessThanAny(FastMath.Min(fitUpper, fitLower), Vector256.Create(WrongFit))
            ? Try(guide, block, Need(fitUpper), Need(fitLower), scale, pieces, count)
            : count;

    private static int Try(
        in SeamGuide guide, in FrameBlock block, Floats needUpper, Floats needLower, int scale, Piece* pieces, int count)
    {
        Debug.Assert(count > 0 && count + Count <= SeamMixer.MostPieces);
        Vector2 corner = Heaviest(pieces, count)->Corner;
        Floats upper = pieces[count - 1].Upper, lower = pieces[count - 1].Lower;
        for (int i = 0; i < Count; i++)
        {
            Vector2 direction = new Vector2(Sines[i], Sines[(i + 2) % Count]) * scale, place = corner + (direction * Reach);
            guide.Fit(place, block, out Floats nearUpper, out Floats nearLower);
            if ((Vote(nearUpper) * needUpper) + (Vote(nearLower) * needLower) == default)
            {
                continue;
            }

            guide.Fit(corner + (direction * Beyond), block, out Floats farUpper, out Floats farLower);
            upper += Vote(FastMath.Min(nearUpper, farUpper)) * needUpper;
            lower += Vote(FastMath.Min(nearLower, farLower)) * needLower;
            pieces[count++] = new() { Upper = upper, Lower = lower, X = Vector128.Create(place.X), Y = Vector128.Create(place.Y) };
        }

        return count;
    }

    private static Piece* Heaviest(Piece* pieces, int count)
    {
        Piece* heaviest = pieces;
        float most = 0, before = 0;
        for (Piece* piece = pieces; piece < pieces + count; piece++)
        {
            float total = EightPixels.Sum(piece->Upper + piece->Lower);
            if (total - before > most)
            {
                heaviest = piece;
            }

            (most, before) = (Math.Max(most, total - before), total);
        }

        return heaviest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Need(Floats fit) => FastMath.Max(Floats.One - (fit * (1 / WrongFit)), default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Vote(Floats fit) => FastMath.Max(fit - Vector256.Create(RightFit), default) * fit;
}
