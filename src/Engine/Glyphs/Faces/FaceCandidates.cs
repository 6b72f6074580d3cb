using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Glyphs.Faces;

/// <summary>
/// The masks that might be a picture's face. Each is named by a number, with a bit for each class of colour that it takes.
/// </summary>
internal sealed class FaceCandidates
{
    public const int Classes = 8;

    /// <summary>The bit of a mask that also takes what its colours draw a line around.</summary>
    public const int Enclosing = 1 << Classes;

    /// <summary>The bit of a mask that is smoothed enough to lose wisps and stains.</summary>
    public const int Rounded = 2 * Enclosing;

    /// <summary>A blur that takes off the lines of mixed colour along edges.</summary>
    private const double Smoothing = 1.3, Rounding = 3;

    /// <summary>A piece with more of the picture's edge is ground.</summary>
    private const double MostBorder = 0.04;

    /// <summary>Against the largest piece: the least area of another, its least thickness, and the least area of a hole.</summary>
    private const double LeastPiece = 0.02, LeastThickness = 0.25, LeastHole = 0.006;

    private const int LeastArea = 30;

    private readonly ColorSlopes _picture;
    private readonly Image _classes;
    private readonly double _scale;

    /// <summary>Set where a pixel has a colour that is common along the picture's edge.</summary>
    private readonly Image _likeGround;

    /// <summary>The picture's fourth channel, and 255 on the ground, which is calm but no ink.</summary>
    private readonly Image _restless;

    /// <param name="picture">At any size.</param>
    /// <param name="classes">Its <see cref="ColorClasses"/>, at the size at which it is searched.</param>
    public FaceCandidates(ColorSlopes picture, Image classes)
    {
        (_picture, _classes, _scale) = (picture, Resampler.Nearest(classes, picture.Size), (double)picture.Size.Width / classes.Width);
        int[] atEdge = new int[Classes];
        for (int i = 0; i < _classes.Pixels.Length; i++)
        {
            atEdge[_classes.Pixels[i]] += Size.IsAtEdge(i) ? 1 : 0;
        }

        int ground = 0;
        for (int i = 0; i < Classes; i++)
        {
            ground |= atEdge[i] > MostBorder * Border ? 1 << i : 0;
        }

        (_likeGround, _restless) = (MaskOf(ground), MaskOf(ground));
        for (int i = 0; i < _restless.Pixels.Length; i++)
        {
            _restless.Pixels[i] |= (byte)picture.Colors[i].W;
        }
    }

    private Size Size => _picture.Size;

    private int Border => 2 * (Size.Width + Size.Height);

    /// <summary>Null if nothing is left of it.</summary>
    public Image? Draw(int name, Compute compute)
    {
        Image mask = MaskOf(name);
        if ((name & Enclosing) != 0)
        {
            mask = Morphology.Close(mask, 1);
            FillHoles(mask, hole => hole.MeanOf(_likeGround) < GlyphMask.Half / 2);
        }

        double sigma = _scale * ((name & Rounded) != 0 ? Rounding : Smoothing);
        float[] smooth = Blur.Gaussian(Planes.Channel(mask, 0, compute), sigma, compute).Values;
        for (int i = 0; i < smooth.Length; i++)
        {
            mask.Pixels[i] = Planes.ToByte(GlyphMask.Half + (3 * (smooth[i] - GlyphMask.Half)));
        }

        return Letters(mask);
    }

    public FaceScore Score(Image mask, Compute compute) => FaceScore.Of(mask, _picture, _restless, compute);

    private static void FillHoles(Image mask, Predicate<Region> isFace)
    {
        foreach (Region hole in Region.Find(mask, ofInk: false))
        {
            if (hole.Border == 0 && isFace(hole))
            {
                hole.Fill(mask, byte.MaxValue);
            }
        }
    }

    private Image MaskOf(int classes)
    {
        var mask = Image.Uninitialized(Size, 1);
        byte[] levels = mask.Pixels, own = _classes.Pixels;
        for (int i = 0; i < levels.Length; i++)
        {
            levels[i] = (byte)-((classes >> own[i]) & 1);
        }

        return mask;
    }

    /// <summary>Takes ground, specks and pinholes out of a mask. Null if nothing is left.</summary>
    private Image? Letters(Image mask)
    {
        List<Region> pieces = Region.Find(mask);
        if (pieces.Find(IsClear) is not { Area: >= LeastArea } largest)
        {
            return null;
        }

        List<Region> strays = pieces.FindAll(piece =>
            !IsClear(piece) || piece.Area < LeastPiece * largest.Area || piece.Thickness < LeastThickness * largest.Thickness);
        strays.ForEach(stray => stray.Fill(mask, 0));
        FillHoles(mask, hole => hole.Area < Math.Max(LeastArea, LeastHole * largest.Area));
        return GlyphMask.HasOutline(mask) ? mask : null;

        bool IsClear(Region piece) => piece.Border <= MostBorder * Border;
    }
}
