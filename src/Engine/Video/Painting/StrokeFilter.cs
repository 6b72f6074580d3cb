using System.Numerics;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Video.Painting;

/// <summary>
/// The cubic filter that reads a key between its pixels. Catmull-Rom takes a third of a hard key's fine contrast, which then pulses
/// from key to key. So the harder the key, the steeper the cubic, and then the nearer a place is drawn to a whole pixel.
/// </summary>
internal sealed class StrokeFilter
{
    // Pixels are weighed in 16-bit integers, in units that leave room for the filter's overshoot.
    public const int UnitBits = 6;
    public const int Unit = 1 << UnitBits;

    public const int PhaseBits = 5;
    public const int PhaseCount = 1 << PhaseBits;
    public const int LastPhase = PhaseCount - 1;

    /// <summary>The share of a key's fine contrast that must be left, along one axis, at the worst phase.</summary>
    private const float KeptContrast = 0.98f;

    // Hardness steepens the cubic up to 1, and snaps places from there to 2.
    private const float HardestAlone = 0.5f;
    private const float HardnessStep = 0.125f;

    // What the hardest key adds to the cubic's slope, and takes from a place's distance to the nearest pixel.
    private const float MostSteepening = 0.4f;
    private const float MostSnapping = 0.8f;

    private StrokeFilter(float hardness)
    {
        for (int phase = 0; phase < PhaseCount; phase++)
        {
            Phases[phase] = new(Weights((float)phase / PhaseCount, hardness));
        }
    }

    public static StrokeFilter CatmullRom { get; } = new(0);

    public Taps[] Phases { get; } = new Taps[PhaseCount];

    /// <summary>
    /// The gentlest filter that keeps a key's fine contrast, then ever softer ones, a step for each frame that no second key reaches.
    /// Such frames cannot pulse, and softer strokes glide more evenly.
    /// </summary>
    public static StrokeFilter[] For(Image key)
    {
        float hardness = 0, whole = FineContrast(key, new(0, 1, 0, 0));
        while (hardness < 2 && FineContrast(key, Weights(0.5f, hardness)) < KeptContrast * whole)
        {
            hardness += HardnessStep;
        }

        int softer = (int)(Math.Max(0, hardness - HardestAlone) / HardnessStep);
        return [.. Enumerable.Range(0, 1 + softer).Select(i => new StrokeFilter(hardness - (i * HardnessStep)))];
    }

    // The cubic convolution kernel of Keys 1981, whose slope of 0.5 is Catmull-Rom.
    private static Vector4 Weights(float phase, float hardness)
    {
        float slope = 0.5f + (MostSteepening * Math.Min(hardness, 1)), kept = 1 - (MostSnapping * Math.Max(0, hardness - 1));
        float t = phase < 0.5f ? phase * kept : 1 - ((1 - phase) * kept), s = 1 - t;
        return new(-slope * t * s * s, Near(t), Near(s), -slope * s * t * t);

        float Near(float away) => 1 + (away * away * (((2 - slope) * away) - (3 - slope)));
    }

    /// <summary>How far filtered green values stand out from the four around them, summed over a sample of places along the rows.</summary>
    private static float FineContrast(Image key, Vector4 weights)
    {
        float sum = 0;
        int spacing = 1 + (int)Math.Sqrt(key.Size.Area / 4000.0);
        for (int y = 1; y < key.Height - 1; y += spacing)
        {
            for (int x = 2; x < key.Width - 3; x += spacing)
            {
                sum += Math.Abs((4 * At(x, y)) - At(x - 1, y) - At(x + 1, y) - At(x, y - 1) - At(x, y + 1));
            }
        }

        return sum;

        float At(int x, int y) =>
            (weights.X * key[x - 1, y, 1]) + (weights.Y * key[x, y, 1]) + (weights.Z * key[x + 1, y, 1]) + (weights.W * key[x + 2, y, 1]);
    }

    /// <summary>One phase's four weights: in pairs of bytes for filtering across, and as words for filtering down.</summary>
    internal readonly struct Taps
    {
        public readonly Vector128<sbyte> Early, Late;
        public readonly Vector128<short> Before, Own, Next, After;

        public Taps(Vector4 weights)
        {
            int before = FastMath.Round(weights.X * Unit), next = FastMath.Round(weights.Z * Unit);
            int after = FastMath.Round(weights.W * Unit);

            // One weight takes up the rounding, so that a flat colour stays as it is.
            int own = Unit - before - next - after;
            (Early, Late) = (Spread((byte)before | (own << 8)).AsSByte(), Spread((byte)next | (after << 8)).AsSByte());
            (Before, Own, Next, After) = (Spread(before), Spread(own), Spread(next), Spread(after));

            static Vector128<short> Spread(int value) => Vector128.Create((short)value);
        }
    }
}
