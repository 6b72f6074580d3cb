using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Video.Tracking;

namespace Likewise.Engine.Video.Coloring;

/// <summary>What a key adds to its frame, at the footage's size. The fourth lane of each answer is the frame's brightness.</summary>
internal sealed class KeyTints(Image key, Image frame)
{
    public Size Size => key.Size;

    public Vector4 OfPixel(int x, int y) => Difference(PixelVector.Unpack(key.Words(y)[x]), PixelVector.Unpack(frame.Words(y)[x]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector4 OfCell(Vector2 place) => Difference(Footage.ColorAt(key, place).AsVector4(), Footage.ColorAt(frame, place).AsVector4());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector4 Difference(Vector4 colored, Vector4 plain) => (colored - plain) with { W = Luma.Of(plain) };
}
