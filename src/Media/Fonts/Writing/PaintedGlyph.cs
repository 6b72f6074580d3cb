using Likewise.Engine.Pixels;
using SkiaSharp;

namespace Likewise.Media.Fonts.Writing;

/// <summary>A character's picture.</summary>
/// <param name="Png">The picture.</param>
/// <param name="Size">Its size.</param>
/// <param name="PenX">Pixels from its left edge to where the pen starts.</param>
/// <param name="Baseline">Pixels from its top down to the baseline.</param>
public sealed record PaintedGlyph(byte[] Png, Size Size, double PenX, double Baseline);

/// <summary>A glyph of a colour font. Lengths are in font units, with y downwards as in Skia and SVG.</summary>
/// <param name="Advance">How far the pen moves.</param>
/// <param name="Box">Where its picture lies.</param>
/// <param name="Png">Its picture. A space has none.</param>
/// <param name="Contours">What is drawn where colour is not.</param>
internal sealed record ColorGlyph(int Advance, SKRectI Box, byte[]? Png, IReadOnlyList<ContourPoint[]> Contours);

internal readonly record struct ContourPoint(int X, int Y, bool IsOnCurve);
