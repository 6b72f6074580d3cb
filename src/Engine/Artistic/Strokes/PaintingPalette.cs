using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Artistic.Strokes;

/// <summary>A smooth map from a photo's colours to those that the painter would mix for them.</summary>
internal sealed class PaintingPalette
{
    // The map is a table with so many colours along each of R, G and B.
    private const int Nodes = 13, Face = Nodes * Nodes;
    private const float NodePitch = 255.01f / (Nodes - 1);

    // A painting that has the colours of the world leaves the photo's nearly as they are. One with a narrow palette lends its own.
    private static readonly Tinting Wide = new(MostGain: 1.25f, Cast: 0.3f, OwnCastLost: 0.12f, Kept: 0.3f);
    private static readonly Tinting Narrow = new(MostGain: 1.9f, Cast: 0.9f, OwnCastLost: 0.7f, Kept: 0);

    // Sky, leaves, skin, earth, water and so on, and the mean distances from them at which a palette is wide, and narrow.
    private static readonly uint[] WorldColors =
        [0x5A8CD0, 0xA8C8E8, 0x70983C, 0x30502C, 0xE8B898, 0x98603C, 0xC03028, 0xE8C848, 0x808080, 0x283860, 0x48909C, 0xF0F0F0];

    private const float WideMiss = 10, NarrowMiss = 17;

    // A mean of paints is greyer than any of them, and is strengthened again by at most this.
    private const float MostRestored = 1.3f;

    // How many of the painting's colours are mixed, and the squared distance within which they count alike.
    private const int Paints = 384;

    /// <summary>What a squared difference of brightness counts for beside one of tint.</summary>
    private const float LumaWeight = 0.4f;
    private const float Alike = 350;

    // The share of the way that a tone goes to that of the nearest paints.
    private const float TonePull = 0.2f;

    // A photo is stretched to the painting's range as if it reached at least these levels, so that a dark one stays dark.
    private const float LightestBlack = 30, DarkestWhite = 225;

    // How far a middle grey follows the painting's key, and makes up for the photo's.
    private const float KeyShare = 0.7f, ExposureShare = 0.12f;

    // With a narrow palette, this share of the photo stays darker than that share of the painting. A bright room would otherwise be
    // painted all over from a few highlights.
    private const double BulkOfPhoto = 0.7, PlentifulPaint = 0.88;

    private readonly Vector4[] _table = new Vector4[Nodes * Face];

    public PaintingPalette(ColorStatistics photo, ColorStatistics painting, Compute compute)
    {
        Yiq[] paints = painting.Samples[..Math.Min(Paints, painting.Samples.Length)];
        float narrowness = Matte.Ramp(MeanMiss(paints), WideMiss, NarrowMiss);
        var tinting = Tinting.Between(Wide, Narrow, narrowness);
        float gain = (painting.I.Deviation + painting.Q.Deviation + 4) / (photo.I.Deviation + photo.Q.Deviation + 4);
        gain = Math.Clamp(gain, 1, tinting.MostGain);
        Vector2 cast = (tinting.Cast * new Vector2(painting.I.Mean, painting.Q.Mean))
            - (tinting.OwnCastLost * gain * new Vector2(photo.I.Mean, photo.Q.Mean));
        float[] tones = ToneCurve(photo, painting, narrowness);
        FloatPlane planes = Planar(paints);
        compute.For(Nodes, red =>
        {
            for (int i = 0; i < Face; i++)
            {
                var color = Yiq.Of(red * NodePitch, i % Nodes * NodePitch, i / Nodes * NodePitch);
                var wanted = new Yiq(tones[Math.Min(255, FastMath.Round(color.Y))], (gain * color.I) + cast.X, (gain * color.Q) + cast.Y);
                _table[(red * Face) + i] = Mixed(wanted, planes, tinting.Kept).ToRgba();
            }
        });
    }

    /// <summary>The photo in these colours, opaque.</summary>
    public Image Apply(Image photo, Compute compute)
    {
        // With a face of the table for every level of red, a pixel lies between four colours instead of eight.
        var faces = new Vector4[256 * Face];
        compute.ForEachRow(Face, 256, red =>
        {
            float place = red * (1 / NodePitch);
            int node = (int)place;
            for (int i = 0; i < Face; i++)
            {
                faces[(red * Face) + i] = Between(_table[(node * Face) + i], _table[((node + 1) * Face) + i], place - node);
            }
        });

        var result = Image.Uninitialized(photo.Size);
        compute.ForEachRow(photo.Width, photo.Height, y => MapRow(photo.Words(y), faces, result.Words(y)));
        return result;
    }

    private static void MapRow(Span<uint> from, Vector4[] faces, Span<uint> to)
    {
        for (int x = 0; x < to.Length; x++)
        {
            Vector4 place = PixelVector.Unpack(from[x]) * (1 / NodePitch);
            var node = FastMath.Truncate(place.AsVector128());
            Vector4 share = place - Vector128.ConvertToSingle(node).AsVector4();
            ReadOnlySpan<Vector4> near = faces.AsSpan(((byte)from[x] * Face) + (Nodes * node[2]) + node[1], Nodes + 2);
            to[x] = PixelVector.Pack(Between(Between(near[0], near[1], share.Y), Between(near[Nodes], near[Nodes + 1], share.Y), share.Z));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector4 Between(Vector4 from, Vector4 to, float share) => from + ((to - from) * share);

    /// <summary>The mean distance from <see cref="WorldColors"/> to the paints, a stray one or two aside.</summary>
    private static float MeanMiss(Yiq[] paints)
    {
        float sum = 0;
        foreach (uint color in WorldColors)
        {
            var wanted = Yiq.Of((byte)(color >> 16), (byte)(color >> 8), (byte)color);
            sum += Quantile.Of(Array.ConvertAll(paints, paint => (int)MathF.Sqrt(SquaredDistance(paint, wanted))), 0.005);
        }

        return sum / WorldColors.Length;
    }

    /// <summary>Luminance counts for less, since a paint is easily made lighter or darker.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float SquaredDistance(Yiq one, Yiq other)
    {
        float y = one.Y - other.Y, i = one.I - other.I, q = one.Q - other.Q;
        return (LumaWeight * y * y) + (i * i) + (q * q);
    }

    /// <summary>For each level of the photo, the painter's: within the painting's range, and bent towards its key.</summary>
    private static float[] ToneCurve(ColorStatistics photo, ColorStatistics painting, float narrowness)
    {
        float darkest = painting.Tone(0.01), lightest = painting.Tone(0.99);
        float black = Math.Min(photo.Tone(0.01), LightestBlack), white = Math.Max(photo.Tone(0.99), DarkestWhite);
        float key = Matte.Ramp(painting.Tone(0.5), darkest, lightest + 1), exposure = Matte.Ramp(photo.Tone(0.5), black, white);

        // Darker than this, faces lose their eyes.
        float middle = Math.Clamp(0.5f + (KeyShare * (key - 0.5f)) - (ExposureShare * (exposure - 0.5f)), 0.46f, 0.72f);
        float fit = Math.Min(1, (painting.Tone(PlentifulPaint) - darkest + 1) / (Lift(photo.Tone(BulkOfPhoto)) + 1));
        float scale = FastMath.Lerp(1, fit, narrowness);
        return new FloatPlane(new Size(256, 1), level => darkest + (scale * Lift(level))).Values;

        // A rational curve through 0, the middle and 1.
        float Lift(float level)
        {
            float share = Matte.Ramp(level, black, white);
            return (lightest - darkest) * share / ((((1 / middle) - 2) * (1 - share)) + 1);
        }
    }

    /// <summary>A row each of the paints' Y, I, Q and saturation, and one of ones. Past their ends lie zeros.</summary>
    private static FloatPlane Planar(Yiq[] paints)
    {
        var planes = FloatPlane.Padded(new(paints.Length, 5));
        for (int i = 0; i < paints.Length; i++)
        {
            (planes[i, 0], planes[i, 1], planes[i, 2]) = (paints[i].Y, paints[i].I, paints[i].Q);
            (planes[i, 3], planes[i, 4]) = (paints[i].Saturation, 1);
        }

        return planes;
    }

    /// <summary>The wanted colour, drawn towards the mean of the <see cref="Planar"/> paints that lie nearest.</summary>
    private static Yiq Mixed(Yiq wanted, FloatPlane paints, float mostKept)
    {
        Vector256<float> nearests = default, weights = default, sumY = default, sumI = default, sumQ = default, saturations = default;
        for (int first = 0; first < paints.Width; first += EightPixels.Count)
        {
            EightPixels paint = paints.At(first, 0);
            Vector256<float> y = paint[0, 0] - Vector256.Create(wanted.Y), i = paint[0, 1] - Vector256.Create(wanted.I);
            Vector256<float> q = paint[0, 2] - Vector256.Create(wanted.Q);
            Vector256<float> nearness = paint[0, 4] * Alike / ((LumaWeight * y * y) + (i * i) + (q * q) + Vector256.Create(Alike));
            Vector256<float> weight = nearness * nearness * (nearness * nearness);
            nearests = FastMath.Max(nearests, nearness);
            weights += weight;
            sumY += weight * paint[0, 0];
            sumI += weight * paint[0, 1];
            sumQ += weight * paint[0, 2];
            saturations += weight * paint[0, 3];
        }

        float nearest = 0, total = EightPixels.Sum(weights);
        for (int lane = 0; lane < EightPixels.Count; lane++)
        {
            nearest = FastMath.Max(nearest, nearests[lane]);
        }

        Vector4 sums = new(EightPixels.Sum(sumY), EightPixels.Sum(sumI), EightPixels.Sum(sumQ), EightPixels.Sum(saturations));
        var mean = new Yiq(sums.X / total, sums.Y / total, sums.Z / total);
        float restored = Math.Clamp(sums.W / total / (mean.Saturation + 4), 1, MostRestored);
        float kept = mostKept * Matte.Ramp(nearest, 0.25f, 0.7f);
        return new(
            FastMath.Lerp(wanted.Y, mean.Y, TonePull),
            FastMath.Lerp(restored * mean.I, wanted.I, kept),
            FastMath.Lerp(restored * mean.Q, wanted.Q, kept));
    }

    /// <param name="MostGain">The most that a dull photo's colours are strengthened towards the painting's.</param>
    /// <param name="Cast">The share of the painting's mean tint that they take.</param>
    /// <param name="OwnCastLost">The share of their own that they lose.</param>
    /// <param name="Kept">The share that stays of a colour that the painting nearly has, which keeps skin from blotching.</param>
    private sealed record Tinting(float MostGain, float Cast, float OwnCastLost, float Kept)
    {
        public static Tinting Between(Tinting from, Tinting to, float share) => new(
            FastMath.Lerp(from.MostGain, to.MostGain, share),
            FastMath.Lerp(from.Cast, to.Cast, share),
            FastMath.Lerp(from.OwnCastLost, to.OwnCastLost, share),
            FastMath.Lerp(from.Kept, to.Kept, share));
    }
}
