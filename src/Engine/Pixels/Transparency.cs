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
        for (int i = 0; i < pixels.Length; i += Image.Rgba)
        {
            if (pixels[i + 3] is > 0 and < 255 and var alpha)
            {
                for (int c = 0; c < 3; c++)
                {
                    pixels[i + c] = (byte)Math.Min(255, ((pixels[i + c] * 255) + (alpha / 2)) / alpha);
                }
            }
        }
    }
}
