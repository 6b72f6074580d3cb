using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Tests.Glyphs;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Tests.Text;

/// <summary>Effects that can be drawn for any glyph, so that the true result is known.</summary>
internal static class Effects
{
    public static readonly GlyphShape Source = Shape(Masks.Strokes(
        112, 6, (0.35, 0.28, 0.35, 0.72), (0.35, 0.28, 0.68, 0.28), (0.68, 0.28, 0.45, 0.52), (0.45, 0.52, 0.7, 0.72)));

    public static readonly GlyphShape Target = Shape(Masks.Strokes(
        128, 6, (0.25, 0.7, 0.45, 0.28), (0.45, 0.28, 0.7, 0.7), (0.35, 0.56, 0.75, 0.56)));

    public static GlyphShape Shape(Image mask) => new(mask, Compute.Default);

    /// <summary>Mottled red ink inside a white ring, with a shadow below, on blue.</summary>
    public static Image Badge(GlyphShape glyph) => Draw(glyph, (x, y, distance) =>
    {
        bool isShaded = glyph.SignedDistance[x, Math.Max(0, y - 6)] < 0;
        return distance < 0 ? [(byte)(150 + (100 * Blotch(x, y, 3))), 40, 30, 255]
            : distance is > 10 and < 13 ? [255, 255, 255, 255]
            : isShaded ? [0, 0, 30, 255] : [40, 80, 160, 255];
    });

    /// <summary>Yellow ink on a ground of large and small blotches.</summary>
    public static Image Camouflage(GlyphShape glyph) => Draw(glyph, (x, y, distance) =>
        distance < 0 ? [255, 230, 0, 255] : [(byte)(140 * Blotch(x, y, 12)),
            (byte)(60 * Blotch(x, y, 2)), (byte)(140 * Blotch(x + 5, y + 5, 12)), 255]);

    public static Image Draw(GlyphShape glyph, Func<int, int, float, byte[]> pixel)
    {
        var (width, height) = glyph.Size;
        var pixels = Enumerable.Range(0, width * height).SelectMany(i => pixel(i % width, i / width, glyph.SignedDistance.Values[i]));
        return new(width, height, Image.Rgba, [.. pixels]);
    }

    /// <summary>The mean difference of a channel, after a blur that forgives texture for being in other places.</summary>
    public static double Difference(Image a, Image b, int blurRadius) => Enumerable.Range(0, Image.Rgba).Average(channel =>
    {
        float[] Blurred(Image image) => Blur.Box(Planes.Channel(image, channel, Compute.Default), blurRadius, Compute.Default).Values;
        return Blurred(a).Zip(Blurred(b), (first, second) => Math.Abs(first - second)).Average();
    });

    public static double Blotch(int x, int y, int size) => (PositionHash.Of(7, x / size, y / size) & 255) / 255.0;
}
