using System.Runtime.InteropServices;

namespace Likewise.StyleBlit;

/// <summary>One regressor: full binary trees that compare pairs of pixels, and whose leaves add up to a change of shape.</summary>
/// <param name="Depth">The splits on the way to a leaf.</param>
/// <param name="Unit">The change of shape for one step of a leaf's byte.</param>
/// <param name="Probes">The pixels that the splits compare.</param>
/// <param name="Splits">Each tree's splits, breadth first, packed by <see cref="Split"/>.</param>
/// <param name="Leaves">Each tree's leaves: a byte for each coordinate, where 128 is no change.</param>
internal sealed record ShapeStage(int Depth, float Unit, ShapeProbe[] Probes, uint[] Splits, byte[] Leaves)
{
    public const int LeafLength = 2 * FaceLandmarks.Count;
    public const int MaxProbes = 2048;
    public const int MaxDepth = 6;
    public const int MaxTrees = 2048;

    // The most bytes whose sum fits 16 bits.
    private const int Batch = 256;

    /// <summary>A split that takes its first branch if one probe exceeds another by more than the threshold.</summary>
    public static uint Split(int first, int second, float threshold) =>
        (uint)first | ((uint)second << 11) | ((uint)(Math.Clamp(MathF.Floor(threshold), -256, 255) + 256) << 22);

    public int Trees => Splits.Length / ((1 << Depth) - 1);

    public string? Fault() =>
        !(Unit is >= 0 and <= 1) ? "its leaves are too large"
        : Probes.Any(probe => (uint)probe.Landmark >= FaceLandmarks.Count || !(probe.Step.Length() < 8)) ? "a probe is not near a landmark"
        : Splits.Any(split => Math.Max(split % MaxProbes, (split >> 11) % MaxProbes) >= Probes.Length) ? "a split names no probe"
        : null;

    [MethodImpl(Kernel.Hot)]
    public void Apply(ReadOnlySpan<int> intensities, Span<float> shape)
    {
        Span<int> reached = stackalloc int[Batch], sums = stackalloc int[LeafLength];
        sums.Fill(-128 * Trees);
        for (int first = 0; first < Trees; first += Batch)
        {
            Span<int> leaves = reached[..Math.Min(Batch, Trees - first)];
            Descend(intensities, first, leaves);
            AddLeaves(leaves, sums);
        }

        for (int i = 0; i < LeafLength; i++)
        {
            shape[i] += sums[i] * Unit;
        }
    }

    // Level by level and without branches, so that the trees' chains of loads run side by side.
    [MethodImpl(Kernel.Hot)]
    private unsafe void Descend(ReadOnlySpan<int> intensities, int firstTree, Span<int> leaves)
    {
        int splitCount = (1 << Depth) - 1;
        leaves.Clear();
        fixed (uint* splits = &Splits[firstTree * splitCount])
        fixed (int* values = intensities)
        {
            for (int level = 0; level < Depth; level++)
            {
                uint* tree = splits;
                foreach (ref int node in leaves)
                {
                    uint split = tree[node];
                    int difference = values[split % MaxProbes] - values[(split >> 11) % MaxProbes];
                    node = (2 * node) + 2 + (((int)(split >> 22) - 256 - difference) >> 31);
                    tree += splitCount;
                }
            }
        }

        for (int i = 0; i < leaves.Length; i++)
        {
            leaves[i] = (((firstTree + i) << Depth) + leaves[i] - splitCount) * LeafLength;
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void AddLeaves(ReadOnlySpan<int> leaves, Span<int> sums)
    {
        // Three passes of 48 bytes keep the sums in registers. The last pass overlaps the second, to end with the leaf.
        ref byte all = ref MemoryMarshal.GetArrayDataReference(Leaves);
        Span<ushort> totals = stackalloc ushort[LeafLength];
        foreach (int start in (ReadOnlySpan<byte>)[0, 48, LeafLength - 48])
        {
            Vector128<ushort> a = default, b = default, c = default, d = default, e = default, f = default;
            foreach (int leaf in leaves)
            {
                ref byte at = ref Unsafe.Add(ref all, leaf + start);
                Vector128<byte> first = Vector128.LoadUnsafe(ref at);
                Vector128<byte> second = Vector128.LoadUnsafe(ref at, 16), third = Vector128.LoadUnsafe(ref at, 32);
                a += Vector128.WidenLower(first);
                b += Vector128.WidenUpper(first);
                c += Vector128.WidenLower(second);
                d += Vector128.WidenUpper(second);
                e += Vector128.WidenLower(third);
                f += Vector128.WidenUpper(third);
            }

            Span<Vector128<ushort>> part = MemoryMarshal.Cast<ushort, Vector128<ushort>>(totals[start..]);
            (part[0], part[1], part[2], part[3], part[4], part[5]) = (a, b, c, d, e, f);
        }

        for (int i = 0; i < LeafLength; i++)
        {
            sums[i] += totals[i];
        }
    }
}
