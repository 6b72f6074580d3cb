using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Filters;
using Likewise.Engine.Imaging;

namespace Likewise.Engine.Appearance.Alignment;

/// <summary>
/// The direction of the edge at each pixel, as a doubled angle, whatever its colours or sign. That is what
/// survives a change of season.
/// </summary>
internal sealed class EdgeField
{
    private const float Noise = 12;
    private const double Surround = 3;

    private readonly Vector2[] _edges;

    public EdgeField(Image photo, Compute compute)
    {
        Size = photo.Size;
        FloatPlane cosine = new(Size.Width, Size.Height), sine = new(Size.Width, Size.Height), energy = new(Size.Width, Size.Height);
        foreach (FloatPlane channel in Planes.Split(photo, 3, compute))
        {
            float[] across = Gradient.X(channel, compute).Values, down = Gradient.Y(channel, compute).Values;
            for (int i = 0; i < across.Length; i++)
            {
                cosine.Values[i] += (across[i] * across[i]) - (down[i] * down[i]);
                sine.Values[i] += 2 * across[i] * down[i];
                energy.Values[i] += (across[i] * across[i]) + (down[i] * down[i]);
            }
        }

        float[] norms = Blur.Gaussian(energy, Surround, compute).Values;
        // Strong edges count alike, and those weaker than most count for less: they are texture, which changes.
        float floor = Noise + (2 * (float)(Table.Sum(norms.Length, i => norms[i]) / norms.Length));

        float[] x = Normalize(cosine, norms, floor, compute), y = Normalize(sine, norms, floor, compute);
        _edges = Table.Of(x.Length, i => new Vector2(x[i], y[i]));

        Strength = MathF.Sqrt((float)(Table.Sum(x.Length, i => FastMath.SquaredLength(_edges[i])) / x.Length));
    }

    public Size Size { get; }

    /// <summary>Near zero for a picture without edges.</summary>
    public float Strength { get; }

    /// <summary>
    /// The correlation, from -1 to 1, of this style with the source where they overlap, times the root of the share that does.
    /// </summary>
    public float Agreement(EdgeField source, Pose pose)
    {
        Matrix3x2 map = pose.ToPixels(Size, source.Size);
        Vector2 product = default, own = default, other = default;
        int count = 0;
        for (int y = 0; y < Size.Height; y++)
        {
            // The field is smooth, so a chequerboard of it is enough.
            for (int x = y & 1; x < Size.Width; x += 2)
            {
                if (source.TrySample((x * map.M11) + (y * map.M21) + map.M31, (x * map.M12) + (y * map.M22) + map.M32, out Vector2 theirs))
                {
                    Vector2 ours = _edges[(y * Size.Width) + x];
                    (product, own, other, count) = (product + (ours * theirs), own + (ours * ours), other + (theirs * theirs), count + 1);
                }
            }
        }

        return (product.X + product.Y) / MathF.Sqrt(((own.X + own.Y) * (other.X + other.Y)) + 1) * MathF.Sqrt(2f * count / _edges.Length);
    }

    /// <summary>The pose with the best of all shifts by up to <paramref name="reach"/> whole pixels.</summary>
    public Pose BestShift(EdgeField source, Pose pose, int reach)
    {
        // The source is laid out in the style's frame, so that a row of shifts is one weighted sum for each style row.
        Matrix3x2 map = pose.ToPixels(Size, source.Size);
        int shifts = (2 * reach) + 1, width = Size.Width + (2 * reach), height = Size.Height + (2 * reach), plane = width * height;
        float[] laid = new float[2 * plane];
        for (int i = 0; i < plane; i++)
        {
            int x = (i % width) - reach, y = (i / width) - reach;
            source.TrySample((x * map.M11) + (y * map.M21) + map.M31, (x * map.M12) + (y * map.M22) + map.M32, out Vector2 edge);
            (laid[i], laid[plane + i]) = (edge.X, edge.Y);
        }

        int[] offsets = new int[2 * _edges.Length];
        float[] weights = new float[offsets.Length], sums = new float[((shifts - 1) * width) + shifts];
        for (int i = 0; i < _edges.Length; i++)
        {
            offsets[2 * i] = (i / Size.Width * width) + (i % Size.Width);
            (offsets[(2 * i) + 1], weights[2 * i], weights[(2 * i) + 1]) = (offsets[2 * i] + plane, _edges[i].X, _edges[i].Y);
        }

        Convolution.WeightedSum(laid, offsets, weights, sums);
        int best = (reach * width) + reach;
        for (int i = 0; i < sums.Length; i++)
        {
            best = i % width < shifts && sums[i] > sums[best] ? i : best;
        }

        float right = (best % width) - reach, down = (best / width) - reach;
        return pose with
        {
            X = pose.X + (((right * map.M11) + (down * map.M21)) / source.Size.LongSide),
            Y = pose.Y + (((right * map.M12) + (down * map.M22)) / source.Size.LongSide),
        };
    }

    // Any two landscapes share a wealth of level edges, so only a departure from the surroundings counts.
    private static float[] Normalize(FloatPlane component, float[] norms, float floor, Compute compute)
    {
        FloatPlane smooth = Blur.Gaussian(component, 0.7, compute);
        for (int i = 0; i < norms.Length; i++)
        {
            smooth.Values[i] /= norms[i] + floor;
        }

        float[] surround = Blur.Gaussian(smooth, Surround, compute).Values;
        for (int i = 0; i < norms.Length; i++)
        {
            smooth.Values[i] -= surround[i];
        }

        return smooth.Values;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TrySample(float x, float y, out Vector2 edge)
    {
        edge = default;
        if (!(x >= 0 && y >= 0 && x < Size.Width - 1 && y < Size.Height - 1))
        {
            return false;
        }

        int column = FastMath.Truncate(x), row = FastMath.Truncate(y), i = (row * Size.Width) + column;
        Vector2 upper = _edges[i] + ((_edges[i + 1] - _edges[i]) * (x - column));
        Vector2 lower = _edges[i + Size.Width] + ((_edges[i + Size.Width + 1] - _edges[i + Size.Width]) * (x - column));
        edge = upper + ((lower - upper) * (y - row));
        return true;
    }
}
