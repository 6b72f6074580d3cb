using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Analysis;

/// <summary>Mean-shift clustering with a flat kernel (Comaniciu and Meer 2002).</summary>
internal static class MeanShift
{
    private const int MostSteps = 8;

    /// <summary>For each point, the first of the points that climb to the same mode.</summary>
    public static int[] Group(float[][] points, float bandwidth, Compute compute)
    {
        PointSet all = SetOf(points);
        float[][] modes = new float[points.Length][];
        compute.For(points.Length, i => modes[i] = Climb(points[i], points, all, bandwidth));

        PointSet ends = SetOf(modes);
        float[] distances = ends.NewDistances();
        int[] groups = new int[points.Length];
        for (int i = 0; i < groups.Length; i++)
        {
            ends.SquaredDistances(modes[i], distances);
            while (groups[i] < i && (groups[groups[i]] != groups[i] || distances[groups[i]] >= bandwidth * bandwidth / 4))
            {
                groups[i]++;
            }
        }

        return groups;
    }

    private static float[] Climb(float[] mode, float[][] points, PointSet all, float bandwidth)
    {
        float[] distances = all.NewDistances();
        for (int step = 0, before = 1; step < MostSteps; step++)
        {
            all.SquaredDistances(mode, distances);
            float[] sum = new float[mode.Length];
            int near = 0;
            for (int i = 0; i < points.Length; i++)
            {
                if (distances[i] < bandwidth * bandwidth)
                {
                    near++;
                    float[] point = points[i];
                    for (int axis = 0; axis < sum.Length; axis++)
                    {
                        sum[axis] += point[axis];
                    }
                }
            }

            if (near == before || near == 0)
            {
                break;
            }

            (mode, before) = (Array.ConvertAll(sum, value => value / near), near);
        }

        return mode;
    }

    private static PointSet SetOf(float[][] points)
    {
        var set = new PointSet(points.Length, points[0].Length);
        for (int i = 0; i < points.Length; i++)
        {
            for (int axis = 0; axis < points[i].Length; axis++)
            {
                set[i, axis] = points[i][axis];
            }
        }

        return set;
    }
}
