using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Likewise.Engine.Imaging;

/// <summary>One RGBA pixel, between a word and four floats from 0 to 255.</summary>
internal static class PixelVector
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector4 Unpack(uint pixel) =>
        Vector128.ConvertToSingle(
            Vector128.WidenLower(Vector128.WidenLower(Vector128.CreateScalarUnsafe(pixel).AsByte())).AsInt32()).AsVector4();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Pack(Vector4 colour)
    {
        // Not ConvertToInt32Native: precompiled code turns that into a call for each lane.
        Vector128<int> whole = Vector128.ConvertToInt32((colour + new Vector4(0.5f)).AsVector128());
        whole = Vector128.Min(Vector128.Max(whole, Vector128<int>.Zero), Vector128.Create(255));
        return Vector128.Shuffle(whole.AsByte(), Vector128.Create(0x0C080400u).AsByte()).AsUInt32().ToScalar();
    }
}
