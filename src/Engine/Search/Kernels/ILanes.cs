namespace Likewise.Engine.Search.Kernels;

/// <summary>
/// The few operations that the distance and vote kernels need, at one vector width. A kernel passes vectors by reference
/// to anything that is not inlined: the ahead-of-time compiler skips a method that passes one by value.
/// </summary>
internal unsafe interface ILanes<TVector>
    where TVector : unmanaged
{
    static abstract TVector And(TVector x, TVector y);

    /// <summary>The bits of <paramref name="x"/> where the mask is set, else those of <paramref name="y"/>.</summary>
    static abstract TVector Select(TVector mask, TVector x, TVector y);

    /// <summary>For each pair of bytes, <see cref="ScalarLanes.PairCost"/> of its differences from the other pair, in 16 bits.</summary>
    static abstract TVector PairCosts(byte* one, byte* other);

    static abstract TVector AddSaturate16(TVector x, TVector y);

    /// <summary>Subtracts 32768 from each 16-bit lane, multiplies it by its weight of 0 or 1, and adds neighbours into 32 bits.</summary>
    static abstract TVector Fold16(TVector x, TVector weights);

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
