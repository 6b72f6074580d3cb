using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video.Tracking;

namespace Likewise.Engine.Video.Coloring;

/// <summary>
/// A colouring, parted into its things and their ground. Motion marks a thing with a margin of ground, which the key's colours then take
/// away: a pixel there is ground if the sure ground nearby has its brightness, and gives that its tint.
/// </summary>
internal sealed class KeySides
{
    private const int Step = AnchorField.Step;

    // In pixels: from one node of a palette to the next. Things are small, and have many colours close together.
    private const int GroundSpacing = 8;
    private const int ThingSpacing = 4;

    // How much each wider blur counts in a palette. The ground's place is known well, and that of a limb is not.
    private const float SureWidening = 0.15f;
    private const float GroundWidening = 0.03f;
    private const float ThingWidening = 0.35f;

    // The labels are blurred by so many cells and then amplified, so that they cover a whole thing.
    private const double LabelSigma = 1.2;
    private const float LabelGain = 1.3f;

    // A pixel begins to count as a thing's when its tint is this far from the ground's, or its brightness this rare there.
    private const float OtherTint = 8;
    private const float RareBrightness = 0.03f;

    /// <summary>The weight of the ground in the things' palette, which is all that it has until something moves.</summary>
    private const float LeastWeight = 0.0005f;

    private readonly FloatPlane _matte;

    /// <param name="key">The colouring.</param>
    /// <param name="labels">See <see cref="Tracking.Things.InKey"/>.</param>
    /// <param name="compute">The threads to use.</param>
    public KeySides(KeyTints key, FloatPlane labels, Compute compute)
    {
        FloatPlane wide = Blur.Gaussian(labels, LabelSigma, compute);
        var sure = new Palette(key, (x, y) => Squared(Squared(1 - Label(x, y))), GroundSpacing, SureWidening);
        _matte = new(key.Size.Width, key.Size.Height);
        compute.ForEachRow(4 * _matte.Width, _matte.Height, y =>
        {
            for (int x = 0; x < _matte.Width; x++)
            {
                Vector4 own = key.OfPixel(x, y), ground = sure.At(new(x - 0.5f, y - 0.5f), own.W);
                float strangeness = (Distance(own, ground) / OtherTint) + (RareBrightness / ground.W);
                _matte[x, y] = Label(x, y) * Matte.Ramp(strangeness, 1, 2.5f);
            }
        });
        (Ground, Things) = compute.Both(
            () => new Palette(key, (x, y) => Squared(1 - _matte[x, y]), GroundSpacing, GroundWidening),
            () => new Palette(key, (x, y) => Squared(_matte[x, y]) + LeastWeight, ThingSpacing, ThingWidening));

        float Label(int x, int y) => Math.Min(1, LabelGain * wide[x / Step, y / Step]);

        static float Distance(Vector4 a, Vector4 b) => MathF.Sqrt(Squared(a.X - b.X) + Squared(a.Y - b.Y) + Squared(a.Z - b.Z));

        static float Squared(float value) => value * value;
    }

    public Palette Ground { get; }

    public Palette Things { get; }

    /// <summary>The share of a cell of the key that is a thing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float ThingAt(Vector2 place) => _matte.Sample(place.X + 0.5f, place.Y + 0.5f);
}
