using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Video.Painting;
using Floats = System.Runtime.Intrinsics.Vector256<float>;
using Units = System.Runtime.Intrinsics.Vector512<float>;

namespace Likewise.Engine.Video.Look;

/// <summary>
/// A key's colour as a function of its frame's <see cref="LookFeatures"/>: a perceptron with one layer of sixteen rectified units,
/// fitted to that one pair. It is far too small to remember strokes, so it learns only a palette and how outlines are drawn.
/// </summary>
internal sealed class LookModel
{
    /// <summary>A sample is a pixel's features, then the key's three channels from 0 to 1.</summary>
    public const int SampleLength = LookFeatures.Count + 3;

    private const int UnitCount = 16;

    // A vector of weights holds one for each unit. Those of the features come first; the last vector holds the channels' biases.
    private const int Bias = LookFeatures.Count, Outputs = Bias + 1, Ground = Outputs + 3, Length = Ground + 1;

    private const int Batch = 48;
    private const float Rate = 0.03f;

    /// <summary>A larger error pulls no harder, so that what the painter added does not bend the fit (Huber's loss).</summary>
    private const float LargestPull = 0.05f;

    private readonly Units[] _weights = new Units[Length];

    /// <summary>Fits by Adam (Kingma and Ba 2015), at a rate that falls to zero.</summary>
    public LookModel(ReadOnlySpan<float> samples, int steps)
    {
        Span<float> initial = MemoryMarshal.Cast<Units, float>(_weights.AsSpan(0, Outputs));
        for (int i = 0; i < initial.Length; i++)
        {
            initial[i] = ((PositionHash.Of(1, i) & 0xFFFF) / 65536f) - 0.5f;
        }

        _weights[Ground] = Vector512.Create(0.5f);
        Units[] slopes = new Units[Length], means = new Units[Length], squares = new Units[Length];
        float unseen = 1;
        for (int step = 0; step < steps; step++)
        {
            Array.Clear(slopes);
            for (int i = 0; i < Batch; i++)
            {
                int sample = PositionHash.Below((uint)PositionHash.Of(2, step, i), samples.Length / SampleLength);
                AddSlopes(samples.Slice(sample * SampleLength, SampleLength), slopes);
            }

            unseen *= 0.99f;
            for (int i = 0; i < Length; i++)
            {
                means[i] = (means[i] * 0.9f) + (slopes[i] * 0.1f);
                squares[i] = (squares[i] * 0.99f) + (slopes[i] * slopes[i] * 0.01f);
                Units size = Vector512.Sqrt(squares[i] / (1 - unseen)) + Vector512.Create(1e-6f);
                _weights[i] -= means[i] * (Rate * (steps - step) / steps) / size;
            }
        }
    }

    /// <summary>Eight pixels' colours, from 0 to 255.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ColorLanes Predict(in FeatureLanes features)
    {
        Debug.Assert(_weights.Length > Ground && Units.Count == UnitCount);
        ref float weights = ref Unsafe.As<Units, float>(ref _weights[0]);
        Floats red = Weight(ref weights, Ground), green = Weight(ref Unsafe.Add(ref weights, 1), Ground);
        Floats blue = Weight(ref Unsafe.Add(ref weights, 2), Ground), most = Vector256.Create(255f);
        Floats a = features[0], b = features[1], c = features[2], d = features[3], e = features[4], f = features[5], g = features[6];
        for (int i = 0; i < UnitCount; i++)
        {
            ref float unit = ref Unsafe.Add(ref weights, i);
            Floats level = FastMath.Max(
                (a * Weight(ref unit, 0)) + (b * Weight(ref unit, 1)) + ((c * Weight(ref unit, 2)) + (d * Weight(ref unit, 3)))
                    + ((e * Weight(ref unit, 4)) + (f * Weight(ref unit, 5)) + ((g * Weight(ref unit, 6)) + Weight(ref unit, Bias))),
                default);
            red += level * Weight(ref unit, Outputs);
            green += level * Weight(ref unit, Outputs + 1);
            blue += level * Weight(ref unit, Outputs + 2);
        }

        return new(
            FastMath.Clamp(red * most, default, most), FastMath.Clamp(green * most, default, most),
            FastMath.Clamp(blue * most, default, most));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Weight(ref float unit, int vector) => Vector256.Create(Unsafe.Add(ref unit, vector * UnitCount));

    private void AddSlopes(ReadOnlySpan<float> sample, Units[] slopes)
    {
        Units sums = _weights[Bias], back = default;
        for (int i = 0; i < LookFeatures.Count; i++)
        {
            sums += _weights[i] * sample[i];
        }

        Units levels = Vector512.MaxNative(sums, default);
        Span<float> ground = MemoryMarshal.Cast<Units, float>(_weights.AsSpan(Ground));
        Span<float> groundSlopes = MemoryMarshal.Cast<Units, float>(slopes.AsSpan(Ground));
        for (int c = 0; c < 3; c++)
        {
            Units parts = levels * _weights[Outputs + c];
            float guess = EightPixels.Sum(parts.GetLower() + parts.GetUpper()) + ground[c], wanted = sample[LookFeatures.Count + c];

            // Beyond black or white is as good as on it.
            float error = (wanted == 0 && guess < 0) || (wanted == 1 && guess > 1)
                ? 0
                : FastMath.Clamp(guess - wanted, -LargestPull, LargestPull);
            slopes[Outputs + c] += levels * error;
            groundSlopes[c] += error;
            back += _weights[Outputs + c] * error;
        }

        back &= Vector512.GreaterThan(sums, default);
        slopes[Bias] += back;
        for (int i = 0; i < LookFeatures.Count; i++)
        {
            slopes[i] += back * sample[i];
        }
    }
}
