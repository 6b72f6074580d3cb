using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;
using static Likewise.Engine.DynamicText.WeightMap;

namespace Likewise.Engine.DynamicText;

/// <summary>The weights of one round of Algorithm 1.</summary>
/// <param name="StyleWeight">0 while there is no picture yet, and then 1.</param>
/// <param name="GuideWeight">Eq 4's λ.</param>
/// <param name="Temperature">T, in units of cost.</param>
internal sealed record AnnealingRound(float StyleWeight, float GuideWeight, float Temperature);

/// <summary>
/// Eq 4 under Eq 3's weights, with annealed propagation (Men et al. 2019, Algorithm 1). The effect spreads from the neighbour nearest to
/// the outline: a rise ΔE is accepted when exp(-ΔE / T) > ξ, so every match but that neighbour's pays -T ln ξ.
/// </summary>
/// <param name="searcher">The level.</param>
/// <param name="weights">Its patches' weights.</param>
/// <param name="round">The weights of the terms.</param>
/// <param name="seed">Draws each cell's ξ, and differs from pass to pass.</param>
/// <param name="width">The vectors to use.</param>
internal sealed unsafe class AnnealedCost(Searcher searcher, WeightMap weights, AnnealingRound round, ulong seed, VectorWidth width)
    : IMatchCost
{
    /// <summary>A match is let off this share of its cost for each neighbour that has it. Else a patch repeats along an edge.</summary>
    public const float Coherence = 0.08f;

    /// <summary>A patch costs about five times its middle row, and seldom under this many.</summary>
    private const float RowGain = 2.5f;

    private const int MostCost = 1 << 30, PixelBytes = KeyframeFeatures.Bytes;

    /// <summary>-ln ξ for evenly spread ξ.</summary>
    private static readonly float[] Tolerances =
        [.. Enumerable.Range(0, 256).Select(i => (float)Math.Round(-Math.Log((i + 0.5) / 256), 4))];

    public void Price(ref Candidates candidates, PatchDistance distance)
    {
        if (Avx2.IsSupported && width >= VectorWidth.Bits256)
        {
            Price<Avx2Distance>(ref candidates);
        }
        else
        {
            Price<PortableDistance>(ref candidates);
        }
    }

    private void Price<TDistance>(ref Candidates candidates)
        where TDistance : struct, IWeightedDistance
    {
        // Most random samples are ruled out by one row of the five.
        if (candidates.Limits != null)
        {
            Measure<TDistance>(candidates, firstRow: Radius, rows: 1, RowGain);
            AddNeighborTerms(candidates);
            candidates.KeepCheap();
        }

        Measure<TDistance>(candidates, firstRow: 0, rows: PatchSize, gain: 1);
        AddNeighborTerms(candidates);
    }

    private void Measure<TDistance>(Candidates list, int firstRow, int rows, float gain)
        where TDistance : struct, IWeightedDistance
    {
        FeatureMap target = searcher.Target, source = searcher.Source;
        byte* targetRow = target.DangerousAt(-Radius, list.Y + firstRow - Radius), corner = source.DangerousAt(-Radius, firstRow - Radius);
        nint targetStride = target.Stride, sourceStride = source.Stride;
        float styleWeight = gain * round.StyleWeight, guideWeight = gain * round.GuideWeight;
        fixed (byte* patches = weights.Of(0, list.Y))
        {
            for (nint i = 0; i < list.Count; i++)
            {
                nint x = (ushort)list.Cells[i], sourceX = (ushort)list.Sources[i], sourceY = (nint)(list.Sources[i] >> 16);
                Debug.Assert(target.Size.Contains((int)x, list.Y) && source.Size.Contains((int)sourceX, (int)sourceY));
                Vector128<int> sums = TDistance.Of(
                    targetRow + (x * PixelBytes), targetStride, corner + (sourceY * sourceStride) + (sourceX * PixelBytes), sourceStride,
                    patches + (x * PatchArea) + (firstRow * PatchSize), rows);
                float cost = (styleWeight * (sums[0] + sums[1] + sums[2])) + (guideWeight * sums[3]);
                list.Costs[i] = FastMath.Truncate(FastMath.Min(cost, MostCost / 2));
            }
        }
    }

    // The search never runs neighbouring rows at once, so these reads do not race. At the frame's edge a cell is its own neighbour.
    private void AddNeighborTerms(Candidates list)
    {
        MatchField field = searcher.Field;
        int y = list.Y, last = field.Columns - 1;
        float temperature = round.Temperature;
        ReadOnlySpan<byte> inner = weights.InnerSides(y);
        fixed (Offset* offsets = field.Offsets)
        fixed (float* tolerances = Tolerances)
        {
            int* row = (int*)offsets + (y * field.Columns);
            int* above = y > 0 ? row - field.Columns : row, below = y < field.Rows - 1 ? row + field.Columns : row;
            for (nint i = 0; i < list.Count; i++)
            {
                int x = (ushort)list.Cells[i], side = inner[x];
                Debug.Assert(field.Target.Contains(x, y));
                uint offset = Candidates.Pack((ushort)(list.Sources[i] - x), (int)(list.Sources[i] >> 16) - y);
                Vector128<int> near = Vector128.Create(row[x > 0 ? x - 1 : x], above[x], row[x < last ? x + 1 : x], below[x]);
                uint sharing = Vector128.Equals(near, Vector128.Create((int)offset)).ExtractMostSignificantBits();
                int resists = Unsafe.BitCast<bool, byte>((side & ~sharing) != 0);
                float tolerance = resists * temperature * tolerances[(byte)PositionHash.Of(seed, x, y)];
                list.Costs[i] = FastMath.Truncate((list.Costs[i] * (1 - (Coherence * BitOperations.PopCount(sharing)))) + tolerance);
            }
        }
    }
}
