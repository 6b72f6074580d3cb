using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Glyphs;

/// <summary>Finds the ink in a picture of a plain glyph, whatever its colours. A mask has one channel: 255 is ink.</summary>
public static class GlyphMask
{
    /// <summary>The least coverage that counts as inside the glyph.</summary>
    public const byte Half = 128;

    /// <summary>The same for one kind of ink, with what had to be guessed.</summary>
    public static InkReading? Read(Image picture, Ink ink, Compute compute)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(picture.Channels, Image.Rgba);
        return new InkFinder(picture, compute).Find(ink) is { } reading && HasOutline(reading.Mask) ? reading : null;
    }

    /// <summary>Whether a mask has both ink and background.</summary>
    public static bool HasOutline(Image mask) =>
        mask.Pixels.AsSpan().ContainsAnyInRange(Half, byte.MaxValue) && mask.Pixels.AsSpan().ContainsAnyExceptInRange(Half, byte.MaxValue);

    /// <summary>A mask at another size, or null if its ink or its background vanishes there.</summary>
    public static Image? Resize(Image mask, Size size, Compute compute) =>
        Resampler.Resize(mask, size, compute) is var resized && HasOutline(resized) ? resized : null;
}
