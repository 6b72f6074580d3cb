using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.PatchSearch;

namespace Likewise.Engine.Text;

/// <summary>Eq 10 of Yang et al. 2017 on one level. The search itself adds the repetition term, Eq 14.</summary>
internal struct TextCost : ICellCost
{
    // A scale that is less likely than this is not worth a patch distance.
    private const float LeastShare = 0.05f;

    private const float SteepnessGain = 20, HeightGain = 250, LayoutFade = 0.1f;

    private readonly ulong[] _targetPlaces, _sourcePlaces;
    private readonly int _targetWidth, _stepShift, _sourceWidth;
    private readonly Weights[] _weights;
    private readonly CoarserScale? _half, _quarter;
    private Weights _held;
    private ulong _place;
    private int _targetX, _targetY;

    /// <param name="style">The source and its statistics.</param>
    /// <param name="target">The target's levels. Those coarser than this one hold their finished pictures.</param>
    /// <param name="level">The level being searched.</param>
    /// <param name="strokeRatio">The width of the target's strokes over the source's.</param>
    /// <param name="width">The vectors to use.</param>
    public TextCost(StyleAnalysis style, GlyphLevel[] target, int level, float strokeRatio, VectorWidth width)
    {
        (_targetPlaces, _targetWidth, _stepShift) = (target[level].Places, target[level].PlacesAcross, int.Log2(target[level].Step));
        (_sourcePlaces, _sourceWidth) = (style.Source[level].Places, style.Source[level].Size.Width);
        int coarsest = Math.Min(PatchScales.Count - 1, (target.Length - 1 - level) / TextPyramid.PerOctave);
        (_half, _quarter) = (coarsest >= 1 ? Scale(1) : null, coarsest >= 2 ? Scale(2) : null);
        _weights = Table.Of(GlyphPlace.Bins, bin => Weigh(style, bin, coarsest, TextPyramid.Pitch(level), strokeRatio));

        CoarserScale Scale(int octaves) =>
            new(target[level + (octaves * TextPyramid.PerOctave)], style.Source[level + (octaves * TextPyramid.PerOctave)], octaves, width);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Hold(int targetX, int targetY)
    {
        (_targetX, _targetY) = (targetX, targetY);
        _place = _targetPlaces[((targetY >> _stepShift) * _targetWidth) + (targetX >> _stepShift)];
        _held = _weights[GlyphPlace.Bin(_place)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Cost(int patchDistance, int sourceX, int sourceY)
    {
        Vector4 gap = GlyphPlace.Difference(_place, _sourcePlaces[(sourceY * _sourceWidth) + sourceX]);
        float cost = (_held.Own * patchDistance) + ColorMath.Sum(_held.Place * gap * gap);
        if (_held.Half > 0)
        {
            cost += _held.Half * _half!.Between(_targetX, _targetY, sourceX, sourceY);
        }

        if (_held.Quarter > 0)
        {
            cost += _held.Quarter * _quarter!.Between(_targetX, _targetY, sourceX, sourceY);
        }

        return FastMath.Truncate(FastMath.Min(cost, 1 << 30));
    }

    private static Weights Weigh(StyleAnalysis style, int bin, int coarsest, float pitch, float strokeRatio)
    {
        TextSettings settings = style.Settings;
        float farthest = style.Encoder.Farthest, distance = farthest * bin / (GlyphPlace.Bins - 1);

        // Eq 12. The likelihood of a scale that the pyramid lacks goes to the coarsest that it has.
        float[] shares = [1, 0, 0];
        for (int scale = PatchScales.Count - 1; scale > 0; scale--)
        {
            float share = (float)settings.ScaleWeight * style.Scales.Posterior(scale, bin);
            share = share < LeastShare ? 0 : share;
            shares[0] -= share;
            shares[Math.Min(scale, coarsest)] += share;
        }

        // Eq 13, stricter where the colour follows from the distance, as it does at the outer edge of a border.
        float radius = style.Encoder.StrokeRadius;
        float steepness = distance > 1 ? style.Profile.Steepness((distance - 1) * radius, pitch) * radius * radius : 0;
        float distribution = (float)settings.DistributionWeight * ((1 / MathF.Max(1, distance * distance)) + (SteepnessGain * steepness));

        float side = (float)settings.LayoutWeight / (1 + (LayoutFade * distance * distance));
        var place = new Vector4(distribution * farthest * farthest, side, side, HeightGain * side * style.Profile.VerticalGradient);

        // The search has one weight for repetition, so the other terms are divided by its share instead.
        float gain = 1 / RepetitionShare(distance, pitch, strokeRatio);
        place *= gain * style.Encoder.CostUnit / GlyphPlace.One / GlyphPlace.One;
        return new(place, gain * MathF.Max(0, shares[0]), gain * shares[1], gain * shares[2]);
    }

    /// <summary>
    /// Repetition falls with distance, or it would push the effect into the background. Along the outline it falls on fine
    /// levels, where it would bend straight edges in order to use the curved ones. It rises deep inside strokes that are wider
    /// than the source's, which would otherwise fill with one patch.
    /// </summary>
    private static float RepetitionShare(float distance, float pitch, float strokeRatio) =>
        distance < 0.5f ? Math.Clamp(1.5f * strokeRatio * strokeRatio, 1.5f, 4)
        : distance < 1.5f ? MathF.Min(1, pitch / 4)
        : MathF.Max(0.1f, 1 / (1 + ((distance - 1.5f) * (distance - 1.5f))));

    private readonly record struct Weights(Vector4 Place, float Own, float Half, float Quarter);

    private sealed class CoarserScale(GlyphLevel target, GlyphLevel source, int octaves, VectorWidth width)
    {
        private readonly PatchDistance _distance = new(target.Features, source.Features, TextPyramid.PatchSize, width);
        private readonly int _lastX = source.Size.Width - 1, _lastY = source.Size.Height - 1, _rounding = 1 << (octaves - 1);

        // The offset is rounded rather than the position, so that the cells of one copied piece agree on it.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Between(int targetX, int targetY, int sourceX, int sourceY)
        {
            int x = targetX >> octaves, y = targetY >> octaves;
            int matchX = x + ((sourceX - targetX + _rounding) >> octaves), matchY = y + ((sourceY - targetY + _rounding) >> octaves);
            return _distance.DangerousBetween(x, y, FastMath.Clamp(matchX, _lastX), FastMath.Clamp(matchY, _lastY));
        }
    }
}
