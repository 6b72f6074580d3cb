using System.Numerics;
using SkiaSharp;

namespace Likewise.Generator.Portrait;

/// <summary>An imaginary face. Lengths are in eye distances, from the point between the eyes.</summary>
internal sealed record Sitter
{
    public const int Width = 768;
    public const int Height = 1024;
    public const float EyeDistance = 196;

    public static Vector2 Origin => new(384, 440);

    public float Jaw { get; init; }

    public float Smile { get; init; }

    public float NoseWidth { get; init; } = 1;

    public float LipFullness { get; init; } = 1;

    public float BrowArch { get; init; }

    public float BrowThickness { get; init; } = 0.07f;

    public float EyeOpening { get; init; } = 1;

    public bool HasLongHair { get; init; }

    public required SKColor Skin { get; init; }

    public required SKColor Shade { get; init; }

    public required SKColor Lips { get; init; }

    public required SKColor Iris { get; init; }

    public required SKColor Hair { get; init; }

    public required SKColor Clothes { get; init; }

    public required SKColor Wall { get; init; }

    /// <summary>The 68 landmarks, built from the left half.</summary>
    public Vector2[] Landmarks()
    {
        Vector2[] jaw = Points(-1.04f, .05f, -1.02f, .33f, -.98f, .6f, -.91f, .86f, -.79f, 1.11f, -.62f, 1.33f, -.43f, 1.53f, -.23f, 1.68f);
        jaw = [.. jaw.Select((point, i) => point + (Jaw * new Vector2(-0.13f * MathF.Sin((i + 1) * 0.36f), 0.012f * i)))];
        Vector2[] brow = Points(
            -.89f, -.23f, -.74f, -.33f - BrowArch, -.56f, -.35f - BrowArch, -.37f, -.32f - (BrowArch / 2), -.19f, -.27f);
        Vector2[] nose = Points(-.2f * NoseWidth, .7f, -.1f * NoseWidth, .73f);
        Vector2[] eye =
            Points(-.735f, -.01f, -.59f, -.085f * EyeOpening, -.43f, -.085f * EyeOpening, -.285f, .03f, -.43f, .062f, -.59f, .058f);
        Vector2 Lip(float x, float y) => new(x * (1 + (0.2f * Smile)), 1.08f + (y * LipFullness) - (Smile * 0.7f * x * x));
        Vector2[] upper = [Lip(-.37f, -.005f), Lip(-.23f, -.06f), Lip(-.08f, -.105f)], lower = [Lip(-.1f, .155f), Lip(-.24f, .11f)];
        Vector2[] inner = [Lip(-.32f, 0), Lip(-.1f, 0)];
        return
        [
            .. jaw, new(0, 1.73f + (0.08f * Jaw)), .. Mirrored(jaw),
            .. brow, .. Mirrored(brow),
            .. Points(0, -.03f, 0, .17f, 0, .37f, 0, .56f), .. nose, new(0, .76f), .. Mirrored(nose),
            .. eye, .. Mirrored(eye[..4]), .. Mirrored(eye[4..]),
            .. upper, Lip(0, -.08f), .. Mirrored(upper), .. Mirrored(lower), Lip(0, .165f), .. lower,
            .. inner, Lip(0, .015f), .. Mirrored(inner), Lip(.1f, .005f), Lip(0, .02f), Lip(-.1f, .005f),
        ];
    }

    public string LandmarkText() => string.Concat(Landmarks()
        .Select(point => (point * EyeDistance) + Origin - new Vector2(0.5f))
        .Select(point => FormattableString.Invariant($"{point.X:0.#} {point.Y:0.#}\n")));

    public static Vector2[] Points(params float[] values) => [.. values.Chunk(2).Select(pair => new Vector2(pair))];

    public static Vector2[] Mirrored(Vector2[] points) => [.. Enumerable.Reverse(points).Select(point => point with { X = -point.X })];
}
