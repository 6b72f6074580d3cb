using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Filters;
using Likewise.Engine.Imaging;

namespace Likewise.Engine.Video;

/// <summary>Paint is filtered and mixed premultiplied, so that the colour of transparent pixels never shows.</summary>
internal static class PremultipliedPaint
{
    /// <summary>Narrows four premultiplied pixels to bytes, no colour above its alpha.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<uint> Pack(Vector256<short> words)
    {
        if (Vector256.GreaterThanAny(words & Vector256.Create(0xFFFFUL << 48).AsInt16(), Vector256.Create<short>(byte.MaxValue)))
        {
            words = WithoutOvershoot(words);
        }

        words = Vector256.Clamp(words, default, Vector256.Create<short>(byte.MaxValue));
        Vector128<byte> bytes = Vector128.Narrow(words.GetLower().AsUInt16(), words.GetUpper().AsUInt16());
        Vector128<byte> alphas = Vector128.Shuffle(bytes, Vector128.Create((byte)3, 3, 3, 3, 7, 7, 7, 7, 11, 11, 11, 11, 15, 15, 15, 15));
        return Vector128.Min(bytes, alphas).AsUInt32();
    }

    /// <summary>The same for one pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Pack(Vector128<float> pixel)
    {
        Vector128<int> levels = PixelVector.Levels(pixel + Vector128.Create(0.5f));
        return PixelVector.Narrow(Vector128.Min(levels, Vector128.Shuffle(levels, Vector128.Create(3))));
    }

    /// <summary>Lays paint through the frame's mask, over the frame or over nothing. It is left with straight alpha.</summary>
    public static void Compose(Image paint, bool premultiplied, ClipFrame frame, bool overClip, Compute compute) =>
        compute.ForRows(paint.Width, paint.Height, (first, end) =>
        {
            for (int y = first; y < end; y++)
            {
                ComposeRow(paint.Row(y), premultiplied, frame.Mask is { } mask ? mask.Row(y) : [], overClip ? frame.Picture.Row(y) : []);
            }
        });

    /// <summary>
    /// Beside a hard edge the filter lifts alpha past opaque, and colour with it. Clipping alpha alone would leave a light rim.
    /// </summary>
    private static Vector256<short> WithoutOvershoot(Vector256<short> words)
    {
        Span<short> values = stackalloc short[Vector256<short>.Count];
        words.CopyTo(values);
        for (int i = 0; i < values.Length; i++)
        {
            int alpha = Math.Max((short)byte.MaxValue, words[i | 3]);
            values[i] = (short)(((values[i] * byte.MaxValue) + (alpha / 2)) / alpha);
        }

        return Vector256.Create<short>(values);
    }

    private static void ComposeRow(Span<byte> paint, bool premultiplied, Span<byte> mask, Span<byte> under)
    {
        if (mask.IsEmpty && !MemoryMarshal.Cast<byte, uint>(paint).ContainsAnyInRange(0u, 0xFEFFFFFF))
        {
            return;
        }

        for (int x = 0, i = 0; i < paint.Length; x++, i += Image.Rgba)
        {
            int alpha = paint[i + 3], allowed = mask.IsEmpty ? byte.MaxValue : mask[x];
            if ((alpha & allowed) == byte.MaxValue)
            {
                continue;
            }

            float cover = alpha * allowed * (1f / (255 * 255)), rest = under.IsEmpty ? 0 : (1 - cover) * under[i + 3] * (1f / 255);
            float normal = cover + rest > 0 ? 1 / (cover + rest) : 0, above = (premultiplied ? allowed * (1f / 255) : cover) * normal;
            for (int c = i; c < i + 3; c++)
            {
                paint[c] = Planes.ToByte((paint[c] * above) + (under.IsEmpty ? 0 : under[c] * rest * normal));
            }

            paint[i + 3] = Planes.ToByte((cover + rest) * 255);
        }
    }
}
