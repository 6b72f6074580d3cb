using System.Runtime.CompilerServices;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;
using static Likewise.Engine.DynamicText.WeightMap;

namespace Likewise.Engine.DynamicText;

/// <summary>A result pixel on a seam, as shares of a few source pixels.</summary>
internal unsafe struct Mix
{
    public const int Parts = 3;
    public const int Whole = 128;

    public int X;
    public fixed int Origins[Parts];
    public fixed byte Shares[Parts];
}

/// <summary>
/// The <see cref="WeightedVote"/>, kept as which source pixels make each result pixel. Beyond the paper, a vote counts only if it lies
/// on the right side of the outline, which keeps letters crisp, and still pixels never mix with moving ones, which keeps them still.
/// </summary>
internal sealed class FinalVote(Animation animation, Figure source, Figure target, MatchField field, WeightMap weights, Compute compute)
{
    /// <summary>The difference in a figure's colour at which a vote counts for nothing.</summary>
    private const int Wrong = 144;

    /// <summary>The share of a glyph's ink that must be still for the rest to be put down to a rough mask.</summary>
    private const double NearlyAll = 0.9;

    private const int RepairRadius = 4;

    private readonly bool _inkIsStill = InkIsStill(animation, source);

    private readonly Lazy<int[]> _nearestInk = new(() => NearestInk(animation, source, compute with { Threads = 1 }));
    private readonly OutlineFit? _fit = source.Mask is null ? null : new(source.Mask, target.Mask!, compute);

    /// <summary>Gives each pixel its main origin, and adds a mix for those that have more.</summary>
    public void Row(int y, Span<int> main, List<Mix> mixes)
    {
        Span<int> origins = stackalloc int[2 * PatchArea], votes = stackalloc int[2 * PatchArea];
        Span<Offset> offsets = stackalloc Offset[PatchArea];
        var (width, height) = field.Source;
        for (int x = 0; x < main.Length; x++)
        {
            int count = WeightedVote.Collect(field, weights, x, y, offsets, votes), pixel = (y * main.Length) + x;
            for (int i = 0; i < count; i++)
            {
                origins[i] = (FastMath.Clamp(y + offsets[i].Y, height - 1) * width) + FastMath.Clamp(x + offsets[i].X, width - 1);
            }

            count = _fit?.Apply(pixel, origins, votes, count) ?? count;
            int favorite = origins[Strongest(votes[..count])];
            for (int i = 0; i < count; i++)
            {
                votes[i] *= Fitness(pixel, origins[i]);
            }

            int strongest = Strongest(votes[..count]);
            main[x] = votes[strongest] > 0 ? origins[strongest] : Repair(pixel, favorite);
            if (count > 1 && votes[strongest] > 0 && MixOf(x, origins[..count], votes[..count]) is { } mix)
            {
                mixes.Add(mix);
            }
        }
    }

    private static bool InkIsStill(Animation animation, Figure source) =>
        animation.CountInk(source.Mask, 0) is var (ink, still) && still >= NearlyAll * ink;

    private static int[] NearestInk(Animation animation, Figure source, Compute compute)
    {
        bool mustBeStill = InkIsStill(animation, source);
        Image ink = PixelMask.Where(source.Size, i => source.IsInk(i) && (!mustBeStill || animation.IsStill(i)));
        return DistanceTransform.Nearest(ink.Pixels, source.Size, compute);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Strongest(ReadOnlySpan<int> votes)
    {
        int strongest = 0;
        for (int i = 1; i < votes.Length; i++)
        {
            if (votes[i] > votes[strongest])
            {
                strongest = i;
            }
        }

        return strongest;
    }

    private int Fitness(int pixel, int origin)
    {
        int closeness = Math.Max(0, Wrong - target.Mismatch(pixel, source, origin));
        return _inkIsStill && target.IsInk(pixel) && !animation.IsStill(origin) ? 0 : closeness * closeness;
    }

    /// <summary>When no vote fits, the nearest source pixel that does.</summary>
    private int Repair(int pixel, int origin)
    {
        var (width, height) = field.Source;
        var (centerY, centerX) = Math.DivRem(origin, width);
        int best = target.IsInk(pixel) ? _nearestInk.Value[origin] : origin, nearest = int.MaxValue;
        for (int y = Math.Max(0, centerY - RepairRadius); y <= Math.Min(height - 1, centerY + RepairRadius); y++)
        {
            for (int x = Math.Max(0, centerX - RepairRadius); x <= Math.Min(width - 1, centerX + RepairRadius); x++)
            {
                int distance = ((x - centerX) * (x - centerX)) + ((y - centerY) * (y - centerY));
                if (distance < nearest && Fitness(pixel, (y * width) + x) > 0)
                {
                    (best, nearest) = ((y * width) + x, distance);
                }
            }
        }

        return best;
    }

    /// <summary>The strongest few votes: the rest would add only blur. Null when one is left.</summary>
    private unsafe Mix? MixOf(int x, Span<int> origins, Span<int> votes)
    {
        Mix mix = new() { X = x };
        Span<int> kept = stackalloc int[Mix.Parts];
        int parts = 0, total = 0;
        for (int i; parts < Mix.Parts && votes[i = Strongest(votes)] > kept[0] / 8; votes[i] = 0)
        {
            if (parts == 0 || animation.IsStill(origins[i]) == animation.IsStill(mix.Origins[0]))
            {
                (mix.Origins[parts], kept[parts], total) = (origins[i], votes[i], total + votes[i]);
                parts++;
            }
        }

        mix.Shares[0] = Mix.Whole;
        for (int i = 1; i < parts; i++)
        {
            mix.Shares[0] -= mix.Shares[i] = (byte)((long)kept[i] * Mix.Whole / total);
        }

        return parts > 1 ? mix : null;
    }
}
