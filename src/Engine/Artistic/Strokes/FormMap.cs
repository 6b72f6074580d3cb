using System.Runtime.CompilerServices;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Artistic.Strokes;

/// <summary>How much care each cell of the subject needs. Every map runs from 0 to 1.</summary>
internal sealed class FormMap
{
    // Slopes, in levels a pixel, of colour from cell to cell and of luminance from pixel to pixel. Skies and noise stay below them.
    private static readonly Ramp Outline = new(1, 2.5f), Line = new(3, 7);

    // The shares of marked cells around one that bring it into each map, and the blurs, in cells, that say how far "around" goes.
    private static readonly Ramp NearOutline = new(0.13f, 0.33f), NearLine = new(0.1f, 0.25f), AmidSkin = new(0.2f, 0.5f);
    private static readonly Ramp Crowded = new(0.1f, 0.3f);
    private const double OutlineSigma = 3, LineSigma = 1.5, SkinSigma = 2.5, FeatureSigma = 4;

    // What is crowded over most of a square with this radius, in cells, is no face, but hair or a brick town.
    private static readonly Ramp Widespread = new(0.42f, 0.62f);
    private const int TextureRadius = 36;

    // Skin of any shade has much the same hue, a little from I towards Q, and a saturation in proportion to its luminance.
    private static readonly Ramp Flushed = new(0.015f, 0.05f), TooVivid = new(0.45f, 0.6f), OffHue = new(0.4f, 0.6f), Lit = new(10, 25);
    private const float SkinHue = 0.2f;

    // A warm sky or wall has that colour too, but no outline within this share of the picture's side.
    private static readonly Ramp NearAnything = new(0.01f, 0.04f);
    private const double FaceReach = 0.11;

    // The eye tells dark tones apart by their ratio. At this luminance a slope counts as it is.
    private const float MiddleTone = 110, Flare = 70;

    /// <param name="photo">The photo's own colour in each cell.</param>
    /// <param name="colors">The underpainting's.</param>
    /// <param name="tones">Its luminance.</param>
    /// <param name="energy">Its <see cref="DirectionField.Energy"/>.</param>
    /// <param name="compute">Threads.</param>
    public FormMap(Image photo, Image colors, FloatPlane tones, FloatPlane energy, Compute compute)
    {
        FloatPlane[] slopes = Array.ConvertAll(Planes.Split(colors, 3, compute), plane => Sobel.Magnitude(plane, compute));
        FloatPlane outlines = new(colors.Width, colors.Height), lines = new(colors.Width, colors.Height);
        var skin = new FloatPlane(colors.Width, colors.Height);
        compute.ForEachRow(CellMeans.Cell * colors.Width, colors.Height, y =>
        {
            for (int x = 0; x < colors.Width; x++)
            {
                float slope = FastMath.Max(slopes[0][x, y], FastMath.Max(slopes[1][x, y], slopes[2][x, y])) / CellMeans.Cell;
                outlines[x, y] = Outline.At(slope);
                lines[x, y] = Line.At(MathF.Sqrt(energy[x, y]) * (MiddleTone + Flare) / (FastMath.Min(tones[x, y], MiddleTone) + Flare));
                skin[x, y] = SkinLikeness(Yiq.At(photo.Pixels, 4 * ((y * photo.Width) + x)));
            }
        });

        Drawn = Blur.Gaussian(outlines, OutlineSigma, compute);
        Detail = Blur.Gaussian(lines, LineSigma, compute);
        Skin = Blur.Gaussian(skin, SkinSigma, compute);
        Features = Blur.Gaussian(lines, FeatureSigma, compute);
        float[] outlinesAround = Blur.Box(outlines, (int)(FaceReach * Math.Sqrt(colors.Size.Area)), compute).Values;
        float[] features = Features.Values, drawn = Drawn.Values, detail = Detail.Values, amid = Skin.Values;
        for (int i = 0; i < drawn.Length; i++)
        {
            detail[i] = NearLine.At(detail[i]);
            amid[i] = AmidSkin.At(amid[i]) * NearAnything.At(outlinesAround[i]);
            features[i] = amid[i] * detail[i] * Crowded.At(features[i]);
            drawn[i] = FastMath.Max(NearOutline.At(drawn[i]), FastMath.Max(detail[i], amid[i]));
        }

        float[] around = Blur.Box(Features, TextureRadius, compute).Values;
        for (int i = 0; i < features.Length; i++)
        {
            features[i] *= 1 - Widespread.At(around[i]);
        }
    }

    /// <summary>Where strokes take the place of large patches. It holds the other maps.</summary>
    public FloatPlane Drawn { get; }

    /// <summary>Where lines are too fine for broad strokes.</summary>
    public FloatPlane Detail { get; }

    /// <summary>What has the colour of skin, near some form. It is calm, but a bold patch there would read as a scar.</summary>
    public FloatPlane Skin { get; }

    /// <summary>Detail that is crowded together on skin: an eye, or all of a small face.</summary>
    public FloatPlane Features { get; }

    private static float SkinLikeness(Yiq color)
    {
        float warmth = color.I / (color.Y + 20), offHue = MathF.Abs(color.Q - (SkinHue * color.I)) / (MathF.Abs(color.I) + 1);
        return Flushed.At(warmth) * (1 - TooVivid.At(warmth)) * (1 - OffHue.At(offHue)) * Lit.At(color.Y);
    }

    private readonly record struct Ramp(float Low, float High)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public float At(float value) => Matte.Ramp(value, Low, High);
    }
}
