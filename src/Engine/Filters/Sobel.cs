using System.Numerics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Filters;

/// <summary>Derivatives of a picture's rows, scaled so that a ramp of one level a pixel gives 1. Each thread needs its own.</summary>
internal sealed class Sobel(Size size)
{
    private static readonly float[] Difference = [-0.5f, 0, 0.5f];

    private readonly LinearFilter _across = new(Difference, Blur.Binomial, size), _down = new(Blur.Binomial, Difference, size);
    private readonly float[] _spare = new float[size.Width];

    public static FloatPlane Magnitude(FloatPlane plane, Compute compute)
    {
        var result = new FloatPlane(plane.Width, plane.Height);
        compute.ForRows(plane.Width, plane.Height, (first, end) =>
        {
            var sobel = new Sobel(plane.Size);
            for (int y = first; y < end; y++)
            {
                Span<float> row = result.Row(y);
                sobel.SquaredMagnitudes<float>(plane.Values, y, row);
                Planes.TakeRoots(row);
            }
        });
        return result;
    }

    /// <summary>Both derivatives along one row of a picture of bytes or floats.</summary>
    public void Slopes<T>(ReadOnlySpan<T> values, int y, Span<float> across, Span<float> down)
        where T : unmanaged
    {
        _across.Row(values, y, across);
        _down.Row(values, y, down);
    }

    /// <summary>The sums of their squares.</summary>
    public void SquaredMagnitudes<T>(ReadOnlySpan<T> values, int y, Span<float> squares)
        where T : unmanaged
    {
        Slopes(values, y, squares, _spare);
        for (int x = 0; x < squares.Length; x += Vector<float>.Count)
        {
            Vector<float> across = PixelLanes.Load(squares, x), down = PixelLanes.Load(_spare, x);
            PixelLanes.Store((across * across) + (down * down), squares, x);
        }
    }
}
