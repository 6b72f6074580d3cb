using System.Numerics;
using System.Runtime.InteropServices;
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
    /// <summary>Distances are measured at no more than so many times the small size, which leaves no ripple to be seen.</summary>
    private const float FinestDistances = 2.5f;

    private readonly StyleAnalysis _style;
    private readonly bool[] _isFlat;
    private readonly Grain _grain;

    public Enlarger(StyleAnalysis style, Compute compute)
    {
        _style = style;
        _grain = new(new(style.Picture, compute), style.Shape.SignedDistance);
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
        bool hasOutline = Array.IndexOf(outlines[0].Edges, 0) >= 0;
        var large = Image.Uninitialized(mask.Size);
        compute.ForRows(4 * mask.Width, mask.Height, (first, end) =>
        {
            float[][] distances = Array.ConvertAll(fine, _ => new float[mask.Width]);
            uint[] odds = new uint[mask.Width];
            for (int y = first; y < end; y++)
            {
                for (int i = 0; i < fine.Length; i++)
                {
                    fromFine.Row(fine[i].Distances, y, distances[i]);
                }

                if (hasOutline)
                {
                    FollowMask(distances[0], mask.Row(y), 1 / (scale * unit));
                }

                fromSmall.Row(even, y, large.Row(y));
                fromSmall.Row(odd, y, MemoryMarshal.AsBytes(odds.AsSpan()));
                DrawRow(profiles, distances, unit, odds, large.Words(y));
            }
        });
        return large;

        Outline[] FineOutlines()
        {
            Image sized = scale > FinestDistances ? GlyphMask.Resize(mask, small.Size.Scaled(FinestDistances), compute) ?? mask : mask;
            return Outlines(new GlyphOutline(sized, compute).SignedDistance, (float)sized.Width / small.Width, compute);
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
        outlines[0] = outlines[0] with { Edges = Array.FindAll(outlines[0].Edges, edge => _grain.SmoothnessAt(edge) > 0.5f) };
        return outlines;
    }

    /// <summary>Replaces a row of the even zones' residual by the finished pixels.</summary>
    private static void DrawRow(SharpProfile[] profiles, float[][] distances, float unit, ReadOnlySpan<uint> odds, Span<uint> row)
    {
        (SharpProfile glyph, float[] own) = (profiles[0], distances[0]);
        for (int x = 0; x < row.Length; x++)
        {
            ref readonly SharpProfile.Step step = ref glyph.At(own[x] * unit);
            (Vector4 color, float behind) = (step.Color, step.Behind);
            for (int i = 1; i < profiles.Length && behind > 0; i++)
            {
                ref readonly SharpProfile.Step next = ref profiles[i].At(distances[i][x] * unit);
                (color, behind) = (color + ((next.Color - color) * behind), behind * next.Behind);
            }

            Vector4 residual = Residual.Decode(Unpack(step.Odd == 1 ? odds[x] : row[x]));
            if (step.Odd is > 0 and < 1)
            {
                residual += (Residual.Decode(Unpack(odds[x])) - residual) * step.Odd;
            }

            row[x] = Pack(color + residual);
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
        var residual = new Vector4[small.Size.Area];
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

    private sealed record Parts(SharpProfile[] Base, Image Even, Image Odd);
}
