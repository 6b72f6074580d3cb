using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Pixels.PixelVector;

namespace Likewise.Engine.Text;

/// <summary>Lifts an effect off a ground of one colour, which may have a grain, by measures taken from the style.</summary>
internal sealed class EffectCutout
{
    /// <summary>The contrast from which a pixel is plainly not ground, however clean the ground is.</summary>
    private const float Plain = 24;

    /// <summary>A glyph with more of its ink in the ground's colour than this is hollow. One with a fading effect needs less.</summary>
    private const double HollowShare = 0.3, FadingHollowShare = 0.05;

    private const float Grainy = 5, LeastNoise = 2.5f;

    private readonly Vector4 _ground;
    private readonly float _noise, _solid;
    private readonly int _radius;
    private readonly bool _isHollow;

    /// <param name="shape">The source glyph.</param>
    /// <param name="style">The style, flattened.</param>
    /// <param name="ground">Its ground.</param>
    /// <param name="compute">Threads.</param>
    public EffectCutout(GlyphShape shape, Image style, SmoothGround ground, Compute compute)
    {
        _ground = ground.Color;

        // A grain is told from the effect by its mean over a few pixels.
        float[] contrast = Contrasts(style, 0, compute).Values;
        _radius = LevelAt(ground.Far, contrast, 0.5) > Grainy ? 2 : 0;
        FloatPlane means = Contrasts(style, _radius, compute);
        float[] smooth = means.Values;
        _noise = LeastNoise + (2.5f * LevelAt(ground.Far, smooth, _radius > 0 ? 0.6 : 0.3));

        // An effect that ends in a hard edge is solid from the contrast that it has just inside that edge. One that fades never is.
        Image outer = Morphology.Erode(PixelMask.Where(style.Size, i => smooth[i] > 2 * _noise), 1 + _radius);
        Image inner = Morphology.Erode(outer, 1);
        int[] all = [.. Enumerable.Range(0, contrast.Length)];
        int[] rim = Array.FindAll(all, i => outer.Pixels[i] > inner.Pixels[i]);
        _solid = rim.Length > 0 && LevelAt(rim, smooth, 0.25) is var low && low > Plain + _noise ? low : float.MaxValue;

        Image holes = Holes(means);
        int[] ink = Array.FindAll(all, i => shape.SignedDistance.Values[i] < 0);
        double share = (double)Array.FindAll(ink, i => holes.Pixels[i] != 0).Length / ink.Length;
        _isHollow = share > (_solid < float.MaxValue ? HollowShare : FadingHollowShare);
    }

    /// <summary>Whether the ground has so much of a pattern that parts of it may stay, or parts of the effect go.</summary>
    public bool IsUnsure => _noise > Plain;

    /// <summary>The effect alone, premultiplied, from a flattened picture of it on this glyph.</summary>
    public Image Lift(Image picture, GlyphShape shape, Compute compute)
    {
        FloatPlane smooth = Contrasts(picture, _radius, compute);

        Image holes = Holes(smooth);

        // On a grainy ground, small things in the ground's colour that the effect surrounds, such as stitches, belong to it.
        Image? enclosed = _radius > 0
            ? Morphology.Erode(Morphology.Dilate(PixelMask.Where(picture.Size, i => smooth.Values[i] > 2 * _noise), 4), 6)
            : null;
        var effect = Image.Uninitialized(picture.Size);
        compute.ForEachRow(picture.Width, picture.Height, y =>
        {
            for (int x = 0; x < picture.Width; x++)
            {
                Vector4 color = Unpack(picture.Words(y)[x]);
                float contrast = Matte.Contrast(color, _ground);
                float alpha =
                    MathF.Max(Matte.LeastAlpha(color, _ground), Matte.Ramp(MathF.Max(contrast, smooth[x, y]), _noise, _solid));
                float ink = 0;
                if (!_isHollow)
                {
                    ink = holes[x, y] != 0 ? Matte.Ramp(contrast, _noise, _noise + (2 * Plain)) : 1;
                }

                alpha = MathF.Min(1, alpha) * Matte.Ramp(smooth[x, y], _noise, (_radius > 0 ? 2 : 3) * _noise);
                alpha = enclosed?[x, y] > 0 ? 1 : MathF.Max(alpha, ink * shape.Mask[x, y] / 255);
                effect.Words(y)[x] = Pack(Matte.Paint(color, _ground, alpha));
            }
        });
        return effect;
    }

    private static float LevelAt(int[] pixels, float[] values, double share) =>
        Quantile.Of(Array.ConvertAll(pixels, pixel => (int)MathF.Round(values[pixel])), share);

    /// <summary>Solid ink has a hole only where a few pixels together show the ground.</summary>
    private Image Holes(FloatPlane contrast) =>
        Morphology.Dilate(Morphology.Erode(PixelMask.Where(contrast.Size, i => contrast.Values[i] < _noise + (Plain / 3)), 2), 3);

    private FloatPlane Contrasts(Image picture, int radius, Compute compute)
    {
        FloatPlane[] means = Array.ConvertAll(Planes.Split(picture, 3, compute), plane => Blur.Box(plane, radius, compute));
        for (int i = 0; i < means[0].Values.Length; i++)
        {
            means[0].Values[i] = Matte.Contrast(new(means[0].Values[i], means[1].Values[i], means[2].Values[i], 0), _ground);
        }

        return means[0];
    }
}
