using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Pixels.PixelLanes;

namespace Likewise.Engine.Artistic.Strokes;

/// <summary>What is to be painted: the photo as an underpainting in the painter's colours, and its forms.</summary>
internal sealed class Subject
{
    // In pixels: the blur that takes the photo's noise away, and the further one that leaves out what is too fine for a brush.
    // That one is for a megapixel, and follows the photo's side within these bounds. It spares the features of faces.
    private const double NoiseSigma = 0.8, BrushSigma = 1.1, LeastGrowth = 0.6, MostGrowth = 1.6;

    // In cells: a direction holds for about one stroke's length.
    private const double DirectionSigma = 2.5;

    // Paint only comes near what it is asked for, so small forms are asked for with this much more contrast. The features of a dark
    // face differ by few levels, and would drown in the strokes' own contrast without more.
    private const float Emphasis = 0.8f, DarkSkinEmphasis = 1.6f, DarkSkin = 40, LightSkin = 130;

    // In levels. A dark rim reads as an outline, but a light one as a halo.
    private const float MostDarkening = 40, MostLightening = 18;

    public Subject(Image photo, PaintingPalette palette, Compute compute)
    {
        Underpainting = palette.Apply(photo, compute);
        Cells = CellMeans.Covering(Underpainting, compute);
        FloatPlane noisy = Planes.Luminance(Underpainting, compute), luminance = Blur.Gaussian(noisy, NoiseSigma, compute);
        Directions = new(luminance, DirectionSigma, compute);
        FloatPlane tones = Blur.Gaussian(Planes.Luminance(Cells, compute), 1, compute);
        Forms = new(CellMeans.Covering(photo, compute), Cells, tones, Directions.Energy, compute);
        Shade = ShadeOf(luminance, tones, compute, into: noisy);
    }

    public Image Underpainting { get; }

    /// <summary>The underpainting's mean colour in each cell.</summary>
    public Image Cells { get; }

    /// <summary>The light and dark that strokes are to follow.</summary>
    public FloatPlane Shade { get; }

    public DirectionField Directions { get; }

    public FormMap Forms { get; }

    private FloatPlane ShadeOf(FloatPlane luminance, FloatPlane tones, Compute compute, FloatPlane into)
    {
        var (width, height) = luminance.Size;
        float[] skin = Forms.Skin.Values, levels = tones.Values;
        var gains = new FloatPlane(tones.Size, i => Emphasis + (DarkSkinEmphasis * skin[i] * Matte.Ramp(levels[i], LightSkin, DarkSkin)));
        double growth = Math.Clamp(Math.Sqrt(luminance.Size.Area / 1e6), LeastGrowth, MostGrowth);
        FloatPlane shade = Blur.Gaussian(luminance, BrushSigma * growth, compute, into);
        Resampler toPixels = CellMeans.ToPixels(luminance.Size);
        compute.ForRows(width, height, (first, end) =>
        {
            float[] features = new float[width], tone = new float[width], gain = new float[width];
            for (int y = first; y < end; y++)
            {
                toPixels.Row(Forms.Features, y, features);
                toPixels.Row(tones, y, tone);
                toPixels.Row(gains, y, gain);
                Span<float> sharp = luminance.Row(y), row = shade.Row(y);
                for (int x = 0; x < row.Length; x += Vector<float>.Count)
                {
                    Vector<float> level = Load(row, x) + (Load(features, x) * (Load(sharp, x) - Load(row, x)));
                    Vector<float> emphasis = Load(gain, x) * (level - Load(tone, x));
                    Store(level + FastMath.Min(FastMath.Max(emphasis, new(-MostDarkening)), new Vector<float>(MostLightening)), row, x);
                }
            }
        });
        return shade;
    }
}
