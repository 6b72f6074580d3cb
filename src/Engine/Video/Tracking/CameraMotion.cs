using System.Numerics;
using System.Runtime.CompilerServices;

namespace Likewise.Engine.Video.Tracking;

/// <summary>An offset that changes linearly over the frame, as a pan, zoom or roll makes it.</summary>
internal readonly record struct CameraMotion(Vector2 Shift, Vector2 PerX, Vector2 PerY)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector2 At(Vector2 point) => Shift + (PerX * point.X) + (PerY * point.Y);

    /// <summary>The motion that most samples share, sought from this one. Samples of weight 0 do not count.</summary>
    public CameraMotion Refit(ReadOnlySpan<OffsetSample> samples)
    {
        CameraMotion motion = this with { Shift = Shift + MedianResidual(samples) };
        for (float tolerance = 2; tolerance > 0.1f; tolerance /= 2)
        {
            motion = motion.Reweigh(samples, tolerance);
        }

        return motion;
    }

    private Vector2 MedianResidual(ReadOnlySpan<OffsetSample> samples)
    {
        List<float> across = [], down = [];
        for (int i = 0; i < samples.Length; i += 1 + (samples.Length / 400))
        {
            if (samples[i].Weight > 0.25f)
            {
                Vector2 residual = samples[i].Offset - At(samples[i].Point);
                across.Add(residual.X);
                down.Add(residual.Y);
            }
        }

        across.Sort();
        down.Sort();
        return across.Count == 0 ? default : new(across[across.Count / 2], down[down.Count / 2]);
    }

    /// <summary>One step of least squares under Geman-McClure weights.</summary>
    private CameraMotion Reweigh(ReadOnlySpan<OffsetSample> samples, float tolerance)
    {
        Vector2 points = default, squares = default, residuals = default, alongX = default, alongY = default;
        float total = 1e-3f, product = 0;
        foreach (var (point, offset, trust) in samples)
        {
            Vector2 residual = offset - At(point);
            float nearness = 1 / (1 + (FastMath.SquaredLength(residual) / (tolerance * tolerance))), weight = trust * nearness * nearness;
            total += weight;
            points += point * weight;
            squares += point * point * weight;
            product += point.X * point.Y * weight;
            residuals += residual * weight;
            alongX += residual * (point.X * weight);
            alongY += residual * (point.Y * weight);
        }

        // A little extra spread keeps samples along one line from tilting the rest.
        Vector2 center = points / total, mean = residuals / total, spread = (squares / total) - (center * center) + new Vector2(16);
        float shear = (product / total) - (center.X * center.Y), determinant = Math.Max(1, (spread.X * spread.Y) - (shear * shear));
        (alongX, alongY) = ((alongX / total) - (mean * center.X), (alongY / total) - (mean * center.Y));
        Vector2 perX = ((alongX * spread.Y) - (alongY * shear)) / determinant;
        Vector2 perY = ((alongY * spread.X) - (alongX * shear)) / determinant;
        return new(Shift + mean - (perX * center.X) - (perY * center.Y), PerX + perX, PerY + perY);
    }
}

internal readonly record struct OffsetSample(Vector2 Point, Vector2 Offset, float Weight);
