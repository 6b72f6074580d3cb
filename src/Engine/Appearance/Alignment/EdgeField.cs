using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Alignment;

/// <summary>
/// The direction of the edge at each pixel, as a doubled angle, whatever its colours or sign. That is what
/// survives a change of season.
/// </summary>
internal sealed class EdgeField
{
    private const float Noise = 12;
    private const double Surround = 3;

    /// <summary>Places are stepped through in whole fractions of a pixel.</summary>
    private const int PixelBits = 16, Pixel = 1 << PixelBits;

    private readonly FloatPlane _x, _y;

    /// <summary>The same side by side, which a correlation reads in one go.</summary>
    private readonly Vector2[] _edges;

    public EdgeField(Image photo, Compute compute)
    {
        Size = photo.Size;
        FloatPlane cosine = new(Size.Width, Size.Height), sine = new(Size.Width, Size.Height), energy = new(Size.Width, Size.Height);
        FloatPlane[] channels = Planes.Split(photo, 3, compute);
        var sobel = new Sobel(Size);
        float[] across = new float[Size.Width], down = new float[Size.Width];
        for (int row = 0; row < Size.Height; row++)
        {
            Span<float> cosines = cosine.Row(row), sines = sine.Row(row), energies = energy.Row(row);
            foreach (FloatPlane channel in channels)
            {
                sobel.Slopes<float>(channel.Values, row, across, down);
                for (int i = 0; i < across.Length; i++)
                {
                    cosines[i] += (across[i] * across[i]) - (down[i] * down[i]);
                    sines[i] += 2 * across[i] * down[i];
                    energies[i] += (across[i] * across[i]) + (down[i] * down[i]);
                }
            }
        }

        // From here on each step writes over a plane that is done with.
        float[] norms = Blur.Gaussian(energy, Surround, compute, into: channels[0]).Values;
        // Strong edges count alike, and those weaker than most count for less: they are texture, which changes.
        float floor = Noise + (2 * norms.Average());

        (_x, _y) = (Normalize(cosine, norms, floor, channels[1], compute), Normalize(sine, norms, floor, channels[2], compute));
        float[] x = _x.Values, y = _y.Values;
        _edges = new Vector2[x.Length];
        double squares = 0;
        for (int i = 0; i < x.Length; i++)
        {
            _edges[i] = new(x[i], y[i]);
            squares += FastMath.SquaredLength(_edges[i]);
        }

        Strength = MathF.Sqrt((float)(squares / x.Length));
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
        var sums = new Sums();
        for (int y = 0; y < Size.Height; y++)
        {
            // The field is smooth, so a chequerboard of it is enough.
            int x = y & 1, count = (Size.Width - x + 1) / 2;
            GridPoint step = new(Fixed(2 * map.M11), Fixed(2 * map.M12));
            GridPoint first = new(Fixed((x * map.M11) + (y * map.M21) + map.M31), Fixed((x * map.M12) + (y * map.M22) + map.M32));
            for (; count > 0 && !source.Holds(first.X, first.Y); x += 2, count--)
            {
                first = new(first.X + step.X, first.Y + step.Y);
            }

            while (count > 0 && !source.Holds(first.X + ((count - 1) * step.X), first.Y + ((count - 1) * step.Y)))
            {
                count--;
            }

            source.Correlate(_edges.AsSpan(Math.Min((y * Size.Width) + x, _edges.Length)), count, first, step, ref sums);
        }

        return sums.Product / MathF.Sqrt((sums.TheirSquares * sums.OwnSquares) + 1) * MathF.Sqrt(2f * sums.Count / _edges.Length);

        static int Fixed(float pixels) => (int)(pixels * Pixel);
    }

    /// <summary>The pose with the best of all shifts by up to <paramref name="reach"/> whole pixels.</summary>
    public Pose BestShift(EdgeField source, Pose pose, int reach)
    {
        // The source is laid out in the style's frame, so that a row of shifts is one weighted sum for each style row.
        Matrix3x2 map = pose.ToPixels(Size, source.Size);
        int shifts = (2 * reach) + 1, width = Size.Width + (2 * reach), height = Size.Height + (2 * reach), plane = width * height;
        float[] laid = new float[2 * plane];
        for (int y = -reach, i = 0; y < height - reach; y++)
        {
            for (int x = -reach; x < width - reach; x++, i++)
            {
                Vector2 edge = source.Sample((x * map.M11) + (y * map.M21) + map.M31, (x * map.M12) + (y * map.M22) + map.M32);
                (laid[i], laid[plane + i]) = (edge.X, edge.Y);
            }
        }

        // A chequerboard again, with two weights for each of its pixels.
        int[] offsets = new int[2 * ((Size.Width + 1) / 2) * Size.Height];
        float[] weights = new float[offsets.Length], sums = new float[((shifts - 1) * width) + shifts];
        for (int y = 0, i = 0; y < Size.Height; y++)
        {
            for (int x = y & 1; x < Size.Width; x += 2, i += 2)
            {
                (offsets[i], offsets[i + 1]) = ((y * width) + x, plane + (y * width) + x);
                _edges[(y * Size.Width) + x].CopyTo(weights, i);
            }
        }

        LinearFilter.WeightedSum<float>(laid, offsets, weights, sums);
        int best = (reach * width) + reach;
        for (int i = 0; i < sums.Length; i++)
        {
            if (i % width < shifts && sums[i] > sums[best])
            {
                best = i;
            }
        }

        float right = (best % width) - reach, down = (best / width) - reach;
        return pose with
        {
            X = pose.X + (((right * map.M11) + (down * map.M21)) / source.Size.LongSide),
            Y = pose.Y + (((right * map.M12) + (down * map.M22)) / source.Size.LongSide),
        };
    }

    // Any two landscapes share a wealth of level edges, so only a departure from the surroundings counts.
    private static FloatPlane Normalize(FloatPlane component, float[] norms, float floor, FloatPlane into, Compute compute)
    {
        FloatPlane smooth = Blur.Gaussian(component, 0.7, compute, into);
        for (int i = 0; i < norms.Length; i++)
        {
            smooth.Values[i] /= norms[i] + floor;
        }

        float[] surround = Blur.Gaussian(smooth, Surround, compute, into: component).Values;
        for (int i = 0; i < norms.Length; i++)
        {
            smooth.Values[i] -= surround[i];
        }

        return smooth;
    }

    private bool Holds(int x, int y) => (uint)(x >> PixelBits) < Size.Width - 1 && (uint)(y >> PixelBits) < Size.Height - 1;

    /// <summary>Adds every second one of another field's edges, against this one's at places that it <see cref="Holds"/>.</summary>
    private unsafe void Correlate(ReadOnlySpan<Vector2> others, int count, GridPoint first, GridPoint step, ref Sums sums)
    {
        Debug.Assert(count <= (others.Length + 1) / 2);
        Vector128<int> place = Vector128.Create(first.X, first.X, first.Y, first.Y);
        Vector128<int> stride = Vector128.Create(step.X, step.X, step.Y, step.Y);
        Vector128<float> products = default, theirSquares = default, ownSquares = default;
        fixed (Vector2* edges = _edges, start = others)
        {
            nint x = first.X, y = first.Y, right = step.X, down = step.Y, width = Size.Width;
            for (Vector2* other = start, end = start + (2 * count); other < end; other += 2, x += right, y += down, place += stride)
            {
                Debug.Assert(Holds((int)x, (int)y));
                // One vector holds two neighbours. Only the low half of what follows from it counts.
                Vector2* corner = edges + ((y >> PixelBits) * width) + (x >> PixelBits);
                Vector128<float> shares = Vector128.ConvertToSingle(place & Vector128.Create(Pixel - 1)) * (1f / Pixel);
                Vector128<float> pair = Vector128.Load((float*)corner), theirs = Vector128.CreateScalar(*(double*)other).AsSingle();
                pair += (Vector128.Load((float*)(corner + width)) - pair) * Vector128.Shuffle(shares, Vector128.Create(2));
                pair += (Vector128.Shuffle(pair, Vector128.Create(2, 3, 2, 3)) - pair) * shares;
                products += pair * theirs;
                theirSquares += theirs * theirs;
                ownSquares += pair * pair;
            }
        }

        sums = new(
            sums.Product + products[0] + products[1], sums.TheirSquares + theirSquares[0] + theirSquares[1],
            sums.OwnSquares + ownSquares[0] + ownSquares[1], sums.Count + count);
    }

    /// <summary>Zero outside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector2 Sample(float x, float y) =>
        x >= 0 && y >= 0 && x < Size.Width - 1 && y < Size.Height - 1 ? new(_x.Sample(x, y), _y.Sample(x, y)) : default;

    private readonly record struct Sums(float Product, float TheirSquares, float OwnSquares, int Count);
}
