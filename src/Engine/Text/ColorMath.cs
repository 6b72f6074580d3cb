using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using static Likewise.Engine.Pixels.PixelVector;

namespace Likewise.Engine.Text;

/// <summary>Measures of RGBA colours.</summary>
internal static class ColorMath
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Energy(Vector4 color) => Sum(color * color);

    // Spelled out, because the order of a library's sum may differ between processors.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(Vector4 parts) => parts.X + parts.Z + (parts.Y + parts.W);

    /// <summary>The median of each channel.</summary>
    public static uint Median(ReadOnlySpan<uint> pixels)
    {
        // Bit by bit, the greatest level that at most half of the pixels lie below.
        Vector128<int> median = default;
        for (int bit = 128; bit > 0; bit >>= 1)
        {
            Vector128<int> tried = median | Vector128.Create(bit), below = default;
            foreach (uint pixel in pixels)
            {
                below -= Vector128.LessThan(Widen(pixel), tried);
            }

            median = Vector128.ConditionalSelect(Vector128.GreaterThan(below, Vector128.Create(pixels.Length / 2)), median, tried);
        }

        return Narrow(median);
    }

    /// <summary>
    /// A premultiplied picture over the corner of the colour cube that is least like it. Three channels then tell its
    /// transparency too, which halves the bytes that a patch compares.
    /// </summary>
    public static Image OverUnlikeColor(Image picture)
    {
        if (picture.IsOpaqueRgba())
        {
            return picture;
        }

        double[] likeness = new double[8];
        Span<uint> pixels = picture.Words();
        for (int i = 0; i < pixels.Length; i += 7)
        {
            Vector4 color = Unpack(pixels[i]);
            if (color.W > 0)
            {
                for (int corner = 0; corner < likeness.Length; corner++)
                {
                    likeness[corner] += color.W / (1000 + Energy((color * 255 / color.W) - Corner(corner)));
                }
            }
        }

        int least = 0;
        for (int corner = 1; corner < likeness.Length; corner++)
        {
            least = likeness[corner] < likeness[least] ? corner : least;
        }

        return Transparency.Over(picture, Corner(least));
    }

    private static Vector4 Corner(int bits) => 255 * new Vector4(bits & 1, (bits >> 1) & 1, bits >> 2, 1);
}
