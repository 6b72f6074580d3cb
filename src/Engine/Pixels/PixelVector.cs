using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Likewise.Engine.Pixels;

/// <summary>One RGBA pixel, between a word and four lanes from 0 to 255.</summary>
internal static class PixelVector
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> Widen(uint pixel) =>
        Vector128.WidenLower(Vector128.WidenLower(Vector128.CreateScalarUnsafe(pixel).AsByte())).AsInt32();

    /// <summary>The low byte of each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Narrow(Vector128<int> levels) =>
        Vector128.Shuffle(levels.AsByte(), Vector128.Create(0x0C080400u).AsByte()).AsUInt32().ToScalar();

    /// <summary>Rounds down, and holds each lane to a byte's range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> Levels(Vector128<float> color) =>
        Vector128.Min(Vector128.Max(FastMath.Truncate(color), Vector128<int>.Zero), Vector128.Create(255));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector4 Unpack(uint pixel) => Vector128.ConvertToSingle(Widen(pixel)).AsVector4();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Pack(Vector4 color) => Narrow(Levels((color + new Vector4(0.5f)).AsVector128()));
}
