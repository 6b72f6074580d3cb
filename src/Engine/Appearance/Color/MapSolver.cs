using System.Numerics;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Color;

/// <summary>A cell's mean of (R, G, B, 1) times itself: over all pixels, by trust, and by trust times the wanted colour instead.</summary>
internal readonly record struct CellMoments(AffineMap All, AffineMap Trusted, AffineMap Wanted);

/// <summary>Conjugate gradients for Eq 3, on the three output channels side by side, preconditioned by each patch's own block.</summary>
internal static class MapSolver
{
    private const int MostIterations = 200, Bands = 4;

    /// <summary>The map of the patch around each corner of the cells, row by row.</summary>
    /// <param name="cells">The cells, row by row.</param>
    /// <param name="columns">The cells in a row.</param>
    /// <param name="stiffness">The weight of the agreement between the patches over a pixel: 1 / λ.</param>
    /// <param name="pull">The weights of the pull on each map.</param>
    /// <param name="pulled">Those weights times the map that is pulled towards.</param>
    /// <param name="compute">Threads and cancellation.</param>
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

        // What each cell gives its four patches, at the last of them. The rest stays zero.
        var shared = new AffineMap[count + stride + 1];
        Vector4 tiny = new(1e-20f);
        float goal = 1e-5f * (error.X + error.Y + error.Z);
        for (int iteration = 0; iteration < MostIterations && error.X + error.Y + error.Z > goal; iteration++)
        {
            compute.For(Bands, band =>
            {
                for (int cell = Start(band, cells.Length), end = Start(band + 1, cells.Length); cell < end; cell++)
                {
                    int corner = cell + (cell / columns), below = corner + stride;
                    shared[below + 1] = cells[cell].All
                        * ((direction[corner] + direction[corner + 1] + direction[below] + direction[below + 1]) * (-stiffness / 4));
                }
            });
            Vector4 step = error / (tiny + Total((first, end) => Respond(own, direction, shared, stride, response, first, end)));
            Vector4 next = Total((first, end) =>
            {
                Vector4 sum = default;
                for (int patch = first; patch < end; patch++)
                {
                    maps[patch] += direction[patch] * step;
                    residual[patch] += response[patch] * -step;
                    response[patch] = inverse[patch] * residual[patch];
                    sum += AffineMap.Dot(response[patch], residual[patch]);
                }

                return sum;
            });

            Vector4 kept = next / (error + tiny);
            error = next;
            compute.For(Bands, band =>
            {
                for (int patch = Start(band, count), end = Start(band + 1, count); patch < end; patch++)
                {
                    direction[patch] = response[patch] + (direction[patch] * kept);
                }
            });
        }

        return maps;

        Vector4 Total(Func<int, int, Vector4> sumOf)
        {
            var sums = new Vector4[Bands];
            compute.For(Bands, band => sums[band] = sumOf(Start(band, count), Start(band + 1, count)));
            return sums[0] + sums[1] + sums[2] + sums[3];
        }
    }

    private static int Start(int band, int count) => band * count / Bands;

    /// <summary>The system's matrix times the direction, for some patches. Returns their part of the curvature.</summary>
    private static Vector4 Respond(
        AffineMap[] own, AffineMap[] direction, AffineMap[] shared, int stride, AffineMap[] response, int first, int end)
    {
        Vector4 curvature = default;
        for (int patch = first; patch < end; patch++)
        {
            response[patch] =
                (own[patch] * direction[patch]) + shared[patch] + shared[patch + 1] + shared[patch + stride] + shared[patch + stride + 1];
            curvature += AffineMap.Dot(direction[patch], response[patch]);
        }

        return curvature;
    }
}
