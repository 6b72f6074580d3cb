namespace Likewise.StyleBlit;

/// <summary>
/// Sorts cells into clusters of like features by k-means, and learns how typical each cluster is of up to four classes.
/// The clusters carry over from frame to frame.
/// </summary>
internal sealed class Clusters
{
    private const int Count = 32;
    private const int Groups = Count / 4;

    private readonly Vector4[] _centers = new Vector4[Count];
    private readonly Vector4[] _sums = new Vector4[Count];
    private readonly int[] _sizes = new int[Count];
    private readonly Vector4[] _counts = new Vector4[Count];

    /// <summary>For each cluster, the share of each class's cells that lie in it.</summary>
    public Vector4[] Likelihoods { get; } = new Vector4[Count];

    /// <summary>Labels the given cells, and moves each centre to the middle of its cells.</summary>
    public void Assign(Vector4[] features, ReadOnlySpan<int> cells, byte[] labels, bool isFresh)
    {
        for (int i = 0; i < Count && isFresh && !cells.IsEmpty; i++)
        {
            _centers[i] = features[cells[(int)((((2 * i) + 1) * (long)cells.Length) / (2 * Count))]];
        }

        for (int round = isFresh ? 0 : 5; round < 6; round++)
        {
            Step(features, cells, labels);
        }
    }

    /// <summary>Counts the labelled cells towards each class by their weights.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Learn(ReadOnlySpan<int> cells, byte[] labels, Vector4[] weights)
    {
        Vector4[] counts = _counts;
        counts.AsSpan().Clear();
        foreach (int cell in cells)
        {
            counts[labels[cell]] += weights[cell];
        }

        // A class with no cells explains nothing. Near clusters share a little, which softens the borders between them.
        Vector4 total = Vector4.One;
        foreach (Vector4 count in counts)
        {
            total += count;
        }

        for (int i = 0; i < Count; i++)
        {
            Vector4 sum = new(0.01f);
            for (int other = 0; other < Count; other++)
            {
                float nearness = 1 / (1 + (Kernel.SquaredLength(_centers[i] - _centers[other]) / (0.05f * 0.05f)));
                sum += counts[other] * (nearness * nearness);
            }

            Likelihoods[i] = sum / total;
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Step(Vector4[] features, ReadOnlySpan<int> cells, byte[] labels)
    {
        Span<Vector128<float>> axes = stackalloc Vector128<float>[4 * Groups];
        for (int i = 0; i < axes.Length; i++)
        {
            var (first, axis) = (i & ~3, i & 3);
            axes[i] =
                Vector128.Create(_centers[first][axis], _centers[first + 1][axis], _centers[first + 2][axis], _centers[first + 3][axis]);
        }

        _sums.AsSpan().Clear();
        _sizes.AsSpan().Clear();
        foreach (int cell in cells)
        {
            // A distance's lowest bits give way to its cluster's number, so that one minimum finds both.
            Vector4 own = features[cell];
            Vector128<float> x = Vector128.Create(own.X), y = Vector128.Create(own.Y), z = Vector128.Create(own.Z);
            Vector128<float> w = Vector128.Create(own.W);
            Vector128<int> best = Vector128.Create(int.MaxValue), numbers = Vector128.Create(0, 1, 2, 3);
            for (int i = 0; i + 3 < axes.Length; i += 4, numbers += Vector128.Create(4))
            {
                Vector128<float> a = axes[i] - x, b = axes[i + 1] - y, c = axes[i + 2] - z, d = axes[i + 3] - w;
                best = Vector128.Min(best, ((((a * a) + (b * b)) + ((c * c) + (d * d))).AsInt32() & Vector128.Create(-Count)) | numbers);
            }

            best = Vector128.Min(best, Vector128.Shuffle(best, Vector128.Create(2, 3, 0, 1)));
            int label = Vector128.Min(best, Vector128.Shuffle(best, Vector128.Create(1, 0, 3, 2))).ToScalar() & (Count - 1);
            labels[cell] = (byte)label;
            _sums[label] += own;
            _sizes[label]++;
        }

        for (int i = 0; i < Count && !cells.IsEmpty; i++)
        {
            // A cluster that has lost its cells starts again, or the colours of something new would have none.
            _centers[i] = _sizes[i] > 0 ? _sums[i] / _sizes[i] : features[cells[(int)((long)i * cells.Length / Count)]];
        }
    }
}
