using System.Numerics;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Video.Painting;

/// <summary>Makes paint as much darker, lighter or warmer as the footage has become since its key.</summary>
internal static class Lighting
{
    // A camera's exposure wavers, and paint should not. It begins to follow at the first change, and does so fully from the second.
    private const float Wavering = 0.015f;
    private const float Deliberate = 0.04f;

    /// <param name="paint">Premultiplied.</param>
    /// <param name="exposure">See <see cref="Tracking.AnchorField.Exposure"/>.</param>
    /// <param name="compute">The threads to use.</param>
    public static void Follow(Image paint, Vector4 exposure, Compute compute)
    {
        Vector4 change = (Vector4.One / exposure) - Vector4.One, size = Vector4.Abs(change);
        float share = Matte.Ramp(Math.Max(size.X, Math.Max(size.Y, size.Z)), Wavering, Deliberate);
        if (share > 0)
        {
            Vector4 light = Vector4.One + (change * share);
            compute.ForEachRow(paint.Width, paint.Height, y => Multiply(paint.Words(y), light));
        }
    }

    private static void Multiply(Span<uint> row, Vector4 light)
    {
        int x = 0;
        for (; x + EightPixels.Count <= row.Length; x += EightPixels.Count)
        {
            Vector256<int> pixels = Vector256.Create<uint>(row[x..]).AsInt32();
            new ColorLanes(pixels).Times(light).Pack(ColorLanes.Alpha(pixels)).AsUInt32().CopyTo(row[x..]);
        }

        for (; x < row.Length; x++)
        {
            row[x] = PremultipliedPaint.Pack((PixelVector.Unpack(row[x]) * light).AsVector128());
        }
    }
}
