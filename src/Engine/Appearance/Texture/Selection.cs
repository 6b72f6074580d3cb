using System.Numerics;
using Likewise.Engine.Appearance.Alignment;
using Likewise.Engine.Appearance.Analysis;
using Likewise.Engine.Appearance.Color;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Texture;

/// <summary>What decides, during synthesis, between colour and texture transfer.</summary>
internal sealed class Selection
{
    // Otsu's method always finds two classes, even when nothing has changed its texture, or everything has.
    private const float LowestThreshold = 55, HighestThreshold = 66;

    private const int ErrorChannel = 0, KeptChannel = 1, LostChannel = 2;

    // A sigma, in the pixels of the matches, whose picture has a moderate size.
    private const double Surroundings = 11;

    // How far the colours given to a thing in front count in the fit, against those of a sure match.
    private const float ThingTrust = 0.5f;

    // Shares of pixels.
    private static readonly Ramp DenseLines = new(0.045f, 0.085f), Majority = new(0.3f, 0.55f);

    // Levels of colour.
    private static readonly Ramp Mismatch = new(45, 65);

    // Densities of lines, and predicted errors, from 0 to 255.
    private static readonly Ramp SomeKept = new(1.5f, 3), ManyLost = new(8, 13),
        LikelyChange = new(140, 190), CertainChange = new(160, 200);

    /// <summary>Over the matches, from 0 to 1: things in front whose matches bring new texture.</summary>
    private readonly float[] _mistaken;
    private readonly Vector4 _light;

    /// <param name="example">The aligned pair.</param>
    /// <param name="error">What <see cref="ErrorPrediction"/> makes of it.</param>
    /// <param name="target">The target.</param>
    /// <param name="matches">From the target to the source, by their own looks alone.</param>
    /// <param name="textureAmount">See <see cref="AppearanceOptions.TextureAmount"/>.</param>
    /// <param name="compute">Threads.</param>
    public Selection(AlignedExample example, FloatPlane error, Image target, MatchField matches, double textureAmount, Compute compute)
    {
        Error = error;
        float otsu = Math.Clamp(Otsu.Threshold(Error.Values), LowestThreshold, HighestThreshold);
        Threshold = (float)(otsu * Math.Pow(24, 0.5 - textureAmount));

        var (carried, lines) = compute.Both(
            () => Voter.Paint(matches, Findings(example, matches.Source, compute), compute),
            () => new Lines(target, compute).Density(compute));
        Need = Blur.Box(Planes.Channel(carried, ErrorChannel, compute), 4, compute);
        FloatPlane keptLines = Protect(Resampler.Resize(lines, Need.Size, compute), carried, Need, compute);
        var aroundThreshold = new Ramp(0.8f * Threshold, 1.2f * Threshold);
        float caution = (float)Math.Min(1, 2 * (1 - textureAmount));
        for (int i = 0; i < Need.Values.Length; i++)
        {
            Need.Values[i] = aroundThreshold.Of(Need.Values[i]) * (1 - (keptLines.Values[i] *= caution));
        }

        var covered = new FloatPlane(Error.Width, Error.Height);
        for (int i = 0; i < covered.Values.Length; i++)
        {
            covered.Values[i] = aroundThreshold.Of(Error.Values[i]);
        }

        Protection = Foreground.Find(example.Source, covered, target, Need, compute);
        float[] things = Resampler.Resize(Protection, Need.Size, compute).Values;
        _mistaken = new FloatPlane(Need.Size, i => caution * things[i] * Need.Values[i]).Values;
        _light = LightOf(example, covered, compute);
        float[] protectedLines = Resampler.Resize(keptLines, Protection.Size, compute).Values;
        for (int i = 0; i < protectedLines.Length; i++)
        {
            Protection.Values[i] = MathF.Max(protectedLines[i], caution * Protection.Values[i]);
        }
    }

    /// <summary>ε_S over the example, from 0 to 255. Like the other maps it has a size of its own.</summary>
    public FloatPlane Error { get; }

    /// <summary>τ in Algorithm 1.</summary>
    public float Threshold { get; }

    /// <summary>Over the target, from 0 to 1: the lines and things that texture transfer must leave alone.</summary>
    public FloatPlane Protection { get; }

    /// <summary>Over the target, from 0 to 1: where new texture is called for before any has been synthesized.</summary>
    public FloatPlane Need { get; }

    /// <summary>
    /// Fits the colour transfer. Matches that bring new texture must not tint their surroundings, and a thing in front that was matched
    /// to the ground keeps its own colours, in the new light.
    /// </summary>
    /// <param name="photo">The target at the size of the matches.</param>
    /// <param name="matched">What its matches have in the source.</param>
    /// <param name="colors">What its matches have in the exemplar. It is overwritten.</param>
    /// <param name="compute">Threads.</param>
    public LocalColorTransfer FitColors(Image photo, Image matched, Image colors, Compute compute)
    {
        var doubt = new FloatPlane(Need.Width, Need.Height);
        Span<uint> own = photo.Words(), wanted = colors.Words();
        for (int i = 0; i < wanted.Length; i++)
        {
            float unlike = Matte.Contrast(PixelVector.Unpack(own[i]), PixelVector.Unpack(matched.Words()[i]));
            float share = FastMath.Clamp(_mistaken[i], 0, 1) * Mismatch.Of(unlike);
            wanted[i] = PixelVector.Pack(((1 - share) * PixelVector.Unpack(wanted[i])) + (share * _light * PixelVector.Unpack(own[i])));
            doubt.Values[i] = Need.Values[i] * (1 - (ThingTrust * share));
        }

        return new(photo, colors, doubt, ColorFit.Gentle, compute);
    }

    /// <summary>The factor by which each channel changed, on the whole, where the example was only recoloured.</summary>
    private static Vector4 LightOf(AlignedExample example, FloatPlane covered, Compute compute)
    {
        Size small = covered.Size.AtMost(1000);
        float[] shares = Resampler.Resize(covered, small, compute).Values;
        Span<uint> before = Resampler.Nearest(example.Source, small).Words(), after = Resampler.Nearest(example.Style, small).Words();
        Vector4 was = Vector4.One, became = Vector4.One;
        for (int i = 0; i < shares.Length; i++)
        {
            float weight = MathF.Max(0.01f, 1 - shares[i]);
            (was, became) = (was + (weight * PixelVector.Unpack(before[i])), became + (weight * PixelVector.Unpack(after[i])));
        }

        return became / was;
    }

    // The paper's prediction works on regions, so a fence before a lawn would go wherever the lawn goes. Lines are therefore
    // kept where the example keeps their like, unless it also covers many, as with branches, or new texture is beyond doubt.
    private static FloatPlane Protect(FloatPlane lines, Image carried, FloatPlane error, Compute compute)
    {
        float[] kept = Blur.Gaussian(Planes.Channel(carried, KeptChannel, compute), Surroundings, compute).Values;
        float[] lost = Blur.Gaussian(Planes.Channel(carried, LostChannel, compute), Surroundings, compute).Values;
        for (int i = 0; i < kept.Length; i++)
        {
            lines.Values[i] = DenseLines.Of(lines.Values[i]) * SomeKept.Of(kept[i]) * (1 - CertainChange.Of(error.Values[i]));
        }

        // A hole would be too small to hold any texture, and an island would be a blot in it.
        FloatPlane protection = Blur.Gaussian(lines, Surroundings, compute);
        for (int i = 0; i < kept.Length; i++)
        {
            protection.Values[i] = Majority.Of(protection.Values[i]) * (1 - ManyLost.Of(lost[i]));
        }

        return protection;
    }

    // What the example knows about each of its places. A line counts as lost only where new texture has covered it.
    private Image Findings(AlignedExample example, Size size, Compute compute)
    {
        var (kept, lost) = new Lines(example.Source, compute).Fate(new(example.Style, compute), compute);
        FloatPlane error = Resampler.Resize(Error, size, compute);
        lost = Resampler.Resize(lost, size, compute);
        for (int i = 0; i < lost.Values.Length; i++)
        {
            lost.Values[i] *= LikelyChange.Of(error.Values[i]);
        }

        var findings = new Image(size.Width, size.Height);
        Planes.Store(error, findings, ErrorChannel, compute);
        Planes.Store(Resampler.Resize(kept, size, compute), findings, KeptChannel, compute, 255);
        Planes.Store(lost, findings, LostChannel, compute, 255);
        return findings;
    }

    // A soft threshold: 0 up to Low, and 1 from High.
    private readonly record struct Ramp(float Low, float High)
    {
        public float Of(float value) => Matte.Ramp(value, Low, High);
    }
}
