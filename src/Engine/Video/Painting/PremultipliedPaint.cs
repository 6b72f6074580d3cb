using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Video.Painting;

/// <summary>Paint is filtered and mixed premultiplied, so that the colour of transparent pixels never shows.</summary>
internal static class PremultipliedPaint
{
    /// <summary>Narrows two rows of four premultiplied pixels to bytes, no colour above its alpha.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<uint> Pack(Vector256<short> first, Vector256<short> second)
    {
        Vector256<short> opaque = Vector256.Create<short>(byte.MaxValue);
        if (Vector256.GreaterThanAny(Vector256.Max(first, second) & Vector256.Create(0xFFFFUL << 48).AsInt16(), opaque))
        {
            first = WithoutOvershoot(first);
            second = WithoutOvershoot(second);
        }

        Vector256<byte> bytes = Avx2.IsSupported
            ? Avx2.Permute4x64(Avx2.PackUnsignedSaturate(first, second).AsUInt64(), 0b11_01_10_00).AsByte()
            : Vector256.Narrow(Vector256.Clamp(first, default, opaque).AsUInt16(), Vector256.Clamp(second, default, opaque).AsUInt16());
        Vector256<uint> alphas = bytes.AsUInt32() >>> 24;
        alphas |= alphas << 8;
        return Vector256.Min(bytes, (alphas | (alphas << 16)).AsByte()).AsUInt32();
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
                Span<uint> under = overClip ? (frame.Under ?? frame.Picture).Words(y) : [];
                ComposeRow(paint.Words(y), premultiplied, frame.Mask is { } mask ? mask.Row(y) : [], under);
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

    private static void ComposeRow(Span<uint> paint, bool premultiplied, Span<byte> mask, Span<uint> under)
    {
        if (mask.IsEmpty && !paint.ContainsAnyInRange(0u, 0xFEFFFFFF))
        {
            return;
        }

        for (int x = 0; x < paint.Length; x++)
        {
            int allowed = mask.IsEmpty ? byte.MaxValue : mask[x];
            if (((paint[x] >> 24) & allowed) == byte.MaxValue)
            {
                continue;
            }

            Vector4 above = PixelVector.Unpack(paint[x]), below = under.IsEmpty ? default : PixelVector.Unpack(under[x]);
            if (!premultiplied)
            {
                above = Transparency.Premultiplied(above);
            }

            Vector4 both = Transparency.Over(above * (allowed / 255f), Transparency.Premultiplied(below));
            paint[x] = PixelVector.Pack(Transparency.Straight(both));
        }
    }
}
