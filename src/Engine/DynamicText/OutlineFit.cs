using System.Numerics;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.DynamicText;

/// <summary>
/// Keeps the letters' shape. A patch fits an outline only roughly, and worst at corners, stroke ends and narrow counters. So near the
/// outline each copied pixel is moved across the source's outline until it lies as far from it as the target pixel does from its own.
/// </summary>
internal sealed class OutlineFit
{
    /// <summary>The distances from the outline up to which a pixel is moved all the way, and from which it stays.</summary>
    private const float Exact = 3, Free = 8;

    private const int Moves = 3;

    private readonly FloatPlane _source, _target;

    public OutlineFit(Image sourceMask, Image targetMask, Compute compute) => (_source, _target) = compute.Both(
        () => new GlyphOutline(sourceMask, compute).SignedDistance, () => new GlyphOutline(targetMask, compute).SignedDistance);

    /// <summary>
    /// Moves the source pixels that are voted for a target pixel, and returns how many there then are, up to twice as many.
    /// </summary>
    public int Apply(int pixel, Span<int> origins, Span<int> votes, int count)
    {
        float wanted = _target.Values[pixel], share = 1 - Matte.Ramp(MathF.Abs(wanted), Exact, Free);
        if (share == 0)
        {
            return count;
        }

        Span<int> given = stackalloc int[count], givenVotes = stackalloc int[count];
        origins[..count].CopyTo(given);
        votes[..count].CopyTo(givenVotes);
        count = 0;
        for (int i = 0; i < given.Length; i++)
        {
            float goal = FastMath.Lerp(_source.Values[given[i]], wanted, share);
            int origin = Moved(given[i], goal), across = Across(origin, goal);

            // The goal lies between two pixels, which share the vote. One that cannot reach it, as in too thin a stroke, counts less.
            float miss = goal - _source.Values[origin], step = _source.Values[across] - _source.Values[origin];
            float part = share == 1 && across != origin ? FastMath.Clamp(miss / step, 0, 0.5f) : 0;
            miss -= part * step;
            float vote = 4 * givenVotes[i] / (1 + (4 * miss * miss));
            count = Add(origins, votes, Add(origins, votes, count, origin, 1 + (int)(vote * (1 - part))), across, (int)(vote * part));
        }

        return count;
    }

    private static int Add(Span<int> origins, Span<int> votes, int count, int origin, int vote)
    {
        int slot = origins[..count].IndexOf(origin);
        if (slot < 0)
        {
            (slot, origins[count], votes[count]) = (count, origin, 0);
        }

        votes[slot] += vote;
        return Math.Max(count, slot + 1);
    }

    /// <summary>The neighbour that lies furthest in the goal's direction, or the pixel itself.</summary>
    private int Across(int origin, float goal)
    {
        float[] distances = _source.Values;
        int best = origin, x = origin % _source.Width;
        foreach (int other in (ReadOnlySpan<int>)[
            x > 0 ? origin - 1 : origin, x + 1 < _source.Width ? origin + 1 : origin, origin - _source.Width, origin + _source.Width])
        {
            if ((uint)other < distances.Length && (distances[other] - distances[best]) * (goal - distances[origin]) > 0)
            {
                best = other;
            }
        }

        return best;
    }

    private int Moved(int origin, float goal)
    {
        var (y, x) = Math.DivRem(origin, _source.Width);
        for (int move = 0; move < Moves && MathF.Abs(goal - _source[x, y]) > 0.5f; move++)
        {
            Vector2 outwards = new(At(x + 1, y) - At(x - 1, y), At(x, y + 1) - At(x, y - 1));
            outwards *= (goal - _source[x, y]) / MathF.Max(0.1f, MathF.Sqrt(FastMath.SquaredLength(outwards)));
            int nextX = FastMath.Clamp(x + FastMath.Round(outwards.X), _source.Width - 1);
            int nextY = FastMath.Clamp(y + FastMath.Round(outwards.Y), _source.Height - 1);
            if (MathF.Abs(goal - _source[nextX, nextY]) >= MathF.Abs(goal - _source[x, y]))
            {
                break;
            }

            (x, y) = (nextX, nextY);
        }

        return (y * _source.Width) + x;

        float At(int column, int row) => _source[FastMath.Clamp(column, _source.Width - 1), FastMath.Clamp(row, _source.Height - 1)];
    }
}
