using System.Numerics;
using Likewise.Engine.Appearance.Color;
using Likewise.Engine.Appearance.Texture;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Materials;

/// <summary>What the example teaches: which materials its source has, and how the colours of each changed.</summary>
internal sealed class Lesson
{
    private const int IndexSamples = 3000, FitSamples = 24_000, MedianSamples = 101;

    // A change that misses by only about so many levels is a rule, not an accident, and its material counts up to so many times more.
    private const float ExactMiss = 1.5f, ExactWeight = 30;

    private const float MostBrightening = 1.1f, MostCast = 0.12f;

    private readonly List<int>[] _members;

    /// <param name="source">The example before the change.</param>
    /// <param name="style">The example after it, pixel on pixel.</param>
    /// <param name="compute">Threads.</param>
    public Lesson(Survey source, Image style, Compute compute)
    {
        (Source, Style) = (source, Survey.Reduce(style, compute));
        int[] samples = SeenPixels(source);
        var traits = new Traits[Math.Min(IndexSamples, samples.Length)];
        for (int i = 0; i < traits.Length; i++)
        {
            traits[i] = source.TraitsAt(samples[i]);
        }

        (Index, FloatPlane lostShading) =
            compute.Both(() => new MaterialIndex(traits), () => LostShading.Of(source.Picture, Style, compute));
        _members = new List<int>[Index.Centers.Length];
        for (int material = 0; material < _members.Length; material++)
        {
            _members[material] = [];
        }

        foreach (int pixel in samples)
        {
            _members[Index.Nearest(source.TraitsAt(pixel))].Add(pixel);
        }

        Light = FindLight(samples);
        (Changes, Evidence) = (new ColorChange[_members.Length], new float[_members.Length]);
        compute.For(Changes.Length, material =>
        {
            Changes[material] = Fit(_members[material], lostShading.Values);
            float miss = Changes[material].Miss / ExactMiss;
            Evidence[material] = (float)_members[material].Count / samples.Length * (1 + (ExactWeight / (1 + (miss * miss))));
        });
    }

    public Survey Source { get; }

    /// <summary>The style at the source's size.</summary>
    public Image Style { get; }

    public MaterialIndex Index { get; }

    /// <summary>Each material's share of the source, which counts many times over where its change is nearly exact.</summary>
    public float[] Evidence { get; }

    public ColorChange[] Changes { get; }

    /// <summary>The factor of each channel for what the source has nothing like.</summary>
    public Vector4 Light { get; }

    /// <summary>Some of the source's pixels that are of this material, in a random order. There may be none.</summary>
    public IReadOnlyList<int> PixelsOf(int material) => _members[material];

    /// <summary>From 0 to 1: whether a pixel is sky in the source and leaves in the style.</summary>
    public float Overgrowth(int pixel) =>
        Source.TraitsAt(pixel).Skyness() * Traits.Greenness(Traits.LookOf(PixelVector.Unpack(Style.Words()[pixel]), 0));

    /// <summary>The median, for each material, of a value that the source's pixels have.</summary>
    public float[] Medians(Func<int, float> valueAt) => Array.ConvertAll(_members, pixels => Median(pixels.Count, i => valueAt(pixels[i])));

    /// <summary>The median of the first few of so many values, which are in a random order, or 0 of none.</summary>
    public static float Median(int count, Func<int, float> valueAt)
    {
        Span<float> values = stackalloc float[Math.Min(count, MedianSamples)];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = valueAt(i);
        }

        values.Sort();
        return values.IsEmpty ? 0 : values[values.Length / 2];
    }

    private static int[] SeenPixels(Survey source)
    {
        int[] drawn = PositionHash.Picks((int)source.Size.Area, (int)Math.Min(FitSamples, 2 * source.Size.Area));
        int[] seen = Array.FindAll(drawn, pixel => source.SegmentAt(pixel) != SegmentRule.Missing);
        return seen.Length > 0 ? seen : drawn;
    }

    private ColorChange Fit(List<int> pixels, float[] lostShading)
    {
        // Leaves that grew over some of a sky must not tint the rest of it.
        List<int> open = pixels.FindAll(pixel => Overgrowth(pixel) < 0.5f);
        if (open.Count > pixels.Count / 4)
        {
            pixels = open;
        }

        Vector4[] before = new Vector4[pixels.Count], after = new Vector4[pixels.Count];
        for (int i = 0; i < pixels.Count; i++)
        {
            Vector4 color = PixelVector.Unpack(Style.Words()[pixels[i]]);
            before[i] = AffineMap.Centered(Source.ColorAt(pixels[i]));
            after[i] = AffineMap.Centered(color + (lostShading[pixels[i]] * (color + new Vector4(Traits.Dark))));
        }

        return new(before, after);
    }

    // Grey things are the example's grey cards; the rest tell only a little, of its brightness. The cast is bounded, to keep hues.
    private Vector4 FindLight(int[] samples)
    {
        const float GrayWithin = 0.5f, Clipped = 245, OthersWeight = 0.1f;
        Vector4 before = Vector4.One, after = Vector4.One;
        foreach (int pixel in samples.AsSpan(0, Math.Min(IndexSamples, samples.Length)))
        {
            Vector4 was = Source.ColorAt(pixel), became = PixelVector.Unpack(Style.Words()[pixel]);
            float grayness = Math.Max(0, 1 - (Traits.Square(Traits.LookOf(was, 0) with { Z = 0 }) / (GrayWithin * GrayWithin)));
            float weight = Math.Max(Luma.Of(was), Luma.Of(became)) < Clipped ? grayness : 0;
            before += (weight * was) + new Vector4(OthersWeight * Luma.Of(was));
            after += (weight * became) + new Vector4(OthersWeight * Luma.Of(became));
        }

        float gain = Luma.Of(after) / Luma.Of(before);
        return Math.Min(gain, MostBrightening) * Vector4.Clamp(after / before / gain, new(1 - MostCast), new(1 + MostCast));
    }
}
