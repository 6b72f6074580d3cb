namespace Likewise.Engine.PatchSearch.Kernels;

/// <summary>
/// How one row of a patch is covered with vectors. The last vector ends where the row does, so that it touches no
/// further cache line, and its mask drops the bytes that another vector has covered.
/// </summary>
internal readonly unsafe struct PatchRow<TVector>
    where TVector : unmanaged
{
    public readonly nint LastOffset;
    public readonly TVector LastMask;

    public PatchRow(int bytes)
    {
        int covered = (bytes - 1) / sizeof(TVector) * sizeof(TVector);
        LastOffset = Math.Max(0, bytes - sizeof(TVector));
        LastMask = Mask(covered - (int)LastOffset, bytes - covered);
    }

    public static TVector FullMask() => Mask(0, sizeof(TVector));

    private static TVector Mask(int start, int length)
    {
        TVector mask = default;
        new Span<byte>(&mask, sizeof(TVector)).Slice(start, length).Fill(0xFF);
        return mask;
    }
}
