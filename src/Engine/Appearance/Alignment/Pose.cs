using System.Numerics;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Appearance.Alignment;

/// <summary>
/// An affine map from the style to the source. Each is measured from its centre, in units of its long side. The terms are
/// chosen so that a search can change one at a time.
/// </summary>
internal readonly record struct Pose(float X, float Y, float Scale, float Turn, float Stretch, float Shear)
{
    public const int Terms = 6;

    /// <summary>The style stretched over the source, corner to corner.</summary>
    public static Pose Covering(Size style, Size source)
    {
        float across = (float)source.Width / source.LongSide * style.LongSide / style.Width;
        float down = (float)source.Height / source.LongSide * style.LongSide / style.Height;
        return new(0, 0, (across + down) / 2, 0, (across - down) / 2, 0);
    }

    /// <summary>Changes one term so that the picture's edge moves by about <paramref name="distance"/>.</summary>
    public Pose Nudged(int term, float distance) => term switch
    {
        0 => this with { X = X + distance },
        1 => this with { Y = Y + distance },
        2 => this with { Scale = Scale + (2 * distance) },
        3 => this with { Turn = Turn + (2 * distance) },
        4 => this with { Stretch = Stretch + (2 * distance) },
        _ => this with { Shear = Shear + (2 * distance) },
    };

    /// <summary>The map between the pixels of the two pictures at these sizes.</summary>
    public Matrix3x2 ToPixels(Size style, Size source)
    {
        float zoom = (float)source.LongSide / style.LongSide, centerX = (style.Width - 1) / 2f, centerY = (style.Height - 1) / 2f;
        float xx = zoom * (Scale + Stretch), xy = zoom * (Turn + Shear), yx = zoom * (Shear - Turn), yy = zoom * (Scale - Stretch);
        return new(
            xx, xy, yx, yy,
            ((source.Width - 1) / 2f) + (X * source.LongSide) - (xx * centerX) - (yx * centerY),
            ((source.Height - 1) / 2f) + (Y * source.LongSide) - (xy * centerX) - (yy * centerY));
    }
}
