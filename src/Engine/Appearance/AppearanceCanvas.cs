using System.Numerics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance;

/// <summary>The result so far, and how much of each pixel has been repainted from the style.</summary>
internal sealed class AppearanceCanvas(Image recolored)
{
    public Image Picture => recolored;

    /// <summary>One channel.</summary>
    public Image Repainted { get; } = new(recolored.Width, recolored.Height, 1);

    /// <summary>Lays paint on as far as the map in its alpha says, times a one-channel mask if there is one.</summary>
    public void Repaint(Image paint, Image? mask, Compute compute) => compute.ForEachRow(Picture.Width, Picture.Height, y =>
    {
        Span<uint> pixels = Picture.Words(y), paints = paint.Words(y);
        Span<byte> repainted = Repainted.Row(y);
        for (int x = 0; x < pixels.Length; x++)
        {
            float share = (int)(paints[x] >> 24) * (mask is null ? 255 : mask[x, y]) / (255f * 255);
            pixels[x] = Mix(pixels[x], paints[x], share);
            repainted[x] = (byte)FastMath.Round(FastMath.Lerp(repainted[x], 255, share));
        }
    });

    /// <summary>Goes back to the photo, but for this share of the change, times a one-channel mask if there is one.</summary>
    public void Fade(Image photo, float strength, Image? mask, Compute compute) => compute.ForEachRow(Picture.Width, Picture.Height, y =>
    {
        Span<uint> pixels = Picture.Words(y), originals = photo.Words(y);
        Span<byte> repainted = Repainted.Row(y);
        for (int x = 0; x < pixels.Length; x++)
        {
            float share = mask is null ? strength : strength * mask[x, y] / 255;
            pixels[x] = Mix(originals[x], pixels[x], share);
            repainted[x] = (byte)FastMath.Round(share * repainted[x]);
        }
    });

    // The first pixel's alpha stays.
    private static uint Mix(uint under, uint over, float share)
    {
        Vector4 color = PixelVector.Unpack(under);
        return PixelVector.Pack(color + ((PixelVector.Unpack(over) - color) * new Vector4(share, share, share, 0)));
    }
}
