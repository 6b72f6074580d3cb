using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Filters;

/// <summary>Sobel derivatives, scaled so that a ramp of one level a pixel gives 1.</summary>
internal static class Gradient
{
    private static readonly float[] Difference = [-0.5f, 0, 0.5f];
    private static readonly float[] Smoothing = [0.25f, 0.5f, 0.25f];

    public static FloatPlane X(FloatPlane plane, Compute compute) => LinearFilter.Separable(plane, Difference, Smoothing, compute);

    public static FloatPlane Y(FloatPlane plane, Compute compute) => LinearFilter.Separable(plane, Smoothing, Difference, compute);

    public static FloatPlane Magnitude(FloatPlane plane, Compute compute)
    {
        FloatPlane result = X(plane, compute);
        float[] across = result.Values, down = Y(plane, compute).Values;
        for (int i = 0; i < across.Length; i++)
        {
            across[i] = MathF.Sqrt((across[i] * across[i]) + (down[i] * down[i]));
        }

        return result;
    }
}
