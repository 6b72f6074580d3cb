using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;
using static Likewise.Engine.DynamicText.WeightMap;

namespace Likewise.Engine.DynamicText;

/// <summary>One sweep of the search.</summary>
/// <param name="Seed">Differs from sweep to sweep.</param>
/// <param name="IsBackward">Whether it runs from the bottom right.</param>
/// <param name="StyleWeight">0 while there is no picture yet, and then 1.</param>
/// <param name="GuideWeight">Eq 4's λ.</param>
/// <param name="Temperature">Algorithm 1's T, in units of cost.</param>
/// <param name="Radius">How far the first random sample may lie.</param>
internal sealed record AnnealingSweep(
    ulong Seed, bool IsBackward, float StyleWeight, float GuideWeight, float Temperature, int Radius = int.MaxValue);

/// <summary>
/// PatchMatch with Eq 3's weights and annealed propagation (Men et al. 2019, Algorithm 1). The shared search has neither weights
/// within a patch nor uphill moves. Even bands of rows run before odd ones, so the thread count cannot change the result.
/// </summary>
internal sealed unsafe class GuidedSearch(
    FeatureMap target, FeatureMap source, MatchField field, WeightMap weights, SettledGround? ground = null)
{
    private const int BandRows = 8;

    /// <summary>A patch costs about five times its middle row, and seldom under this many.</summary>
    private const float RowGain = 2.5f;

    /// <summary>
    /// The share of its cost that a match is let off for each neighbour that has it. Else one patch repeats along an edge.
    /// </summary>
    public const float Coherence = 0.08f;

    /// <summary>A match this close is a level or so off in a few channels: flat ground, with nothing to gain.</summary>
    private const float Negligible = 4 * Total;

    /// <summary>-ln ξ for evenly spread ξ. A rise ΔE is accepted when exp(-ΔE / T) > ξ, that is, when ΔE is under T times this.</summary>
    private static readonly float[] Tolerances =
        [.. Enumerable.Range(0, 256).Select(i => (float)Math.Round(-Math.Log((i + 0.5) / 256), 4))];

    private readonly byte* _corner = source.DangerousAt(-Radius, -Radius);
    private readonly nint _stride = source.Stride;
    private readonly int _sourceWidth = source.Size.Width, _sourceHeight = source.Size.Height;

    /// <summary>Returns how many matches changed.</summary>
    public int Run(AnnealingSweep sweep, Compute compute)
    {
        int bands = (field.Rows + BandRows - 1) / BandRows, updates = 0;
        bool hasAvx2 = Avx2.IsSupported && compute.VectorWidth >= VectorWidth.Bits256;
        for (int phase = 0; phase < 2; phase++)
        {
            compute.For((bands + 1 - phase) / 2, i =>
            {
                int first = ((2 * i) + phase) * BandRows, end = Math.Min(field.Rows, first + BandRows);
                Interlocked.Add(ref updates, hasAvx2 ? Band<Avx2Distance>(sweep, first, end) : Band<PortableDistance>(sweep, first, end));
            });
        }

        return updates;
    }

    private int Band<TDistance>(AnnealingSweep sweep, int first, int end)
        where TDistance : struct, IWeightedDistance
    {
        TDistance distance = default;
        int width = field.Columns, direction = sweep.IsBackward ? -1 : 1, updates = 0;
        for (int y = sweep.IsBackward ? end - 1 : first; y >= first && y < end; y += direction)
        {
            for (int x = sweep.IsBackward ? width - 1 : 0; (uint)x < width; x += direction)
            {
                if (ground?.IsSettled(x, y) != true)
                {
                    ref Offset match = ref field.Offsets[(y * width) + x];
                    distance.Hold(target.DangerousAt(x - Radius, y - Radius), target.Stride, weights.Of(x, y));
                    Offset best = Improve(ref distance, sweep, x, y, match);
                    (match, updates) = (best, updates + (Bits(best) == Bits(match) ? 0 : 1));
                }
            }
        }

        return updates;
    }

    private Offset Improve<TDistance>(ref TDistance distance, AnnealingSweep sweep, int x, int y, Offset start)
        where TDistance : struct, IWeightedDistance
    {
        // At the frame's edge a cell is its own neighbour.
        int width = field.Columns, sourceWidth = _sourceWidth, sourceHeight = _sourceHeight;
        int left = Math.Max(x - 1, 0), right = Math.Min(x + 1, width - 1), up = Math.Max(y - 1, 0), down = Math.Min(y + 1, field.Rows - 1);
        Offset[] offsets = field.Offsets;
        Vector128<int> near = Vector128.Create(
            Bits(offsets[(y * width) + left]), Bits(offsets[(up * width) + x]), Bits(offsets[(y * width) + right]),
            Bits(offsets[(down * width) + x]));

        // The neighbour nearest to the outline, if any is nearer than this cell, is the one that the effect spreads from.
        int nearest = Math.Min(
            Math.Min(Math.Min(Rank(left, y, 1), Rank(x, up, 2)), Math.Min(Rank(right, y, 3), Rank(x, down, 4))), Rank(x, y, 0));
        uint inner = (1u << (nearest & 7)) >> 1;

        uint tried = Sharing(near, start);
        float cost = Cost(ref distance, sweep, x + start.X, y + start.Y) * Discount(tried);
        var (best, spreading, spreadingCost) = (start, start, (tried & inner) != 0 ? cost : float.MaxValue);
        Vector128<int> sides = near;
        for (int side; (side = BitOperations.TrailingZeroCount(~tried)) < 4;)
        {
            Offset candidate = Unsafe.BitCast<int, Offset>(((int*)&sides)[side]);
            uint sharing = Sharing(near, candidate);
            tried |= sharing;
            if ((uint)(x + candidate.X) < sourceWidth && (uint)(y + candidate.Y) < sourceHeight)
            {
                float other = Cost(ref distance, sweep, x + candidate.X, y + candidate.Y) * Discount(sharing);
                if (other < cost)
                {
                    (best, cost) = (candidate, other);
                }

                if ((sharing & inner) != 0)
                {
                    (spreading, spreadingCost) = (candidate, other);
                }
            }
        }

        ulong random = PositionHash.Of(sweep.Seed, x, y);
        float tolerance = sweep.Temperature * Tolerances[(byte)random];
        for (int radius = Math.Min(sweep.Radius, Math.Max(sourceWidth, sourceHeight)); radius > 0 && cost > Negligible; radius >>= 2)
        {
            random = PositionHash.Of(random, radius);
            int matchX = Near(x + best.X, radius, sourceWidth, (uint)random);
            int matchY = Near(y + best.Y, radius, sourceHeight, (uint)(random >> 32));

            // Most random samples are ruled out by one row of the five.
            if (Cost(distance.To(Corner(matchX, matchY), _stride, Radius, 1), sweep) * RowGain < cost
                && Cost(ref distance, sweep, matchX, matchY) is var other && other < cost)
            {
                (best, cost) = (new((short)(matchX - x), (short)(matchY - y)), other);
            }
        }

        // Annealing comes last, or the next better candidate would undo it at once.
        return spreadingCost - cost < tolerance ? spreading : best;
    }

    /// <summary>A cell's distance to the outline, with a number in the low bits that settles ties.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Rank(int x, int y, int number) => (weights.DistanceAt(x, y) << 3) | number;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Bits(Offset offset) => Unsafe.BitCast<Offset, int>(offset);

    /// <summary>A bit for each of the four neighbours that has this offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Sharing(Vector128<int> near, Offset offset) =>
        Vector128.Equals(near, Vector128.Create(Bits(offset))).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Discount(uint sharing) => 1 - (Coherence * BitOperations.PopCount(sharing));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Near(int center, int radius, int length, uint bits)
    {
        // Without a branch, which could not be foretold.
        int low = (center - radius) & ~((center - radius) >> 31), beyond = center + radius + 1 - length;
        return low + PositionHash.Below(bits, length + (beyond & (beyond >> 31)) - low);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Cost((int Style, int Guide) sums, AnnealingSweep sweep) =>
        (sweep.StyleWeight * sums.Style) + (sweep.GuideWeight * sums.Guide);

    private float Cost<TDistance>(ref TDistance distance, AnnealingSweep sweep, int x, int y)
        where TDistance : struct, IWeightedDistance => Cost(distance.To(Corner(x, y), _stride, 0, PatchSize), sweep);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private byte* Corner(int x, int y)
    {
        Debug.Assert(source.Size.Contains(x, y));
        return _corner + (y * _stride) + (x * KeyframeFeatures.Bytes);
    }
}
