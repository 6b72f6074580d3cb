using System.Numerics;

namespace Likewise.Engine.Appearance.Analysis;

/// <summary>Points stored axis by axis, so that one point's distances to all of them are vector sums in a fixed order.</summary>
internal sealed class PointSet(int count, int dimensions)
{
    // A multiple of twice every vector's length.
    private const int Block = 32;

    private readonly float[] _values = new float[Padded(count) * dimensions];

    public ref float this[int point, int axis] => ref _values[(axis * Padded(count)) + point];

    /// <summary>Room for the result of <see cref="SquaredDistances"/>.</summary>
    public float[] NewDistances() => new float[Padded(count)];

    public unsafe void SquaredDistances(ReadOnlySpan<float> point, float[] distances)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(distances.Length * point.Length, _values.Length);
        fixed (float* values = _values, output = distances)
        {
            // Two sums at once hide the latency of an addition.
            for (int first = 0; first < distances.Length; first += 2 * Vector<float>.Count)
            {
                Vector<float> sum = default, next = default;
                float* run = values + first;
                foreach (float coordinate in point)
                {
                    Vector<float> gap = Vector.Load(run) - new Vector<float>(coordinate);
                    Vector<float> nextGap = Vector.Load(run + Vector<float>.Count) - new Vector<float>(coordinate);
                    (sum, next) = (sum + (gap * gap), next + (nextGap * nextGap));
                    run += distances.Length;
                }

                sum.Store(output + first);
                next.Store(output + first + Vector<float>.Count);
            }
        }
    }

    private static int Padded(int count) => (count + Block - 1) / Block * Block;
}
