using System.Numerics;

namespace Likewise.Engine.Appearance.Color;

/// <summary>A cell's mean of (R, G, B, 1) times itself: over all pixels, by trust, and by trust times the wanted colour instead.</summary>
internal readonly record struct CellMoments(AffineMap All, AffineMap Trusted, AffineMap Wanted);

/// <summary>Conjugate gradients for Eq 3, on the three output channels side by side, preconditioned by each patch's own block.</summary>
internal static class MapSolver
{
    private const int MostIterations = 200;

    /// <summary>The map of the patch around each corner of the cells, row by row.</summary>
    /// <param name="cells">The cells, row by row.</param>
    /// <param name="columns">The cells in a row.</param>
    /// <param name="stiffness">The weight of the agreement between the patches over a pixel: 1 / λ.</param>
    /// <param name="pull">The weights of the pull on each map.</param>
    /// <param name="pulled">Those weights times the map that is pulled towards.</param>
    /// <param name="compute">Cancellation.</param>
    public static AffineMap[] Solve(CellMoments[] cells, int columns, float stiffness, AffineMap pull, AffineMap pulled, Compute compute)
    {
        int stride = columns + 1, count = stride * ((cells.Length / columns) + 1);
        AffineMap[] own = new AffineMap[count], inverse = new AffineMap[count], residual = new AffineMap[count];
        for (int cell = 0; cell < cells.Length; cell++)
        {
            int corner = cell + (cell / columns);
            var (all, trusted, wanted) = cells[cell];
            float trust = trusted.Constant.W;
            foreach (int patch in (ReadOnlySpan<int>)[corner, corner + 1, corner + stride, corner + stride + 1])
            {
                own[patch] += trusted + (all * stiffness) + (pull * trust);
                inverse[patch] += trusted + (all * (0.75f * stiffness)) + (pull * trust);
                residual[patch] += wanted + (pulled * trust);
            }
        }

        AffineMap[] maps = new AffineMap[count], direction = new AffineMap[count], response = new AffineMap[count];
        Vector4 error = default;
        for (int patch = 0; patch < count; patch++)
        {
            inverse[patch] = inverse[patch].Inverse();
            direction[patch] = inverse[patch] * residual[patch];
            error += AffineMap.Dot(direction[patch], residual[patch]);
        }

        Vector4 tiny = new(1e-20f);
        float goal = 1e-6f * (error.X + error.Y + error.Z);
        for (int iteration = 0; iteration < MostIterations && error.X + error.Y + error.Z > goal; iteration++)
        {
            compute.Cancellation.ThrowIfCancellationRequested();
            for (int patch = 0; patch < count; patch++)
            {
                response[patch] = own[patch] * direction[patch];
            }

            for (int cell = 0; cell < cells.Length; cell++)
            {
                int corner = cell + (cell / columns), below = corner + stride;
                AffineMap shared = cells[cell].All
                    * ((direction[corner] + direction[corner + 1] + direction[below] + direction[below + 1]) * (-stiffness / 4));
                response[corner] += shared;
                response[corner + 1] += shared;
                response[below] += shared;
                response[below + 1] += shared;
            }

            Vector4 curvature = tiny, next = default;
            for (int patch = 0; patch < count; patch++)
            {
                curvature += AffineMap.Dot(direction[patch], response[patch]);
            }

            Vector4 step = error / curvature;
            for (int patch = 0; patch < count; patch++)
            {
                maps[patch] += direction[patch] * step;
                residual[patch] += response[patch] * -step;
                response[patch] = inverse[patch] * residual[patch];
                next += AffineMap.Dot(response[patch], residual[patch]);
            }

            (step, error) = (next / (error + tiny), next);
            for (int patch = 0; patch < count; patch++)
            {
                direction[patch] = response[patch] + (direction[patch] * step);
            }
        }

        return maps;
    }
}
