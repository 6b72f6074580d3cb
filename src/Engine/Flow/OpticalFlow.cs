using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Flow;

/// <summary>Dense optical flow by inverse search, coarse to fine (Kroeger et al. 2016). It keeps its buffers between frames.</summary>
internal sealed class OpticalFlow
{
    private const int Sweeps = 3;

    private readonly int _finest;
    private readonly Level[] _levels;

    /// <param name="size">The size of the pyramids' first level.</param>
    /// <param name="finest">The level to stop at. Each one further takes a quarter of the time.</param>
    public OpticalFlow(Size size, int finest = 0)
    {
        Size[] sizes = LumaPyramid.SizesFor(size);
        _finest = Math.Min(finest, sizes.Length - 1);
        _levels = Array.ConvertAll(sizes[_finest..], level => new Level(new(level), new(level), new(level)));
    }

    /// <summary>The field is valid until the next call.</summary>
    public Motion Estimate(LumaPyramid from, LumaPyramid to, Compute compute)
    {
        Motion? coarser = null;
        for (int i = _levels.Length - 1; i >= 0; i--)
        {
            var (search, refiner, flow) = _levels[i];
            search.Run(from.Levels[_finest + i], to.Levels[_finest + i], coarser, flow, compute);
            refiner.Run(from.Levels[_finest + i], to.Levels[_finest + i], flow, Sweeps, compute);
            coarser = new Motion(flow, 2);
        }

        return At(_finest);
    }

    /// <summary>The last estimate as it was at a level on the way.</summary>
    public Motion At(int level) => new(_levels[level - _finest].Flow, 1 << level);

    private sealed record Level(InverseSearch Search, FlowRefiner Refiner, FlowField Flow);
}
