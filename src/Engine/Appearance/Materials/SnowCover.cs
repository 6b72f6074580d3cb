using System.Numerics;
using Likewise.Engine.Appearance.Texture;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Materials;

/// <summary>
/// The example's snow, for a photo of another place or light. Snow is white, so its colour in the style is only that day's light:
/// blue in shade, grey at night. The photo keeps its own sky and shadows, and beside those that colour would look like paint.
/// </summary>
internal sealed class SnowCover
{
    private const int Samples = 2000;

    // Fog is thinnest at the foot of the picture, so only ground from this far under the horizon is asked.
    private const float Near = 0.4f;

    // Snow covers most of that ground, and hides its detail. A filter or a change of light leaves the detail where it was.
    private const float LeastShare = 0.5f, MostCorrelation = 0.5f;

    // Levels between the mean colours of two skies of one light.
    private const float SameSky = 25;

    // The share of a photo's plants that are darker than its lit ones, and the levels between which those are taken to lie.
    private const double Shaded = 0.67;
    private const int DimmestLit = 80, BrightestLit = 140;

    // On the survey's pixels: the blur that evens out grain, and the one beyond which a change of lightness is a shadow, not a lump.
    private const int GrainRadius = 2, LumpSigma = 5;

    // How fast each channel nears white as the light grows. Hollows are lit by the sky, and so a little blue.
    private static readonly Vector4 Exposure = new(2.1f, 2.28f, 2.7f, 0);

    private readonly Lesson _lesson;
    private readonly Vector4 _white;
    private readonly float _lit;

    private SnowCover(Lesson lesson, Survey target)
    {
        // A camera exposes for the snow, so little of a dimmer light shows in it.
        Vector4 light = lesson.Light / Math.Max(1, Math.Max(lesson.Light.X, lesson.Light.Z));
        (_lesson, _white) = (lesson, 255 * Vector4.SquareRoot(Vector4.SquareRoot(light)));
        int[] plants = Array.FindAll(PositionHash.Picks((int)target.Size.Area, Samples), pixel => Depth(target.TraitsAt(pixel)) > 0.5f);
        int[] levels = Array.ConvertAll(plants, pixel => (int)Luma.Of(target.ColorAt(pixel)));
        _lit = Math.Clamp(levels.Length == 0 ? 0 : Quantile.Of(levels, Shaded), DimmestLit, BrightestLit);
    }

    /// <summary>Null unless the example's ground was snowed over, and the target has another sky or shows another kind of place.</summary>
    public static SnowCover? Find(Lesson lesson, Survey target)
    {
        if (!IsSnowedOver(lesson))
        {
            return null;
        }

        bool hasOtherSky = Traits.Square(SkyOf(target) - SkyOf(lesson.Source)) > SameSky * SameSky;
        return hasOtherSky || new Confidence(lesson, target).IsElsewhere ? new(lesson, target) : null;
    }

    /// <summary>From 0 to 1. Snow stays on what is green, and on straw under the horizon.</summary>
    public static float Depth(in Traits traits)
    {
        Vector4 look = traits.Look;
        float conifer = Matte.Ramp(look.X, -0.1f, -0.3f) * Matte.Ramp(look.Y, -0.35f, -0.1f) * Matte.Ramp(look.Z, 0.8f, 0.65f);

        // A vivid yellow is paint, unless it leans to green.
        float vivid = Matte.Ramp(look.Y, 1.12f, 1.23f);
        float leaf = Matte.Ramp(look.X + (0.1f * vivid), 0.12f, 0.02f) * Matte.Ramp(look.Y, 0.1f, 0.35f);
        float straw = Matte.Ramp(look.X - (0.5f * look.Y), 0.2f, 0.05f) * Matte.Ramp(look.Y, 0.15f, 0.4f) * (1 - vivid);
        return Traits.Grain(look) * (1 - traits.Skyness()) * Math.Max(Math.Max(conifer, leaf), traits.Groundness() * straw);
    }

    /// <summary>From 0 to 1: whether a pixel is lit and level ground, which takes the style's relief. Crowns keep their own.</summary>
    public static float Openness(in Traits traits) =>
        traits.Groundness() * Matte.Ramp(traits.Look.W, 0.66f, 0.56f) * Matte.Ramp(traits.Look.Z, 0.55f, 0.65f);

    /// <summary>The colour of snow on a plant of the target, in that plant's light.</summary>
    public Vector4 On(Vector4 plant) => White(Luma.Of(plant) / _lit);

    /// <summary>The style's relief in white, without its shadows. Its error is high only well inside the snow, to be copied.</summary>
    public MappedPicture<IPredictedError> Relief(Image style, Compute compute)
    {
        Survey source = _lesson.Source;
        Image before = Blur.Box(source.Picture, GrainRadius, compute), after = Blur.Box(_lesson.Style, GrainRadius, compute);
        var cover = new FloatPlane(source.Size, i =>
            source.TraitsAt(i).Groundness() * Snowiness(PixelVector.Unpack(before.Words()[i]), PixelVector.Unpack(after.Words()[i])));
        float[] around = Blur.Gaussian(cover, LumpSigma, compute).Values;
        FloatPlane shadows = Blur.Gaussian(Planes.Luminance(_lesson.Style, compute), LumpSigma, compute);
        FloatPlane light = Resampler.Resize(shadows, style.Size, compute);

        var relief = Image.Uninitialized(style.Size);
        compute.ForEachRow(style.Width, style.Height, y =>
        {
            Span<uint> colors = style.Words(y), whites = relief.Words(y);
            for (int x = 0; x < colors.Length; x++)
            {
                whites[x] = PixelVector.Pack(White((Luma.Of(PixelVector.Unpack(colors[x])) + Traits.Dark) / (light[x, y] + Traits.Dark)));
            }
        });
        return new(relief, new(source.Size, i => Matte.Ramp(around[i], 0.7f, 1)), 255, compute);
    }

    private static bool IsSnowedOver(Lesson lesson)
    {
        Survey source = lesson.Source;
        float ground = 1, snow = 0, products = 0, squaresBefore = 1, squaresAfter = 1;
        foreach (int pixel in PositionHash.Picks((int)source.Size.Area - 1, Samples))
        {
            if (source.BelowHorizon(pixel) > Near && source.SegmentAt(pixel) != SegmentRule.Missing)
            {
                Vector4 before = source.ColorAt(pixel), after = PixelVector.Unpack(lesson.Style.Words()[pixel]);
                float stepBefore = Luma.Of(source.ColorAt(pixel + 1) - before);
                float stepAfter = Luma.Of(PixelVector.Unpack(lesson.Style.Words()[pixel + 1]) - after);
                ground++;
                snow += Snowiness(before, after);
                products += stepBefore * stepAfter;
                squaresBefore += stepBefore * stepBefore;
                squaresAfter += stepAfter * stepAfter;
            }
        }

        return snow > LeastShare * ground && products < MostCorrelation * MathF.Sqrt(squaresBefore * squaresAfter);
    }

    // The mean colour, or black if there is hardly any sky.
    private static Vector4 SkyOf(Survey picture)
    {
        Vector4 sum = default;
        float total = 0;
        foreach (int pixel in PositionHash.Picks((int)picture.Size.Area, Samples))
        {
            float skyness = picture.TraitsAt(pixel).Skyness();
            (sum, total) = (sum + (skyness * picture.ColorAt(pixel)), total + skyness);
        }

        return total < Samples / 50 ? default : sum / total;
    }

    // From 0 to 1: whether earth or plants became white or blue, and brighter in blue than they were in any channel.
    private static float Snowiness(Vector4 before, Vector4 after)
    {
        Vector4 was = Traits.LookOf(before, 0), became = Traits.LookOf(after, 0);
        float gain = (after.Z + Traits.Dark) / (Math.Max(before.X, Math.Max(before.Y, before.Z)) + Traits.Dark);
        return Matte.Ramp(was.Y, -0.1f, 0.05f) * Matte.Ramp(became.Y, 0.3f, 0.15f) * Matte.Ramp(gain, 0.9f, 1.1f);
    }

    // The light is 1 where it is usual. The curve never clips, so the brightest snow keeps its relief.
    private Vector4 White(float light)
    {
        Vector4 exposed = light * MathF.Sqrt(light) * Exposure;
        return _white * exposed / Vector4.SquareRoot(Vector4.One + (exposed * exposed));
    }
}
