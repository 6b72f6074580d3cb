using System.Runtime.InteropServices;
using Likewise.Engine.Imaging;

namespace Likewise.Engine.DynamicText;

/// <summary>What <see cref="AnimationScanner"/> keeps of an example. Every image has premultiplied alpha.</summary>
public sealed class Animation
{
    internal Animation(int[] keyframeNumbers, Image[] keyframes, Image least, Image most, Image mean) =>
        (KeyframeNumbers, Keyframes, Least, Most, Mean) = (keyframeNumbers, keyframes, least, most, mean);

    public Size Size => Mean.Size;

    public IReadOnlyList<int> KeyframeNumbers { get; }

    public bool Moves => !Least.Pixels.AsSpan().SequenceEqual(Most.Pixels);

    public bool IsTransparent => !Least.IsOpaqueRgba();

    internal IReadOnlyList<Image> Keyframes { get; }

    /// <summary>Each channel's lowest value over time.</summary>
    internal Image Least { get; }

    internal Image Most { get; }

    internal Image Mean { get; }

    /// <summary>The largest difference between two images at a pixel, over the channels.</summary>
    internal static int Contrast(Image first, Image second, int pixel)
    {
        int contrast = 0;
        for (int i = pixel * Image.Rgba; i < (pixel + 1) * Image.Rgba; i++)
        {
            contrast = Math.Max(contrast, Math.Abs(first.Pixels[i] - second.Pixels[i]));
        }

        return contrast;
    }

    /// <summary>How far a pixel ranges over time.</summary>
    internal int Swing(int pixel) => Contrast(Least, Most, pixel);

    internal bool IsStill(int pixel) =>
        MemoryMarshal.Cast<byte, int>(Least.Pixels)[pixel] == MemoryMarshal.Cast<byte, int>(Most.Pixels)[pixel];
}
