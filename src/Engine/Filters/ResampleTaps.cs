using System.Diagnostics;

namespace Likewise.Engine.Filters;

internal enum ResampleFilter
{
    /// <summary>Sharp, and widened when shrinking so that fine detail averages out.</summary>
    CatmullRom,

    /// <summary>Soft and without overshoot, and widened likewise.</summary>
    Tent,

    /// <summary>The nearest two pixels each way at any scale, which keeps a texture's contrast.</summary>
    Bilinear,
}

/// <summary>
/// Along one axis, each output's weights on <see cref="Count"/> inputs from its first, which all lie inside. Zeros fill them up, since
/// loops of one length are quicker.
/// </summary>
internal sealed class ResampleTaps
{
    public ResampleTaps(int from, int to, ResampleFilter filter, double? pitch)
    {
        double step = pitch ?? (double)from / to, stretch = filter == ResampleFilter.Bilinear ? 1 : Math.Max(1, step);
        double reach = (filter == ResampleFilter.CatmullRom ? 2 : 1) * stretch;
        (Count, Enlarges) = (Math.Min(from, (int)Math.Ceiling(2 * reach)), step < 1);
        (Firsts, Weights) = (new int[to], new float[to * Count]);
        for (int i = 0; i < to; i++)
        {
            // Under a given pitch, the last output may lie beyond the edge.
            double center = Math.Min((i + 0.5) * step, from) - 0.5;
            Firsts[i] = Math.Clamp((int)Math.Floor(center - reach) + 1, 0, from - Count);
            Debug.Assert(Firsts[i] >= 0 && Firsts[i] + Count <= from);
            Span<float> weights = Weights.AsSpan(i * Count, Count);
            float total = 0;
            for (int k = 0; k < weights.Length; k++)
            {
                double away = Math.Abs(Firsts[i] + k - center) / stretch;
                total += weights[k] = (float)(filter == ResampleFilter.CatmullRom ? CatmullRom(away) : Math.Max(0, 1 - away));
            }

            Debug.Assert(total > 0);
            foreach (ref float weight in weights)
            {
                weight /= total;
            }
        }
    }

    public int Count { get; }

    /// <summary>Whether each output's first input is at most one after its neighbour's.</summary>
    public bool Enlarges { get; }

    public int[] Firsts { get; }

    public float[] Weights { get; }

    private static double CatmullRom(double t) => t switch
    {
        < 1 => (((1.5 * t) - 2.5) * t * t) + 1,
        < 2 => (((((-0.5 * t) + 2.5) * t) - 4) * t) + 2,
        _ => 0,
    };
}
