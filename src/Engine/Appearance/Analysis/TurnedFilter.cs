using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Analysis;

/// <summary>One filter at evenly spaced orientations, each with a mean of zero and an absolute sum of one.</summary>
internal sealed class TurnedFilter
{
    // Taps under this share of the largest are dropped, which is most of a thin filter's square.
    private const double Negligible = 0.07;

    private readonly int _radius;
    private readonly (int[] Taps, float[] Weights)[] _kernels;

    private TurnedFilter(int orientations, double reach, Func<double, double, double> shape)
    {
        _radius = (int)Math.Ceiling(reach);
        _kernels = new (int[], float[])[orientations];
        double[] all = new double[Side * Side];
        for (int turn = 0; turn < orientations; turn++)
        {
            var (sine, cosine) = Math.SinCos(Math.PI * turn / orientations);
            for (int i = 0; i < all.Length; i++)
            {
                int x = (i % Side) - _radius, y = (i / Side) - _radius;
                all[i] = shape((x * cosine) + (y * sine), (y * cosine) - (x * sine));
            }

            double least = Negligible * all.Max(Math.Abs);
            int[] kept = [.. Enumerable.Range(0, all.Length).Where(i => Math.Abs(all[i]) > least)];
            double mean = kept.Sum(i => all[i]) / kept.Length, total = kept.Sum(i => Math.Abs(all[i] - mean));
            _kernels[turn] = (kept, Array.ConvertAll(kept, i => (float)((all[i] - mean) / total)));
        }
    }

    private int Side => (2 * _radius) + 1;

    /// <summary>The first derivative of a Gaussian with a sigma of one pixel across and <paramref name="length"/> along.</summary>
    public static TurnedFilter Edge(int orientations, double length) =>
        new(orientations, 2.3 * length, (across, along) => across * Gaussian(across, along / length));

    /// <summary>Its second derivative.</summary>
    public static TurnedFilter Bar(int orientations, double length) =>
        new(orientations, 2.3 * length, (across, along) => ((across * across) - 1) * Gaussian(across, along / length));

    /// <summary>The Laplacian of a Gaussian.</summary>
    public static TurnedFilter Spot(double sigma) =>
        new(1, 2.8 * sigma, (x, y) => ((x * x) + (y * y) - (2 * sigma * sigma)) * Gaussian(x / sigma, y / sigma));

    /// <summary>
    /// Hands the responses of every so many rows, with their orientation and row, to <paramref name="take"/>. One thread has all of a row.
    /// </summary>
    public void Run(FloatPlane plane, int rowStep, Compute compute, Action<float[], int, int> take)
    {
        // Mirrored, since a repeated border would be full of lines.
        var padded = new FloatPlane(plane.Width + (2 * _radius), plane.Height + (2 * _radius));
        for (int y = 0; y < padded.Height; y++)
        {
            Span<float> from = plane.Row(FastMath.Mirror(y - _radius, plane.Height)), to = padded.Row(y);
            from.CopyTo(to[_radius..]);
            for (int x = 0; x < _radius; x++)
            {
                to[x] = from[FastMath.Mirror(x - _radius, from.Length)];
                to[^(x + 1)] = from[FastMath.Mirror(from.Length + _radius - 1 - x, from.Length)];
            }
        }

        compute.ForRows(plane.Width, (plane.Height + rowStep - 1) / rowStep, (first, end) =>
        {
            float[] responses = new float[plane.Width];
            for (int turn = 0; turn < _kernels.Length; turn++)
            {
                int[] offsets =
                    Array.ConvertAll(_kernels[turn].Taps, tap => (((first * rowStep) + (tap / Side)) * padded.Width) + (tap % Side));
                for (int y = first; y < end; y++)
                {
                    LinearFilter.WeightedSum<float>(padded.Values, offsets, _kernels[turn].Weights, responses);
                    take(responses, turn, y * rowStep);
                    foreach (ref int offset in offsets.AsSpan())
                    {
                        offset += rowStep * padded.Width;
                    }
                }
            }
        });
    }

    private static double Gaussian(double x, double y) => Math.Exp(-((x * x) + (y * y)) / 2);
}
