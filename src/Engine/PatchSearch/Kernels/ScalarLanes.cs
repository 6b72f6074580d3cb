using System.Runtime.CompilerServices;

namespace Likewise.Engine.PatchSearch.Kernels;

/// <summary>Four bytes at a time without vector instructions: the twin that defines what the vectors must compute.</summary>
internal readonly unsafe struct ScalarLanes : ILanes<uint>
{
    /// <summary>
    /// The cost of two neighbouring channels. A difference is squared up to 127 and grows linearly beyond, and the pair
    /// stops at 32767: exactly what one multiply-add of unsigned by signed bytes gives.
    /// </summary>
    public static int PairCost(int first, int second) =>
        Math.Min(short.MaxValue, (first * Math.Min(first, sbyte.MaxValue)) + (second * Math.Min(second, sbyte.MaxValue)));

    public static uint Load(void* address) => Unsafe.ReadUnaligned<uint>(address);

    public static void Store(uint value, void* address) => Unsafe.WriteUnaligned(address, value);

    public static uint And(uint x, uint y) => x & y;

    public static uint Select(uint mask, uint x, uint y) => (x & mask) | (y & ~mask);

    public static uint AddSquaredDifferences(uint sums, uint x, uint y) =>
        sums + (uint)(PairCost(Difference(x, y, 0), Difference(x, y, 8)) + PairCost(Difference(x, y, 16), Difference(x, y, 24)));

    public static uint Add32(uint x, uint y) => x + y;

    public static int Sum32(uint x) => (int)x;

    public static uint Add16(uint x, uint y) => Join(x + y, (x >> 16) + (y >> 16));

    public static uint Subtract16(uint x, uint y) => Join(x - y, (x >> 16) - (y >> 16));

    public static uint MultiplyHigh16(uint x, uint y) => Join(((x & 0xFFFF) * (y & 0xFFFF)) >> 16, ((x >> 16) * (y >> 16)) >> 16);

    public static uint ByteDown16(uint x) => (x >> 8) & 0x00FF00FF;

    public static uint ByteUp16(uint x) => (x << 8) & 0xFF00FF00;

    private static int Difference(uint x, uint y, int shift) => Math.Abs((byte)(x >> shift) - (byte)(y >> shift));

    private static uint Join(uint low, uint high) => (low & 0xFFFF) | (high << 16);
}
