namespace Likewise.StyleBlit;

/// <summary>
/// Colours without their tones: how far blue and red exceed the luma, as shares of it. Shading leaves a hue nearly alone.
/// </summary>
internal readonly record struct Hues(Vector<float> Blue, Vector<float> Red)
{
    /// <summary>Added to the luma, so that the noise of dark colours does not count as hue.</summary>
    public const float Floor = 30;

    [MethodImpl(Kernel.Inline)]
    public Hues(Vector2 hue)
        : this(new Vector<float>(hue.X), new Vector<float>(hue.Y))
    {
    }

    public Vector<float> SquaredLength => (Blue * Blue) + (Red * Red);

    [MethodImpl(Kernel.Inline)]
    public static Hues operator +(Hues a, Hues b) => new(a.Blue + b.Blue, a.Red + b.Red);

    [MethodImpl(Kernel.Inline)]
    public static Hues operator -(Hues a, Hues b) => new(a.Blue - b.Blue, a.Red - b.Red);

    [MethodImpl(Kernel.Inline)]
    public static Hues operator *(Hues hues, Vector<float> factor) => new(hues.Blue * factor, hues.Red * factor);

    [MethodImpl(Kernel.Inline)]
    public static Hues Of(Vector<float> red, Vector<float> green, Vector<float> blue)
    {
        Vector<float> luma = (red * 0.299f) + (green * 0.587f) + (blue * 0.114f);
        return new Hues(blue - luma, red - luma) * (Vector<float>.One / (luma + new Vector<float>(Floor)));
    }

    /// <summary>One colour's hue, with blue in X and red in Y.</summary>
    [MethodImpl(Kernel.Inline)]
    public static Vector2 Of(Vector4 color)
    {
        float luma = Rgba.Luma(color);
        return new Vector2(color.Z - luma, color.X - luma) / (luma + Floor);
    }
}

/// <summary>A hue for each cell.</summary>
internal sealed class HuePlane(int capacity)
{
    public float[] Blue { get; } = GridScale.NewPlane(capacity);

    public float[] Red { get; } = GridScale.NewPlane(capacity);

    /// <summary>A vector of them, from a cell on.</summary>
    public Hues this[int cell]
    {
        [MethodImpl(Kernel.Inline)]
        get => new(new(Blue, cell), new(Red, cell));

        [MethodImpl(Kernel.Inline)]
        set
        {
            value.Blue.CopyTo(Blue, cell);
            value.Red.CopyTo(Red, cell);
        }
    }
}

/// <summary>The hue that a painter gives each tone. It is straight between evenly spaced tones, and level beyond them.</summary>
/// <param name="hues">Those at each <see cref="Tone"/>.</param>
internal sealed class HueCurve(Vector2[] hues)
{
    public const int Knots = 6;

    private const float Darkest = 15, Step = 45;

    public static float Tone(int knot) => Darkest + (Step * knot);

    public Vector2 At(float tone)
    {
        Hues lanes = At(new Vector<float>(tone));
        return new(lanes.Blue[0], lanes.Red[0]);
    }

    [MethodImpl(Kernel.Inline)]
    public Hues At(Vector<float> tones)
    {
        Vector<float> blue = new(hues[0].X), red = new(hues[0].Y), beyond = tones - new Vector<float>(Darkest);
        for (int knot = 1; knot < hues.Length; knot++, beyond -= new Vector<float>(Step))
        {
            Vector<float> share = Kernel.Saturate(beyond * (1 / Step));
            Vector2 rise = hues[knot] - hues[knot - 1];
            (blue, red) = (blue + (share * rise.X), red + (share * rise.Y));
        }

        return new(blue, red);
    }
}
