using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Likewise.Engine.Text;

/// <summary>
/// Where a pixel lies relative to its glyph, in one word. From the low bits up: ten for the distance of Eq 6 as a share of the
/// farthest, six each for the x and y of the way out of the nearest stroke, and nine for the height in the glyph.
/// </summary>
internal static class GlyphPlace
{
    public const int Bins = 100;

    private const int DistanceMask = 1023;

    /// <summary>What stands for 1 in each lane of a <see cref="Difference"/>.</summary>
    public static Vector4 One => Steps * Units;

    private static Vector4 Steps => new(DistanceMask, 31, 31, 255);

    /// <summary>The value of each number's lowest bit.</summary>
    private static Vector4 Units => new(1, 1 << 10, 1 << 16, 1 << 22);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Pack(Vector4 place)
    {
        Vector4 raised = Vector4.MinNative(Vector4.MaxNative(place + new Vector4(0, 1, 1, 0.5f), default), new(1, 2, 2, 2));
        Vector128<int> whole = FastMath.Truncate(((raised * Steps) + new Vector4(0.5f)).AsVector128());
        return (uint)Vector128.Sum(whole * FastMath.Truncate(Units.AsVector128()));
    }

    /// <summary>Each number stays where it lies in the word, which saves shifting it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector4 Difference(uint a, uint b)
    {
        var masks = Vector128.Create(DistanceMask, 63 << 10, 63 << 16, 511 << 22);
        return Vector128.ConvertToSingle((Vector128.Create((int)a) & masks) - (Vector128.Create((int)b) & masks)).AsVector4();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Distance(uint place) => (int)place & DistanceMask;

    /// <summary>The bin of Eq 7.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Bin(uint place) => ((Distance(place) * (Bins - 1)) + 512) >> 10;
}
