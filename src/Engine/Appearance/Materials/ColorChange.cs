using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Appearance.Color;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Appearance.Materials;

/// <summary>How one material's colours changed. Colours are as <see cref="AffineMap.Centered"/> gives them.</summary>
internal sealed class ColorChange
{
    // Levels. A material must vary by more than a share of its map's misses, held between these, to tell of the map's slopes.
    private const float LeastNoise = 1, MostNoise = 6, NoisePerMiss = 0.3f;

    // A pixel counts half when it misses the first fit by so many times the usual squared distance.
    private const float Outlier = 6;

    // The change of hue, as a distance of looks, that leaves a third of the differences in hue within a material.
    private const float HalvingTurn = 0.45f;

    // How far the correction may go, in its standard deviations among the material's own pixels.
    private const float Trusted = 2.5f;

    private readonly AffineMap _plain = AffineMap.Identity, _correction;
    private readonly Vector4 _limit;

    /// <summary>
    /// Fits the pixels twice. The second fit discounts what befell only a few, such as a lamp's glare or a passing car.
    /// </summary>
    public ColorChange(Vector4[] before, Vector4[] after)
    {
        if (before.Length == 0)
        {
            return;
        }

        Moments all = default, usual = default;
        for (int i = 0; i < before.Length; i++)
        {
            all += Moments.Of(before[i], after[i], 1);
        }

        AffineMap first = all.Fit(Plain(all), MostNoise);
        float[] misses = new float[before.Length];
        for (int i = 0; i < before.Length; i++)
        {
            misses[i] = Traits.Square(128 * (first.Of(before[i]) - after[i]));
        }

        float median = Lesson.Median(misses.Length, i => misses[i]), tolerated = (Outlier * median) + (MostNoise * MostNoise);
        for (int i = 0; i < before.Length; i++)
        {
            usual += Moments.Of(before[i], after[i], 1 / (1 + (misses[i] / tolerated * (misses[i] / tolerated))));
        }

        _plain = Plain(usual);
        AffineMap second = usual.Fit(_plain, Math.Clamp(NoisePerMiss * MathF.Sqrt(median), LeastNoise, MostNoise));
        _correction = second + (_plain * -1);
        foreach (Vector4 color in before)
        {
            _limit += _correction.Of(color) * _correction.Of(color);
        }

        _limit = Trusted * Vector4.SquareRoot(_limit / before.Length);
        Miss = MathF.Sqrt(Lesson.Median(before.Length, i => Traits.Square(128 * (second.Of(before[i]) - after[i]))));
    }

    /// <summary>By how many levels the change usually misses the style.</summary>
    public float Miss { get; }

    /// <summary>Fitted slopes hold only among the colours that they were fitted to, so beyond those the plain change takes over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector4 Of(Vector4 color) => _plain.Of(color) + Vector4.MinNative(Vector4.MaxNative(_correction.Of(color), -_limit), _limit);

    // Shading is scaled as the mean colour was. Differences of hue are kept too, unless the hue itself has turned.
    private static AffineMap Plain(in Moments moments)
    {
        Vector4 before = AffineMap.Levels(moments.MeanBefore), after = AffineMap.Levels(moments.MeanAfter), dark = new(Traits.Dark);
        Vector4 was = (before + dark) / Luma.Of(before + dark), becomes = (after + dark) / Luma.Of(before + dark);
        float turn = Traits.Square((Traits.LookOf(before, 0) - Traits.LookOf(after, 0)) with { Z = 0 }) / (HalvingTurn * HalvingTurn);
        float kept = Math.Min(1, Luma.Of(becomes)) / (1 + turn + (turn * turn));
        Vector4 luma = new(Luma.Of(Vector4.UnitX), Luma.Of(Vector4.UnitY), Luma.Of(Vector4.UnitZ), 0);
        AffineMap slopes = AffineMap.Outer(luma, (becomes - (kept * was)) with { W = 0 }) + (AffineMap.Identity * kept);
        return slopes with { Constant = slopes.Constant + moments.MeanAfter - slopes.Of(moments.MeanBefore) };
    }
}
