using System.Numerics;

namespace Likewise.Engine.Appearance.Analysis;

/// <summary>Points stored axis by axis, so that one point's distances to all of them are vector sums in a fixed order.</summary>
internal sealed class PointSet(int count, int dimensions)
{
    // A multiple of every vector's length.
    private const int Block = 16;

    private readonly float[] _values = new float[Padded(count) * dimensions];

    public ref float this[int point, int axis] => ref _values[(axis * Padded(count)) + point];

    /// <summary>Room for the result of <see cref="SquaredDistances"/>.</summary>
    public float[] NewDistances() => new float[Padded(count)];

    public unsafe void SquaredDistances(ReadOnlySpan<float> point, float[] distances)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(distances.Length * point.Length, _values.Length);
        fixed (float* values = _values, output = distances)
        {
            for (int first = 0; first < distances.Length; first += Vector<float>.Count)
            {
                Vector<float> sum = default;
                float* run = values + first;
                foreach (float coordinate in point)
                {
                    Vector<float> gap = Vector.Load(run) - new Vector<float>(coordinate);
                    sum += gap * gap;
                    run += distances.Length;
                }

                sum.Store(output + first);
            }
        }
    }

    /// <summary>The nearest of up to 256 points. <paramref name="distances"/> is scratch.</summary>
    public int Nearest(ReadOnlySpan<float> point, float[] distances)
    {
        // Positive floats order as their bits do, so a point's number can ride in the lowest byte.
        SquaredDistances(point, distances);
        var least = new Vector<int>(int.MaxValue);
        for (int first = 0; first < count; first += Vector<int>.Count)
        {
            Vector<int> numbers = Vector<int>.Indices + new Vector<int>(first);
            Vector<int> keys = (Vector.AsVectorInt32(new Vector<float>(distances, first)) & new Vector<int>(~0xFF)) | numbers;
            least = Vector.Min(least, keys | (Vector.GreaterThanOrEqual(numbers, new Vector<int>(count)) >>> 1));
        }

        int best = least[0];
        for (int lane = 1; lane < Vector<int>.Count; lane++)
        {
            int gap = least[lane] - best;
            best += gap & (gap >> 31);
        }

        return best & 0xFF;
    }

    private static int Padded(int count) => (count + Block - 1) / Block * Block;
}
