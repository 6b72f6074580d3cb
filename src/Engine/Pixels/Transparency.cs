using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Likewise.Engine.Pixels;

/// <summary>Alpha, straight and premultiplied. Colours as vectors run from 0 to 255, alpha too.</summary>
public static class Transparency
{
    // Not the library's range search, which is not compiled ahead and would scan megabytes unoptimised.
    public static bool IsOpaqueRgba(this Image image)
    {
        if (image.Channels != Image.Rgba)
        {
            return false;
        }

        Vector<byte> common = Vector<byte>.AllBitsSet;
        foreach (Vector<byte> bytes in MemoryMarshal.Cast<byte, Vector<byte>>(image.Pixels))
        {
            common &= bytes;
        }

        int alpha = byte.MaxValue;
        for (int i = 3; i < Vector<byte>.Count; i += Image.Rgba)
        {
            alpha &= common[i] & image.Pixels[Math.Max(0, image.Pixels.Length - Vector<byte>.Count) + (i % image.Pixels.Length)];
        }

        return alpha == byte.MaxValue;
    }

    /// <summary>Whether no pixel of an RGBA picture has an alpha of at least <paramref name="faintest"/>.</summary>
    public static bool IsInvisible(this Image picture, byte faintest = 1)
    {
        for (int alpha = 3; alpha < picture.Pixels.Length; alpha += Image.Rgba)
        {
            if (picture.Pixels[alpha] >= faintest)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Colours times alpha, in which the hidden colour of a transparent pixel can neither steer a match nor bleed into a
    /// mean. Returns the image itself when it has no transparency.
    /// </summary>
    public static Image Premultiplied(this Image image)
    {
        if (image.Channels != Image.Rgba || image.IsOpaqueRgba())
        {
            return image;
        }

        Image result = image.Clone();
        Premultiply(result.Pixels);
        return result;
    }

    /// <summary>Multiplies the colours of RGBA pixels by their alpha, in place and rounded.</summary>
    public static void Premultiply(Span<byte> pixels)
    {
        Span<Vector<int>> vectors = MemoryMarshal.Cast<byte, Vector<int>>(pixels);
        foreach (ref Vector<int> words in vectors)
        {
            Vector<int> alpha = words >>> 24, result = alpha << 24;
            for (int shift = 0; shift < 24; shift += 8)
            {
                // Exactly the division below, for any two bytes.
                Vector<int> product = ((words >>> shift) & new Vector<int>(0xFF)) * alpha;
                result |= (((product + new Vector<int>(128)) * 257) >>> 16) << shift;
            }

            words = result;
        }

        for (int i = vectors.Length * Vector<byte>.Count; i < pixels.Length; i += Image.Rgba)
        {
            for (int c = 0, alpha = pixels[i + 3]; c < 3; c++)
            {
                pixels[i + c] = (byte)(((pixels[i + c] * alpha) + 127) / 255);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector4 Premultiplied(Vector4 straight) => straight * new Vector4(new Vector3(straight.W / 255), 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector4 Straight(Vector4 premultiplied) =>
        premultiplied * new Vector4(new Vector3(255 / FastMath.Max(1e-3f, premultiplied.W)), 1);

    /// <summary>One premultiplied colour over another (Porter and Duff 1984).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector4 Over(Vector4 above, Vector4 below) => above + ((1 - (above.W / 255)) * below);

    /// <summary>A copy of a premultiplied picture, over an opaque colour.</summary>
    internal static Image Over(Image above, Vector4 below)
    {
        Image result = above.Clone();
        foreach (ref uint pixel in result.Words())
        {
            if (pixel >> 24 < byte.MaxValue)
            {
                pixel = PixelVector.Pack(Over(PixelVector.Unpack(pixel), below));
            }
        }

        return result;
    }

    /// <summary>Makes an RGBA picture with straight alpha as much more transparent as another of its size is.</summary>
    internal static void MultiplyAlpha(Image picture, Image other)
    {
        if (other.IsOpaqueRgba())
        {
            return;
        }

        for (int alpha = 3; alpha < picture.Pixels.Length; alpha += Image.Rgba)
        {
            picture.Pixels[alpha] = (byte)(picture.Pixels[alpha] * other.Pixels[alpha] / 255);
        }
    }

    /// <summary>Returns premultiplied RGBA pixels to straight alpha, in place.</summary>
    public static void Unpremultiply(Span<byte> pixels)
    {
        Span<uint> words = MemoryMarshal.Cast<byte, uint>(pixels);
        for (int i = 0; i < words.Length; i += Vector<int>.Count)
        {
            Vector<int> own = PixelLanes.Load(words, i), alpha = own >>> 24, result = alpha << 24;
            Vector<int> isPartial = Vector.GreaterThan(alpha, default) & Vector.LessThan(alpha, new(byte.MaxValue));
            if (isPartial == default)
            {
                continue;
            }

            // The quotient of such small whole numbers is near enough to be cut off exactly.
            Vector<float> half = Vector.ConvertToSingle(alpha >> 1), divisor = Vector.ConvertToSingle(Vector.Max(alpha, Vector<int>.One));
            for (int shift = 0; shift < 24; shift += 8)
            {
                Vector<int> level = FastMath.Truncate(((PixelLanes.Channel(own, shift) * 255) + half) / divisor);
                result |= Vector.Min(level, new(byte.MaxValue)) << shift;
            }

            PixelLanes.Store(Vector.ConditionalSelect(isPartial, result, own), words, i);
        }
    }
}
