namespace Likewise.Engine.PatchSearch.Kernels;

/// <summary>The few operations that the distance and vote kernels need, at one vector width.</summary>
internal unsafe interface ILanes<TVector>
    where TVector : unmanaged
{
    static abstract TVector Load(void* address);

    static abstract void Store(TVector value, void* address);

    static abstract TVector And(TVector x, TVector y);

    /// <summary>The bits of <paramref name="x"/> where the mask is set, else those of <paramref name="y"/>.</summary>
    static abstract TVector Select(TVector mask, TVector x, TVector y);

    /// <summary>Adds <see cref="ScalarLanes.PairCost"/> of each pair of bytes to the 32-bit lane that holds the pair.</summary>
    static abstract TVector AddSquaredDifferences(TVector sums, TVector x, TVector y);

    static abstract TVector Add32(TVector x, TVector y);

    static abstract int Sum32(TVector x);

    static abstract TVector Add16(TVector x, TVector y);

    static abstract TVector Subtract16(TVector x, TVector y);

    static abstract TVector MultiplyHigh16(TVector x, TVector y);

    /// <summary>Shifts each 16-bit lane right by a byte.</summary>
    static abstract TVector ByteDown16(TVector x);

    /// <summary>Shifts each 16-bit lane left by a byte.</summary>
    static abstract TVector ByteUp16(TVector x);
}
