namespace Likewise.Engine.Search.Kernels;

/// <summary>
/// How one row of a patch is covered with vectors. The last vector ends where the row does, so that it touches no
/// further cache line, and leaves out the 16-bit lanes that another vector has covered.
/// </summary>
internal readonly unsafe struct PatchRow<TVector>
    where TVector : unmanaged
{
    public readonly int Vectors;
    public readonly nint LastOffset;
    public readonly TVector FullMask = Filled(ushort.MaxValue);
    public readonly TVector LastMask;
    public readonly TVector LastWeights;

    public PatchRow(int bytes)
    {
        Vectors = ((bytes - 1) / sizeof(TVector)) + 1;
        LastOffset = Math.Max(0, bytes - sizeof(TVector));
        int first = (((Vectors - 1) * sizeof(TVector)) - (int)LastOffset) / 2, end = (bytes - (int)LastOffset) / 2;
        (LastMask, LastWeights) = (Filled(ushort.MaxValue, first, end), Filled(1, first, end));
    }

    public nint OffsetOf(int vector) => vector == Vectors - 1 ? LastOffset : vector * sizeof(TVector);

    /// <summary>A vector with this value in a range of its 16-bit lanes, and zero in the others.</summary>
    public static TVector Filled(ushort value, int first = 0, int end = int.MaxValue)
    {
        TVector vector = default;
        for (int lane = first; lane < end && lane < sizeof(TVector) / 2; lane++)
        {
            ((ushort*)&vector)[lane] = value;
        }

        return vector;
    }
}
