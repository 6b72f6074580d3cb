using System.Numerics;
using System.Runtime.CompilerServices;

namespace Likewise.Engine.Appearance.Color;

/// <summary>
/// A 4x4 matrix by rows, which maps (R, G, B, 1) to a colour, or holds the moments of such vectors. Unlike
/// <c>Matrix4x4</c> it never fuses a product with a sum, so every machine rounds it alike.
/// </summary>
internal readonly record struct AffineMap(Vector4 Red, Vector4 Green, Vector4 Blue, Vector4 Constant)
{
    public static AffineMap Identity => new(Vector4.UnitX, Vector4.UnitY, Vector4.UnitZ, Vector4.UnitW);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static AffineMap operator +(in AffineMap a, in AffineMap b) =>
        new(a.Red + b.Red, a.Green + b.Green, a.Blue + b.Blue, a.Constant + b.Constant);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static AffineMap operator *(in AffineMap a, float scale) =>
        new(a.Red * scale, a.Green * scale, a.Blue * scale, a.Constant * scale);

    /// <summary>A colour as maps take it: scaled to about ±1, which keeps a fit well conditioned, and with 1 for its alpha.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector4 Centered(Vector4 levels) =>
        ((levels - new Vector4(127)) * new Vector4(1f / 128, 1f / 128, 1f / 128, 0)) + Vector4.UnitW;

    /// <summary>Back to levels from 0 to 255.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector4 Levels(Vector4 centered) => (128 * centered) + new Vector4(127);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static AffineMap Outer(Vector4 column, Vector4 row) => new(column.X * row, column.Y * row, column.Z * row, column.W * row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector4 Of(Vector4 color) => (color.X * Red) + (color.Y * Green) + (color.Z * Blue) + (color.W * Constant);
}
