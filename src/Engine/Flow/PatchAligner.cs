using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Flow;

/// <summary>
/// Aligns one 8x8 patch with another plane, by inverse compositional steps on patches less their means
/// (Kroeger et al. 2016, section 2.1). Gradients and the Hessian are the patch's own, so they are computed once.
/// </summary>
internal readonly ref struct PatchAligner
{
    public const int Side = EightPixels.Count;

    private const float PerPixel = 1f / (Side * Side);

    private readonly EightPixels _patch;
    private readonly FloatPlane _other;
    private readonly Vector2 _corner;
    private readonly Vector2 _meanSlope;
    private readonly float _inverseXX;
    private readonly float _inverseXY;
    private readonly float _inverseYY;

    /// <summary>
    /// The patch starts at (left, top) of the plane. Damping, a squared slope, shortens steps where it has little detail.
    /// </summary>
    public PatchAligner(FloatPlane plane, int left, int top, FloatPlane other, float damping)
    {
        EightPixels patch = plane.At(left, top);
        Vector256<float> x = default, y = default, xx = default, xy = default, yy = default;
        for (int row = 0; row < Side; row++)
        {
            patch.FetchAhead(row + 1);
            Vector256<float> across = patch[1, row] - patch[-1, row], down = patch[0, row + 1] - patch[0, row - 1];
            x += across;
            y += down;
            xx += across * across;
            xy += across * down;
            yy += down * down;
        }

        // Differences over two pixels are twice the slope.
        Vector2 mean = new Vector2(EightPixels.Sum(x), EightPixels.Sum(y)) * (PerPixel / 2);
        float a = (EightPixels.Sum(xx) * (PerPixel / 4)) - (mean.X * mean.X) + damping;
        float b = (EightPixels.Sum(xy) * (PerPixel / 4)) - (mean.X * mean.Y);
        float c = (EightPixels.Sum(yy) * (PerPixel / 4)) - (mean.Y * mean.Y) + damping;
        float scale = 1 / FastMath.Max((a * c) - (b * b), damping * damping);
        Detail = FastMath.Max(0, a + c - (2 * damping));
        _patch = patch;
        _other = other;
        _corner = new(left, top);
        _meanSlope = mean;
        (_inverseXX, _inverseXY, _inverseYY) = (c * scale, -b * scale, a * scale);
    }

    /// <summary>The variance of the patch's slope: about the error that a shift of one pixel causes.</summary>
    public float Detail { get; }

    /// <summary>Moves a patch's start so that it lies inside both frames: what is beyond a border cannot be matched.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Inside(int start, float shift, int length, int otherLength)
    {
        int whole = FastMath.Round(shift);
        return FastMath.Clamp(FastMath.Clamp(start + whole, Math.Max(0, otherLength - Side)) - whole, Math.Max(0, length - Side));
    }

    /// <summary>The variance of the difference at this shift, and the step that should lessen it.</summary>
    public float Compare(Vector2 shift, out Vector2 step)
    {
        float x = FastMath.Clamp(_corner.X + shift.X, -Side, _other.Width), y = FastMath.Clamp(_corner.Y + shift.Y, -Side, _other.Height);
        float left = MathF.Floor(x), top = MathF.Floor(y);
        EightPixels patch = _patch, other = _other.At(FastMath.Truncate(left), FastMath.Truncate(top));
        Vector256<float> rightward = Vector256.Create(x - left), downward = Vector256.Create(y - top);
        Vector256<float> upper = other.Between(rightward, 0), sum = default, squares = default, alongX = default, alongY = default;
        for (int row = 0; row < Side; row++)
        {
            other.FetchAhead(row + 1);
            Vector256<float> lower = other.Between(rightward, row + 1);
            Vector256<float> difference = upper + ((lower - upper) * downward) - patch[0, row];
            sum += difference;
            squares += difference * difference;
            alongX += difference * (patch[1, row] - patch[-1, row]);
            alongY += difference * (patch[0, row + 1] - patch[0, row - 1]);
            upper = lower;
        }

        float mean = EightPixels.Sum(sum) * PerPixel;
        Vector2 pull = (_meanSlope * mean) - (new Vector2(EightPixels.Sum(alongX), EightPixels.Sum(alongY)) * (PerPixel / 2));
        step = new((_inverseXX * pull.X) + (_inverseXY * pull.Y), (_inverseXY * pull.X) + (_inverseYY * pull.Y));
        return (EightPixels.Sum(squares) * PerPixel) - (mean * mean);
    }
}
