using System.Numerics;
using System.Runtime.CompilerServices;

namespace Likewise.Engine.Appearance.Color;

/// <summary>
/// The weighted sums of each colour's outer product with itself, and with what it becomes: all that a fit of an affine map needs.
/// Colours are as <see cref="AffineMap.Centered"/> gives them.
/// </summary>
internal readonly record struct Moments(AffineMap Squares, AffineMap Products)
{
    public Vector4 MeanBefore => Squares.Constant / Squares.Constant.W;

    public Vector4 MeanAfter => Products.Constant / Squares.Constant.W;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Moments operator +(in Moments a, in Moments b) => new(a.Squares + b.Squares, a.Products + b.Products);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Moments Of(Vector4 before, Vector4 after, float weight) =>
        new(AffineMap.Outer(weight * before, before), AffineMap.Outer(weight * before, after));

    /// <summary>Ridge regression. Along what varies by fewer levels than the noise, the map follows the prior's slopes.</summary>
    public AffineMap Fit(in AffineMap prior, float noise)
    {
        float ridge = noise * noise / (128 * 128), perWeight = 1 / Squares.Constant.W;
        Vector4 before = Squares.Constant * perWeight, after = Products.Constant * perWeight;
        AffineMap spread = (Squares * perWeight) + AffineMap.Outer(-before, before);
        AffineMap joint = (Products * perWeight) + AffineMap.Outer(-before, after) + (prior * ridge);
        Vector4 red = spread.Red + (ridge * Vector4.UnitX), green = spread.Green + (ridge * Vector4.UnitY);
        Vector4 blue = spread.Blue + (ridge * Vector4.UnitZ);

        // The matrix is positive definite, so elimination needs no pivoting.
        (Vector4 toRed, red) = (joint.Red / red.X, red / red.X);
        (Vector4 toGreen, green) = (joint.Green - (green.X * toRed), green - (green.X * red));
        (toGreen, green) = (toGreen / green.Y, green / green.Y);
        (Vector4 toBlue, blue) = (joint.Blue - (blue.X * toRed), blue - (blue.X * red));
        toBlue = (toBlue - (blue.Y * toGreen)) / (blue.Z - (blue.Y * green.Z));
        toGreen -= green.Z * toBlue;
        toRed -= (red.Y * toGreen) + (red.Z * toBlue);
        return new(toRed, toGreen, toBlue, after - (before.X * toRed) - (before.Y * toGreen) - (before.Z * toBlue));
    }
}
