using System.Numerics;
using System.Runtime.CompilerServices;

namespace Likewise.Engine.Pixels;

/// <summary>The brightness of a colour by Rec. 601, alpha aside, on the scale of its channels.</summary>
internal static class Luma
{
    private const float Red = 0.299f, Green = 0.587f, Blue = 0.114f;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Of(float red, float green, float blue) => (Red * red) + (Green * green) + (Blue * blue);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Of(Vector4 color) => Of(color.X, color.Y, color.Z);

    /// <summary>Of RGBA pixels, a word each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Of(Vector<int> pixels) =>
        (Red * PixelLanes.Channel(pixels, 0)) + (Green * PixelLanes.Channel(pixels, 8)) + (Blue * PixelLanes.Channel(pixels, 16));

    /// <summary>For a loop that works in whole numbers. The rounded weights add up to 256.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint In256ths(uint pixel) =>
        ((uint)((256 * Red) + 0.5f) * (byte)pixel) + ((uint)((256 * Green) + 0.5f) * (byte)(pixel >> 8))
        + ((uint)((256 * Blue) + 0.5f) * (byte)(pixel >> 16));

    public static void Row(ReadOnlySpan<uint> pixels, Span<float> luma)
    {
        for (int x = 0; x < luma.Length; x += Vector<int>.Count)
        {
            PixelLanes.Store(Of(PixelLanes.Load(pixels, x)), luma, x);
        }
    }
}
