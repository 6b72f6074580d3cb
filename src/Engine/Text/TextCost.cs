using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Text;

/// <summary>Eq 10 of Yang et al. 2017 on one level. The search itself adds the repetition term, Eq 14.</summary>
internal sealed unsafe class TextCost : IMatchCost
{
    // A scale that is less likely than this is not worth a patch distance.
    private const float LeastShare = 0.05f;

    private const int MostCost = 1 << 30;
    private const float SteepnessGain = 20, HeightGain = 250, LayoutFade = 0.1f;

    private readonly GlyphLevel _target, _source;
    private readonly int _targetWidth, _stepShift, _sourceWidth;
    private readonly Weights[] _weights = new Weights[GlyphPlace.Bins];
    private readonly List<CoarserScale> _scales = [];

    /// <param name="style">The source and its statistics.</param>
    /// <param name="target">The target's levels. Those coarser than this one hold their finished pictures.</param>
    /// <param name="level">The level being searched.</param>
    /// <param name="strokeRatio">The width of the target's strokes over the source's.</param>
    /// <param name="width">The vectors to use.</param>
    public TextCost(StyleAnalysis style, GlyphLevel[] target, int level, float strokeRatio, VectorWidth width)
    {
        (_target, _targetWidth, _stepShift) = (target[level], target[level].PlacesAcross, int.Log2(target[level].Step));
        (_source, _sourceWidth) = (style.Source[level], style.Source[level].Size.Width);
        int coarsest = Math.Min(PatchScales.Count - 1, (target.Length - 1 - level) / TextPyramid.PerOctave);
        for (int bin = 0; bin < _weights.Length; bin++)
        {
            _weights[bin] = Weigh(style, bin, coarsest, TextPyramid.Pitch(level), strokeRatio);
        }

        for (int octaves = 1; octaves <= coarsest; octaves++)
        {
            if (Scale(octaves) is { IsUsed: true } scale)
            {
                _scales.Add(scale);
            }
        }

        CoarserScale Scale(int octaves) => new(
            target[level + (octaves * TextPyramid.PerOctave)], style.Source[level + (octaves * TextPyramid.PerOctave)], octaves,
            Array.ConvertAll(_weights, weights => octaves == 1 ? weights.Half : weights.Quarter), width);
    }

    public void Price(ref Candidates candidates, PatchDistance distance)
    {
        distance.Measure(in candidates);
        ReadOnlySpan<uint> places = _target.Places.Slice((candidates.Y >> _stepShift) * _targetWidth, _targetWidth);
        AddPlaces(candidates, places);
        foreach (CoarserScale scale in _scales)
        {
            if (candidates.Limits != null)
            {
                candidates.KeepCheap();
            }

            scale.Add(candidates, places, _stepShift);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Whole(float cost) => FastMath.Truncate(FastMath.Min(cost, MostCost));

    private static Weights Weigh(StyleAnalysis style, int bin, int coarsest, float pitch, float strokeRatio)
    {
        TextSettings settings = style.Settings;
        float farthest = style.Encoder.Farthest, distance = farthest * bin / (GlyphPlace.Bins - 1);

        // Eq 12. The likelihood of a scale that the pyramid lacks goes to the coarsest that it has.
        float[] shares = [1, 0, 0];
        for (int scale = PatchScales.Count - 1; scale > 0; scale--)
        {
            float share = (float)settings.ScaleWeight * style.Scales.Posterior(scale, bin);
            if (share < LeastShare)
            {
                share = 0;
            }

            shares[0] -= share;
            shares[Math.Min(scale, coarsest)] += share;
        }

        // The two finest levels have most of the cells. There the middle scale is left to those on either side of it.
        if (coarsest == 2 && pitch < 2)
        {
            shares = [shares[0] + (shares[1] / 2), 0, shares[2] + (shares[1] / 2)];
        }

        // Eq 13, stricter where the colour follows from the distance, as it does at the outer edge of a border.
        float radius = style.Encoder.StrokeRadius;
        float steepness = distance > 1 ? style.Profile.Steepness((distance - 1) * radius, pitch) * radius * radius : 0;
        float distribution = (float)settings.DistributionWeight * ((1 / MathF.Max(1, distance * distance)) + (SteepnessGain * steepness));

        float side = (float)settings.LayoutWeight / (1 + (LayoutFade * distance * distance));
        var place = new Vector4(distribution * farthest * farthest, side, side, HeightGain * side * style.Profile.VerticalGradient);

        // The search has one weight for repetition, so the other terms are divided by its share instead.
        float gain = 1 / RepetitionShare(distance, pitch, strokeRatio);
        place *= gain * style.Encoder.CostUnit * Vector4.One / (GlyphPlace.One * GlyphPlace.One);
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

    /// <summary>Weighs the distances, and adds what the places cost. Two short loops overlap their candidates better than one.</summary>
    [SkipLocalsInit]
    private void AddPlaces(Candidates list, ReadOnlySpan<uint> targetRow)
    {
        double* pairs = stackalloc double[Candidates.Most];
        float* shares = stackalloc float[Candidates.Most];
        fixed (uint* targets = targetRow, sources = _source.Places)
        fixed (Weights* weights = _weights)
        {
            nint width = _sourceWidth;
            int shift = _stepShift;
            for (nint i = 0; i < list.Count; i++)
            {
                ushort* at = (ushort*)(list.Sources + i);
                Debug.Assert((ushort)list.Cells[i] >> shift < targetRow.Length && _source.Size.Contains(at[0], at[1]));
                uint* place = targets + ((uint)*(ushort*)(list.Cells + i) >> shift);
                Debug.Assert(GlyphPlace.Bin(*place) < _weights.Length);
                Weights* weight = weights + (uint)GlyphPlace.Bin(*place);
                Vector4 gap = GlyphPlace.Difference(*place, sources[(at[1] * width) + at[0]]);
                Vector128<float> terms = (weight->Place * gap * gap).AsVector128();
                pairs[i] = (terms + Vector128.Shuffle(terms, Vector128.Create(2, 3, 0, 1))).AsDouble().ToScalar();
                shares[i] = weight->Own;
            }
        }

        for (nint i = 0; i < list.Count; i += Candidates.Group)
        {
            Vector128<ulong> first = Vector128.Load((ulong*)pairs + i), second = Vector128.Load((ulong*)pairs + i + 2);
            Vector128<float> costs = (Vector128.Load(shares + i) * Vector128.ConvertToSingle(Vector128.Load(list.Costs + i)))
                + Vector128.Narrow(first, second).AsSingle() + Vector128.Narrow(first >> 32, second >> 32).AsSingle();

            // Floats that are not negative order as their bits do.
            FastMath.Truncate(Vector128.Min(costs.AsInt32(), Vector128.Create((float)MostCost).AsInt32()).AsSingle()).Store(list.Costs + i);
        }
    }

    private readonly record struct Weights(Vector4 Place, float Own, float Half, float Quarter);

    private sealed class CoarserScale(GlyphLevel target, GlyphLevel source, int octaves, float[] shares, VectorWidth width)
    {
        private readonly PatchDistance _distance = new(target.Features, source.Features, TextPyramid.PatchSize, width);
        private readonly uint _last = Candidates.Pack(source.Size.Width - 1, source.Size.Height - 1);

        public bool IsUsed => Array.Exists(shares, share => share > 0);

        /// <summary>Adds its distance to the costs of the candidates whose place has a share for it.</summary>
        [SkipLocalsInit]
        public void Add(Candidates fine, ReadOnlySpan<uint> places, int stepShift)
        {
            uint* cells = stackalloc uint[Candidates.Most], sources = stackalloc uint[Candidates.Most];
            int* distances = stackalloc int[Candidates.Most];
            float* weights = stackalloc float[Candidates.Most];
            Debug.Assert(fine.Count <= Candidates.Most);
            nint count = 0;
            fixed (uint* placeAt = places)
            fixed (float* shareOf = shares)
            {
                for (nint i = 0; i < fine.Count; i++)
                {
                    uint x = (ushort)fine.Cells[i];
                    Debug.Assert(x >> stepShift < places.Length);
                    float share = weights[i] = shareOf[(uint)GlyphPlace.Bin(placeAt[x >> stepShift])];
                    cells[count] = x | ((uint)i << 16);
                    sources[count] = fine.Sources[i];
                    count += Unsafe.BitCast<bool, byte>(share > 0);
                }
            }

            // The offset is rounded rather than the position, so that the cells of one copied piece agree on it.
            int shift = octaves;
            Vector128<uint> half = Vector128.Create(0xFFFFu), row = Vector128.Create((uint)fine.Y << 16);
            Vector128<short> rounding = Vector128.Create((short)(1 << (shift - 1))), last = Vector128.Create(_last).AsInt16();
            for (nint i = 0; i < count; i += Candidates.Group)
            {
                Vector128<uint> cell = Vector128.Load(cells + i);
                Vector128<short> place = ((cell & half) | row).AsInt16(), coarse = place >> shift;
                Vector128<short> match = coarse + ((Vector128.Load(sources + i).AsInt16() - place + rounding) >> shift);
                Vector128.Min(Vector128.Max(match, default), last).AsUInt32().Store(sources + i);
                Vector128.ConditionalSelect(half, coarse.AsUInt32(), cell).Store(cells + i);
            }

            _distance.Measure(new() { Cells = cells, Sources = sources, Costs = distances, Count = count, Y = fine.Y >> shift });
            for (nint i = 0; i < count; i++)
            {
                uint own = cells[i] >> 16;
                fine.Costs[own] = Whole(fine.Costs[own] + (weights[own] * distances[i]));
            }
        }
    }
}
