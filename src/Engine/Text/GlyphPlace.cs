using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Likewise.Engine.Text;

/// <summary>
/// Where a pixel lies relative to its glyph, as four 16-bit numbers: the distance of Eq 6 as a share of the farthest, the x
/// and y of the way out of the nearest stroke, and the height in the glyph.
/// </summary>
internal static class GlyphPlace
{
    /// <summary>What stands for 1 in each number.</summary>
    public const int One = 1 << 14;

    public const int Bins = 100;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Pack(Vector4 place)
    {
        Vector4 clamped = Vector4.MinNative(Vector4.MaxNative(place, new(0, -0.99f, -0.99f, -0.5f)), new(1, 0.99f, 0.99f, 1.49f));
        Vector128<int> whole = FastMath.Truncate((clamped * One).AsVector128());
        return Vector128.Narrow(whole, whole).AsUInt64().ToScalar();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector4 Difference(ulong a, ulong b) =>
        Vector128.ConvertToSingle(
            Vector128.WidenLower(Vector128.CreateScalarUnsafe(a).AsInt16() - Vector128.CreateScalarUnsafe(b).AsInt16())).AsVector4();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Distance(ulong place) => (ushort)place;

    /// <summary>The bin of Eq 7.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Bin(ulong place) => ((Distance(place) * (Bins - 1)) + (One / 2)) >> 14;
}
