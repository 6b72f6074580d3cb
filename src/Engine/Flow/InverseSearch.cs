using System.Numerics;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Flow;

/// <summary>One level of dense inverse search: a grid of half-overlapping patches is aligned, then spread to every pixel.</summary>
internal sealed class InverseSearch
{
    private const int Side = PatchAligner.Side;
    private const int Spacing = Side / 2;
    private const int RowsPerBand = 9;
    private const int MaxSteps = 6;
    private const float Damping = 0.2f;

    // A move must beat what noise and aliasing can gain, or patches would slide along lines and wander over flat areas.
    private const float NoiseGain = 0.1f;
    private const float AliasGain = 0.1f;

    // Squared distances in pixels: a step too short to take, and a neighbour's shift too like our own to try.
    private const float Settled = 0.02f * 0.02f;
    private const float Alike = 0.3f * 0.3f;

    private readonly int _columns;
    private readonly int _rows;

    // Patch (i, j) is centred on the corner between pixels, at (i, j) · Spacing − 0.5.
    private readonly Vector2[] _shifts;

    public InverseSearch(Size size)
    {
        (_columns, _rows) = ((2 * ((size.Width + Side - 1) / Side)) + 1, ((size.Height - 1) / Spacing) + 2);
        _shifts = new Vector2[_columns * _rows];
    }

    public void Run(FloatPlane from, FloatPlane to, Motion? coarser, FlowField result, Compute compute)
    {
        compute.For((_rows + RowsPerBand - 1) / RowsPerBand, band =>
        {
            int first = band * RowsPerBand, end = Math.Min(_rows, first + RowsPerBand);
            AlignForward(from, to, coarser, first, end);
            AlignBackward(from, to, first, end);
        });
        compute.ForRows(from.Width, from.Height, (first, end) => Densify(from, to, result, first, end));
    }

    private void AlignForward(FloatPlane from, FloatPlane to, Motion? coarser, int first, int end)
    {
        for (int j = first; j < end; j++)
        {
            for (int i = 0, index = j * _columns; i < _columns; i++, index++)
            {
                Vector2 guess = coarser?.At(new((i * Spacing) - 0.5f, (j * Spacing) - 0.5f)) ?? default;
                Align(from, to, i, j, guess, i > 0 ? _shifts[index - 1] : guess, j > first ? _shifts[index - _columns] : guess);
            }
        }
    }

    // Only patches that a later neighbour disagrees with have anything to learn.
    private void AlignBackward(FloatPlane from, FloatPlane to, int first, int end)
    {
        for (int j = end - 1; j >= first; j--)
        {
            for (int i = _columns - 1, index = (j * _columns) + i; i >= 0; i--, index--)
            {
                Vector2 own = _shifts[index], right = i + 1 < _columns ? _shifts[index + 1] : own;
                Vector2 below = j + 1 < end ? _shifts[index + _columns] : own;
                if (FastMath.SquaredLength(right - own) > Alike || FastMath.SquaredLength(below - own) > Alike)
                {
                    Align(from, to, i, j, own, right, below);
                }
            }
        }
    }

    private void Align(FloatPlane from, FloatPlane to, int i, int j, Vector2 guess, Vector2 beside, Vector2 across)
    {
        int left = PatchAligner.Inside((i - 1) * Spacing, guess.X, from.Width, to.Width);
        int top = PatchAligner.Inside((j - 1) * Spacing, guess.Y, from.Height, to.Height);
        var patch = new PatchAligner(from, left, top, to, Damping);
        Vector2 best = guess;
        float cost = patch.Compare(best, out Vector2 step), margin = NoiseGain + (AliasGain * patch.Detail);
        for (int n = 0; n < 2; n++)
        {
            Vector2 other = n == 0 ? beside : across;
            if (FastMath.SquaredLength(other - best) > Alike
                && patch.Compare(other, out Vector2 next) is var otherCost && otherCost < cost - margin)
            {
                (best, cost, step) = (other, otherCost, next);
            }
        }

        for (int n = 0; n < MaxSteps && FastMath.SquaredLength(step) is > Settled and < Spacing * Spacing; n++)
        {
            Vector2 moved = best + step;
            float movedCost = patch.Compare(moved, out step);
            if (movedCost >= cost - (margin * FastMath.Min(1, FastMath.SquaredLength(moved - best))))
            {
                break;
            }

            (best, cost) = (moved, movedCost);
        }

        _shifts[(j * _columns) + i] = best;
    }

    // Each pixel averages the patches over it, weighted by how well each explains that pixel (Kroeger et al. 2016, equation 3).
    private void Densify(FloatPlane from, FloatPlane to, FlowField result, int first, int end)
    {
        Vector256<float> one = Vector256<float>.One, lane = Vector256<float>.Indices + Vector256.Create(0.5f);
        for (int y = first; y < end; y++)
        {
            for (int x = 0; x < from.Width; x += EightPixels.Count)
            {
                Vector256<float> own = from.At(x, y)[0, 0], total = default, sumX = default, sumY = default;
                for (int j = y / Spacing; j <= (y / Spacing) + 1; j++)
                {
                    float nearness = Spacing - MathF.Abs(y + 0.5f - (j * Spacing));
                    for (int i = 0; i < 3; i++)
                    {
                        Vector2 shift = _shifts[(j * _columns) + (x / Spacing) + i];
                        float atX = FastMath.Clamp(x + shift.X, -Side, to.Width), atY = FastMath.Clamp(y + shift.Y, -Side, to.Height);
                        float left = MathF.Floor(atX), top = MathF.Floor(atY);
                        EightPixels other = to.At(FastMath.Truncate(left), FastMath.Truncate(top));
                        Vector256<float> rightward = Vector256.Create(atX - left), upper = other.Between(rightward, 0);
                        Vector256<float> error = Vector256.Abs(upper + ((other.Between(rightward, 1) - upper) * (atY - top)) - own);
                        Vector256<float> tent =
                            Vector256.Create<float>(Spacing) - Vector256.Abs(lane - Vector256.Create<float>(i * Spacing));
                        Vector256<float> weight = FastMath.Max(tent, default) * nearness / FastMath.Max(error, one);
                        total += weight;
                        sumX += weight * shift.X;
                        sumY += weight * shift.Y;
                    }
                }

                result.X.At(x, y)[0, 0] = sumX / total;
                result.Y.At(x, y)[0, 0] = sumY / total;
            }

            result.ExtendRow(y);
        }
    }
}
