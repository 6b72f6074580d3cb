using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Filters;

/// <summary>
/// Solves the discrete Poisson equation of Pérez, Gangnet and Blake 2003 (Eq 7) for four channels at once, on a region of any shape.
/// The unknown is zero around the region, and free at the frame's edge. Multigrid on merged 2x2 cells takes linear time.
/// </summary>
internal sealed class PoissonSolver
{
    /// <summary>Merged cells make too stiff a problem, so their correction comes out too small (Braess 1995).</summary>
    private const float OverCorrection = 1.7f;

    private const float Tolerance = 0.2f;
    private const int MaxCycles = 30;

    private readonly List<Grid> _grids = [];

    /// <summary>The region is a mask, and must not be the whole picture.</summary>
    public PoissonSolver(Image region)
    {
        var (width, height) = region.Size;
        var grid = new Grid(region.Size);
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                if (region[x, y] != 0)
                {
                    int at = grid.IndexOf(x, y);
                    grid.Diagonal[at] = Math.Sign(x) + Math.Sign(y) + Math.Sign(width - 1 - x) + Math.Sign(height - 1 - y);
                    grid.Right[at] = x + 1 < width && region[x + 1, y] != 0 ? 1 : 0;
                    grid.Down[at] = y + 1 < height && region[x, y + 1] != 0 ? 1 : 0;
                }
            }
        }

        _grids.Add(grid);
        while (_grids[^1].Size.Area > 1)
        {
            _grids.Add(_grids[^1].Merged());
        }
    }

    public Vector4 this[int x, int y] => _grids[0].Values[_grids[0].IndexOf(x, y)];

    /// <summary>The sum of the differences from an RGBA pixel to its neighbours, each times a share that both pixels decide.</summary>
    public static Vector4 Pull(Image image, int x, int y, Func<int, int, float> share)
    {
        ReadOnlySpan<uint> pixels = image.Words();
        int width = image.Width, at = (y * width) + x;
        Vector4 own = PixelVector.Unpack(pixels[at]), pull = default;
        ReadOnlySpan<int> steps = [x > 0 ? -1 : 0, x + 1 < width ? 1 : 0, y > 0 ? -width : 0, y + 1 < image.Height ? width : 0];
        foreach (int step in steps)
        {
            pull += (PixelVector.Unpack(pixels[at + step]) - own) * share(at, at + step);
        }

        return pull;
    }

    /// <summary>Finds u for which the sum of u(p) - u(q) over the neighbours q of each pixel p is <paramref name="load"/>(p).</summary>
    public void Solve(Func<int, int, Vector4> load, Compute compute)
    {
        Grid fine = _grids[0];
        Array.Clear(fine.Values);
        fine.ForCells(compute, (y, at, end) =>
        {
            for (int x = 0; at < end; x++, at++)
            {
                fine.Load[at] = fine.Diagonal[at] > 0 ? load(x, y) : default;
            }
        });
        for (int cycle = 0; cycle < MaxCycles; cycle++)
        {
            if (Cycle(0, compute) <= Tolerance)
            {
                return;
            }
        }
    }

    /// <summary>Returns the largest correction that came from the next level.</summary>
    private float Cycle(int level, Compute compute)
    {
        Grid grid = _grids[level];
        grid.Relax(compute);
        if (level + 1 == _grids.Count)
        {
            return 0;
        }

        // Every second level visits the next twice, without which the error of merging would grow with each level.
        Grid coarse = _grids[level + 1];
        coarse.ForCells(compute, (y, _, _) => grid.Restrict(coarse, y));
        Cycle(level + 1, compute);
        if (level % 2 == 1)
        {
            Cycle(level + 1, compute);
        }

        grid.ForCells(compute, (y, _, _) => grid.Correct(coarse, y));
        grid.Relax(compute);
        return level > 0 ? 0 : coarse.Largest();
    }

    /// <summary>Cells inside a border of empty ones. A cell outside the region has no diagonal.</summary>
    private sealed class Grid(Size size)
    {
        private readonly int _stride = size.Width + 2;

        public Size Size => size;

        public float[] Diagonal { get; } = new float[(size.Width + 2) * (size.Height + 2)];

        public float[] Right { get; } = new float[(size.Width + 2) * (size.Height + 2)];

        public float[] Down { get; } = new float[(size.Width + 2) * (size.Height + 2)];

        public Vector4[] Values { get; } = new Vector4[(size.Width + 2) * (size.Height + 2)];

        public Vector4[] Load { get; } = new Vector4[(size.Width + 2) * (size.Height + 2)];

        public int IndexOf(int x, int y) => ((y + 1) * _stride) + x + 1;

        public void ForCells(Compute compute, Action<int, int, int> row) => compute.ForEachRow(size.Width, size.Height, y =>
            row(y, IndexOf(0, y), IndexOf(size.Width, y)));

        public Grid Merged()
        {
            var coarse = new Grid(size.Halved());
            for (int y = 0; y < size.Height; y++)
            {
                for (int x = 0, at = IndexOf(0, y); x < size.Width; x++, at++)
                {
                    int into = coarse.IndexOf(x / 2, y / 2);
                    coarse.Diagonal[into] += Diagonal[at] - (2 * ((Right[at] * (1 - (x & 1))) + (Down[at] * (1 - (y & 1)))));
                    coarse.Right[into] += Right[at] * (x & 1);
                    coarse.Down[into] += Down[at] * (y & 1);
                }
            }

            return coarse;
        }

        /// <summary>Red-black Gauss-Seidel, in which the order of rows cannot matter.</summary>
        public void Relax(Compute compute)
        {
            for (int half = 0; half < 4; half++)
            {
                ForCells(compute, (y, at, end) => RelaxRow(at + ((y + half) & 1), end));
            }
        }

        public void Restrict(Grid coarse, int coarseY)
        {
            int into = coarse.IndexOf(0, coarseY);
            Array.Clear(coarse.Values, into, coarse.Size.Width);
            Array.Clear(coarse.Load, into, coarse.Size.Width);
            for (int y = 2 * coarseY; y < Math.Min(size.Height, (2 * coarseY) + 2); y++)
            {
                for (int x = 0, at = IndexOf(0, y); x < size.Width; x++, at++)
                {
                    if (Diagonal[at] > 0)
                    {
                        coarse.Load[into + (x >> 1)] += Pull(at) - (Diagonal[at] * Values[at]);
                    }
                }
            }
        }

        public void Correct(Grid coarse, int y)
        {
            for (int x = 0, at = IndexOf(0, y), from = coarse.IndexOf(0, y / 2); x < size.Width; x++, at++)
            {
                if (Diagonal[at] > 0)
                {
                    Values[at] += OverCorrection * coarse.Values[from + (x >> 1)];
                }
            }
        }

        public float Largest()
        {
            Vector4 largest = default;
            foreach (Vector4 value in Values)
            {
                largest = Vector4.MaxNative(largest, Vector4.Abs(value));
            }

            return MathF.Max(MathF.Max(largest.X, largest.Y), MathF.Max(largest.Z, largest.W));
        }

        private void RelaxRow(int at, int end)
        {
            for (; at < end; at += 2)
            {
                if (Diagonal[at] > 0)
                {
                    Values[at] = Pull(at) / Diagonal[at];
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Vector4 Pull(int at) => Load[at] + (Right[at] * Values[at + 1]) + (Right[at - 1] * Values[at - 1])
            + (Down[at] * Values[at + _stride]) + (Down[at - _stride] * Values[at - _stride]);
    }
}
