using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Pixels.PixelVector;

namespace Likewise.Engine.Text.Enlarging;

/// <summary>
/// Draws a result at any larger size, as a base and a residual. The base is what follows from the distances to the outlines, and is
/// drawn anew from the large glyph, so edges and rims are as sharp and smooth as the type. Only the residual is resampled.
/// </summary>
internal sealed class Enlarger
{
    /// <summary>Distances are measured at no more than so many times the small size.</summary>
    private const float FinestDistances = 2;

    private const int BandRows = 64;

    private readonly StyleAnalysis _style;
    private readonly bool[] _isFlat;
    private readonly Grain _grain;

    public Enlarger(StyleAnalysis style, Compute compute)
    {
        _style = style;
        _grain = new(style.Picture, style.Shape.SignedDistance);
        _isFlat = new Zones(style.Picture, Outlines(style.Shape.SignedDistance, 1, compute)).FindFlat();
    }

    /// <summary>Both pictures are premultiplied.</summary>
    /// <param name="small">The result.</param>
    /// <param name="shape">Its glyph.</param>
    /// <param name="mask">The same glyph at the size that is wanted.</param>
    /// <param name="compute">Threads and cancellation.</param>
    public Image Enlarge(Image small, GlyphShape shape, Image mask, Compute compute)
    {
        float scale = (float)mask.Width / small.Width;
        Outline[] outlines = Outlines(shape.SignedDistance, 1, compute);
        var (fine, (profiles, even, odd)) = compute.Both(FineOutlines, () => Separate(small, shape, outlines, scale, compute));
        Resampler fromSmall = new(small.Size, mask.Size), fromFine = new(fine[0].Distances.Size, mask.Size, ResampleFilter.Bilinear);
        float unit = (float)small.Width / fine[0].Distances.Width;
        bool hasOutline = Array.Exists(outlines[0].Edges, edge => edge == 0);
        var large = Image.Uninitialized(mask.Size);
        compute.For((mask.Height + BandRows - 1) / BandRows, band =>
        {
            using Resampler.Scan evens = new(fromSmall, even), odds = new(fromSmall, odd);
            Resampler.Scan[] distances = Array.ConvertAll(fine, outline => new Resampler.Scan(fromFine, outline.Distances));
            Resampler.Scan[] all = [evens, odds, .. distances];
            for (int y = band * BandRows; y < Math.Min(mask.Height, (band + 1) * BandRows); y++)
            {
                foreach (Resampler.Scan scan in all)
                {
                    scan.MoveTo(y);
                }

                if (outlines is [{ End: 0 }, { End: 0 }, ..])
                {
                    TuckBehind(distances[1].Row, distances[0].Row, unit, scale);
                }

                if (hasOutline)
                {
                    FollowMask(distances[0].Row, mask.Row(y), 1 / (scale * unit));
                }

                DrawRow(profiles, distances, unit, Residual.Pixels(evens.Row), Residual.Pixels(odds.Row), large.Words(y));
            }

            Array.ForEach(distances, scan => scan.Dispose());
        });
        return large;

        Outline[] FineOutlines()
        {
            Image sized = scale > FinestDistances ? GlyphMask.Resize(mask, small.Size.Scaled(FinestDistances), compute) ?? mask : mask;
            float finer = (float)sized.Width / small.Width;
            return Outlines(new GlyphOutline(sized, compute, Rims(outlines, finer)).SignedDistance, finer, compute);
        }
    }

    /// <summary>The distances of all edges but the silhouettes' own, in so many times finer pixels.</summary>
    private static float[] Rims(Outline[] outlines, float finer)
    {
        float[] edges = [];
        foreach (Outline outline in outlines)
        {
            edges = [.. edges, .. Array.FindAll(outline.Edges, edge => edge != 0)];
        }

        return Array.ConvertAll(edges, edge => edge * finer);
    }

    /// <summary>Where a side is hidden, its outline is the glyph's, and would show as a hairline.</summary>
    private static void TuckBehind(Span<float> side, ReadOnlySpan<float> glyph, float unit, float scale)
    {
        const float LargePixels = 2;
        Vector<float> tuck = new(FastMath.Min(1, LargePixels / scale) / unit);
        for (int x = 0; x < side.Length; x += Vector<float>.Count)
        {
            Vector<float> own = PixelLanes.Load(side, x), shown = (PixelLanes.Load(glyph, x) - own) * unit;
            PixelLanes.Store(own + (tuck * FastMath.Max(default, Vector<float>.One - shown)), side, x);
        }
    }

    /// <summary>The mask has sharper corners than distances can tell.</summary>
    private static void FollowMask(Span<float> distances, ReadOnlySpan<byte> ink, float pixel)
    {
        for (int x = 0; x < ink.Length; x++)
        {
            distances[x] = ink[x] switch
            {
                0 => FastMath.Max(distances[x], pixel),
                byte.MaxValue => FastMath.Min(distances[x], -pixel),
                _ => pixel * (0.5f - (ink[x] / 255f)),
            };
        }
    }

    /// <summary>Grass or fur changes the mean colour at the outline, but has no edge there to be drawn.</summary>
    private Outline[] Outlines(FloatPlane glyph, float scale, Compute compute)
    {
        Outline[] outlines = _style.Outlines(glyph, scale, compute);
        Outline front = outlines[0];
        outlines[0] = front with { Edges = Array.FindAll(front.Edges, edge => edge == front.End || _grain.SmoothnessAt(edge) > 0.5f) };
        return outlines;
    }

    /// <summary>There are at most three outlines: the glyph's, and those of two extrusions.</summary>
    private static void DrawRow(
        SharpProfile[] profiles, Resampler.Scan[] distances, float unit, Span<Vector4> evens, Span<Vector4> odds, Span<uint> row)
    {
        SharpProfile glyph = profiles[0], last = profiles[^1];
        Span<float> own = distances[0].Row, second = distances[Math.Min(1, distances.Length - 1)].Row, hindmost = distances[^1].Row;
        for (int x = 0; x < row.Length; x++)
        {
            ref readonly SharpProfile.Step step = ref glyph.At(own[x] * unit);
            (Vector4 color, float behind) = (step.Color, step.Behind);
            if (behind > 0 && profiles.Length > 2)
            {
                ref readonly SharpProfile.Step next = ref profiles[1].At(second[x] * unit);
                color += (next.Color - color) * behind;
                behind *= next.Behind;
            }

            if (behind > 0)
            {
                color += (last.At(hindmost[x] * unit).Color - color) * behind;
            }

            row[x] = Pack(color + evens[x] + ((odds[x] - evens[x]) * step.Odd));
        }
    }

    private Parts Separate(Image small, GlyphShape shape, Outline[] outlines, float scale, Compute compute)
    {
        var zones = new Zones(small, outlines);
        var flatColors = new Vector4?[_isFlat.Length];
        for (int zone = 0; zone < flatColors.Length; zone++)
        {
            flatColors[zone] = _isFlat[zone] ? zones.Colors[zone] : null;
        }

        Image marks = zones.Marks();
        var profiles = new SharpProfile[outlines.Length];
        Vector4[] residual = LargeArray.Zeroed<Vector4>((int)small.Size.Area);
        for (int layer = 0; layer < outlines.Length; layer++)
        {
            int first = zones.First[layer], end = zones.First[layer + 1];
            float[] shown = (float[])outlines[layer].Distances.Values.Clone();
            for (int i = 0; i < shown.Length; i++)
            {
                shown[i] = zones.Of[i] >= first && zones.Of[i] < end ? shown[i] : float.NaN;
            }

            // A mean would draw a faint line wherever an icicle or a stripe happens to lie.
            var profile = new DistanceProfile(shape, shown, small, 0);
            profile.TakeMedians(shown, small);
            profiles[layer] = new(outlines[layer], profile, flatColors[first..end], scale);
            Span<uint> pixels = small.Words();
            for (int i = 0; i < shown.Length; i++)
            {
                if (!float.IsNaN(shown[i]) && (flatColors[zones.Of[i]] is null || marks.Pixels[i] != 0))
                {
                    residual[i] = Unpack(pixels[i]) - profiles[layer].At(shown[i]).Color;
                }
            }
        }

        var (even, odd) = new Residual(residual, zones.Clearances, outlines[0], _grain).Split(compute);
        return new(profiles, even, odd);
    }

    private sealed record Parts(SharpProfile[] Base, FloatPlane Even, FloatPlane Odd);
}
