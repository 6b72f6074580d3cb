namespace Likewise.Engine.Search.Kernels;

/// <summary>Four bytes at a time without vector instructions: the twin that defines what the vectors must compute.</summary>
internal readonly unsafe struct ScalarLanes : ILanes<uint>
{
    /// <summary>
    /// The cost of two neighbouring channels: the sum of squares of their differences, as one multiply-add of unsigned by
    /// signed bytes gives it. A difference stops at 128, whose product is negative and wraps to a cost above any other.
    /// </summary>
    public static uint PairCost(int first, int second) => (ushort)(Square(first) + Square(second));

    public static uint And(uint x, uint y) => x & y;

    public static uint Select(uint mask, uint x, uint y) => (x & mask) | (y & ~mask);

    public static uint PairCosts(byte* one, byte* other) =>
        Join(PairCost(one[0] - other[0], one[1] - other[1]), PairCost(one[2] - other[2], one[3] - other[3]));

    public static uint AddSaturate16(uint x, uint y) =>
        Join(Math.Min(0xFFFF, (x & 0xFFFF) + (y & 0xFFFF)), Math.Min(0xFFFF, (x >> 16) + (y >> 16)));

    public static uint Fold16(uint x, uint weights) =>
        (((x & 0xFFFF) - 0x8000) * (weights & 0xFFFF)) + (((x >> 16) - 0x8000) * (weights >> 16));

    public static uint Add32(uint x, uint y) => x + y;

    public static int Sum32(uint x) => (int)x;

    public static uint Add16(uint x, uint y) => Join(x + y, (x >> 16) + (y >> 16));

    public static uint Subtract16(uint x, uint y) => Join(x - y, (x >> 16) - (y >> 16));

    public static uint MultiplyHigh16(uint x, uint y) => Join(((x & 0xFFFF) * (y & 0xFFFF)) >> 16, ((x >> 16) * (y >> 16)) >> 16);

    public static uint ByteDown16(uint x) => (x >> 8) & 0x00FF00FF;

    public static uint ByteUp16(uint x) => (x << 8) & 0xFF00FF00;

    private static int Square(int difference)
    {
        int size = Math.Abs(Math.Clamp(difference, sbyte.MinValue, sbyte.MaxValue));
        return size * (sbyte)size;
    }

    private static uint Join(uint low, uint high) => (low & 0xFFFF) | (high << 16);
}
