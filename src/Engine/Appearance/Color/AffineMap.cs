using System.Numerics;
using System.Runtime.CompilerServices;

namespace Likewise.Engine.Appearance.Color;

/// <summary>
/// A 4x4 matrix by rows, which maps (R, G, B, 1) to a colour, or holds the moments of such vectors. Unlike
/// <see cref="Matrix4x4"/> it never fuses a product with a sum, so every machine rounds it alike.
/// </summary>
internal readonly record struct AffineMap(Vector4 Red, Vector4 Green, Vector4 Blue, Vector4 Constant)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static AffineMap operator +(in AffineMap a, in AffineMap b) =>
        new(a.Red + b.Red, a.Green + b.Green, a.Blue + b.Blue, a.Constant + b.Constant);

    /// <summary>Scales each column, which is each output channel, by its own factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static AffineMap operator *(in AffineMap a, Vector4 scale) =>
        new(a.Red * scale, a.Green * scale, a.Blue * scale, a.Constant * scale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static AffineMap operator *(in AffineMap a, float scale) => a * new Vector4(scale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static AffineMap operator *(in AffineMap a, in AffineMap b) => new(b.Of(a.Red), b.Of(a.Green), b.Of(a.Blue), b.Of(a.Constant));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static AffineMap Outer(Vector4 column, Vector4 row) => new(column.X * row, column.Y * row, column.Z * row, column.W * row);

    /// <summary>The dot product of each column with the same column of the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector4 Dot(in AffineMap a, in AffineMap b) =>
        (a.Red * b.Red) + (a.Green * b.Green) + (a.Blue * b.Blue) + (a.Constant * b.Constant);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector4 Of(Vector4 color) => (color.X * Red) + (color.Y * Green) + (color.Z * Blue) + (color.W * Constant);

    /// <summary>The inverse of a symmetric, positive definite matrix, which needs no pivoting.</summary>
    public AffineMap Inverse()
    {
        Span<Vector4> rows = [Red, Green, Blue, Constant], inverse = [Vector4.UnitX, Vector4.UnitY, Vector4.UnitZ, Vector4.UnitW];
        for (int pivot = 0; pivot < 4; pivot++)
        {
            float scale = 1 / rows[pivot][pivot];
            (rows[pivot], inverse[pivot]) = (rows[pivot] * scale, inverse[pivot] * scale);
            for (int row = 0; row < 4; row++)
            {
                float factor = row == pivot ? 0 : rows[row][pivot];
                (rows[row], inverse[row]) = (rows[row] - (factor * rows[pivot]), inverse[row] - (factor * inverse[pivot]));
            }
        }

        return new(inverse[0], inverse[1], inverse[2], inverse[3]);
    }
}
