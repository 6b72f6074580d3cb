using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Analysis;

/// <summary>
/// The rotation-invariant MR8 filters of Varma and Zisserman 2005 without the Gaussian: an edge and a bar at three scales,
/// each the strongest of six orientations, and a Laplacian of Gaussian. Larger scales run on a smaller picture.
/// </summary>
internal static class FilterBank
{
    public const int Responses = 7;

    private static readonly TurnedFilter Edge = TurnedFilter.Edge(6, 3), Bar = TurnedFilter.Bar(6, 3), Spot = TurnedFilter.Spot(2.5);

    /// <summary>The responses to a luminance plane, each of its size.</summary>
    public static FloatPlane[] Respond(FloatPlane luminance, Compute compute)
    {
        FloatPlane half = Resampler.Resize(luminance, luminance.Size.Halved(), compute);
        FloatPlane quarter = Resampler.Resize(half, half.Size.Halved(), compute);
        FloatPlane Strongest(TurnedFilter filter, FloatPlane plane)
        {
            var strongest = new FloatPlane(plane.Width, plane.Height);
            filter.Run(plane, rowStep: 1, compute, (responses, turn, y) =>
                KeepStronger(responses, turn == 0 ? responses : strongest.Row(y), strongest.Row(y)));
            return Resampler.Resize(strongest, luminance.Size, compute);
        }

        return
        [
            Strongest(Edge, luminance), Strongest(Bar, luminance), Strongest(Edge, half), Strongest(Bar, half),
            Strongest(Edge, quarter), Strongest(Bar, quarter), Strongest(Spot, quarter),
        ];
    }

    private static void KeepStronger(ReadOnlySpan<float> responses, ReadOnlySpan<float> soFar, Span<float> strongest)
    {
        for (int x = 0; x < responses.Length; x += Vector<float>.Count)
        {
            PixelLanes.Store(FastMath.Max(PixelLanes.Load(soFar, x), Vector.Abs(PixelLanes.Load(responses, x))), strongest, x);
        }
    }
}
