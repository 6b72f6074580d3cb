using System.Numerics;

namespace Likewise.Quality.Drawings;

/// <summary>An imaginary person's photo. Lengths are in eye distances, from the point between the eyes.</summary>
internal sealed record Sitter(Vector3 Skin, Vector3 Hair, Vector3 Iris)
{
    private const int Width = 448;
    private const int Height = 560;
    private const float EyeDistance = 110;
    private const float Crisp = 1.5f / EyeDistance;
    private const float MouthLevel = 1.1f;

    /// <summary>From -1, a frown, to 1.</summary>
    public float Smile { get; init; }

    public float MouthOpening { get; init; }

    public float EyeOpening { get; init; } = 0.085f;

    public float BrowLift { get; init; } = 0.27f;

    public float FaceWidth { get; init; } = 1.03f;

    /// <summary>From -1, lit from the left, to 1.</summary>
    public float LightSide { get; init; }

    public bool HasBeard { get; init; }

    public bool HasMustache { get; init; }

    public bool HasGlasses { get; init; }

    public bool HasLongHair { get; init; }

    private Vector3 Shade => Skin * new Vector3(0.6f, 0.5f, 0.48f);

    public Picture Draw() => Picture.Draw(Width, Height, pixel =>
    {
        Vector2 point = (pixel - new Vector2(Width / 2, 230)) / EyeDistance;
        Vector2 half = point with { X = Math.Abs(point.X) };
        Vector3 hair = Hair * (1 + (0.3f * Noise.Smooth(pixel, 1.6f, 22, 3)));
        float taper = 1 + (0.16f * MathF.Pow(Math.Max(point.Y - 0.4f, 0), 2));
        float head = Shapes.Ellipse(point with { X = point.X * taper }, 0, 0.2f, FaceWidth, 1.55f);

        Vector3 face = DrawEye(DrawMouth(DrawSkin(point, head, hair), half), half, hair);
        Vector3 color = DrawBody(half, hair)
            .Fill(head, face, Crisp)
            .Fill(Math.Max(head - 0.06f, point.Y + 0.88f - (0.55f * MathF.Pow(Math.Abs(point.X - 0.1f), 3))), hair, 3 * Crisp);
        if (HasGlasses)
        {
            float rim = Math.Abs(Shapes.Ellipse(half, 0.5f, 0.03f, 0.37f, 0.28f));
            float bars = Math.Min(Shapes.Line(half, 0, -0.05f, 0.14f, -0.03f), Shapes.Line(half, 0.87f, -0.02f, FaceWidth, -0.06f));
            color = color.Fill(Math.Min(rim, bars) - 0.024f, new(30, 26, 30), Crisp);
        }

        return color + new Vector3(1.5f * Noise.At((int)pixel.X, (int)pixel.Y, 4));
    });

    private Vector3 DrawBody(Vector2 half, Vector3 hair)
    {
        float mane = HasLongHair ? Shapes.Ellipse(half, 0, 0.45f, 1.42f, 2.1f) : Shapes.Ellipse(half, 0, -0.45f, FaceWidth + 0.12f, 1.12f);
        return new Vector3(176, 188, 194)
            .Fill(mane, hair, 3 * Crisp)
            .Fill(Shapes.Ellipse(half, 0, 3.3f, 2.1f, 1.2f), new(66, 84, 126), Crisp)
            .Fill(Shapes.Line(half, 0, 1, 0, 1.95f) - 0.56f, Vector3.Lerp(Shade, Skin, Math.Clamp(half.Y - 1.6f, 0, 0.7f)), Crisp)
            .Fill(Shapes.Ellipse(half, FaceWidth, 0.28f, 0.13f, 0.3f), Vector3.Lerp(Shade, Skin, 0.5f), Crisp);
    }

    private Vector3 DrawSkin(Vector2 point, float head, Vector3 hair)
    {
        Vector2 half = point with { X = Math.Abs(point.X) };
        Vector3 color = Skin
            .Fill(-head - 0.08f, Shade, softness: 0.45f, opacity: 0.6f)
            .Fill(Shapes.Ellipse(half, 0.45f, -0.05f, 0.34f, 0.18f), Shade, softness: 0.25f, opacity: 0.5f)
            .Fill(Shapes.Line(half, 0.13f, 0.1f, 0.19f, 0.58f) - 0.02f, Shade, softness: 0.16f, opacity: 0.45f)
            .Fill(Shapes.Ellipse(half, 0, 0.7f, 0.23f, 0.08f), Shade, softness: 0.09f, opacity: 0.75f)
            .Fill(Shapes.Ellipse(half, 0, 0.55f, 0.09f, 0.1f), 1.1f * Skin, softness: 0.14f)
            .Fill(Shapes.Ellipse(half, 0.11f, 0.69f, 0.055f, 0.03f), 0.45f * Shade, softness: 0.03f)
            .Fill(Shapes.Line(half, 0.27f, 0.66f, 0.46f, 0.9f, 0.53f, 1.08f), Shade, softness: 0.12f, opacity: Math.Max(Smile, 0.2f))
            .Fill(Shapes.Ellipse(half, 0, 1.38f + MouthOpening, 0.2f, 0.04f), Shade, softness: 0.14f, opacity: 0.5f);
        if (HasBeard)
        {
            color = color.Fill(1.22f - (0.75f * half.X * half.X) - half.Y, hair, softness: 0.14f, opacity: 0.92f);
        }

        if (HasBeard || HasMustache)
        {
            color = color.Fill(Shapes.Line(half, 0.04f, 0.88f, 0.28f, 0.91f, 0.46f, 1.04f) - 0.075f, hair, softness: 0.05f);
        }

        return color * (0.95f + (0.22f * LightSide * point.X));
    }

    private Vector3 DrawMouth(Vector3 color, Vector2 half)
    {
        float across = half.X / (0.38f + (0.07f * Smile)), fullness = 1 - (across * across);
        float below = half.Y - MouthLevel + (0.11f * Smile * across * across), gap = MouthOpening * fullness;
        if (fullness < 0)
        {
            return color;
        }

        return color
            .Fill(Math.Max(-below - (0.085f * fullness), below - gap - (0.125f * fullness)), Skin * new Vector3(0.82f, 0.55f, 0.6f), 0.03f)
            .Fill(Math.Max(-below, below - gap) - 0.01f, new(58, 24, 26), Crisp)
            .Fill(Math.Max(0.012f - below, below - (0.7f * gap)), new(232, 228, 218), Crisp);
    }

    private Vector3 DrawEye(Vector3 color, Vector2 half, Vector3 hair)
    {
        float across = (half.X - 0.5f) / 0.22f, lid = EyeOpening * (1 - (across * across));
        float opening = Math.Max(-half.Y - lid, half.Y - (0.75f * lid));
        Vector3 eyeball = new Vector3(226, 220, 214)
            .Fill(Shapes.Ellipse(half, 0.5f, -0.01f, 0.092f, 0.092f), Iris, Crisp)
            .Fill(Shapes.Ellipse(half, 0.5f, -0.01f, 0.04f, 0.04f), new(14, 12, 14), Crisp);
        float brow = Shapes.Line(half with { Y = half.Y + BrowLift }, 0.22f, 0.03f, 0.45f, -0.03f, 0.68f, -0.03f, 0.84f, 0.05f);
        return color
            .Fill(Math.Max(-half.Y - lid - 0.028f, half.Y - (0.75f * lid) - 0.008f), new(40, 26, 24), Crisp)
            .Fill(opening, eyeball, Crisp)
            .Fill(brow - 0.035f, 0.7f * hair, softness: 0.04f);
    }
}
