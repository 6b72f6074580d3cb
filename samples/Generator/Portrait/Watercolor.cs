using System.Numerics;
using SkiaSharp;

namespace Likewise.Generator.Portrait;

/// <summary>
/// Repaints a smooth picture in transparent washes, one over the other. Each dries with a wandering, darkened edge, and its pigment
/// settles into the paper's tooth (Curtis et al. 1997; Bousseau et al. 2006).
/// </summary>
internal static class Watercolor
{
    private const int Washes = 11;

    // The density of pigment that each wash adds.
    private const float WashDensity = 0.17f;

    private static readonly Vector3 Paper = new(0.99f, 0.98f, 0.95f);

    // What the brush picks up by the way, as densities in red, green and blue: rose, ochre and cerulean.
    private static readonly Vector3[] Strays = [new(-0.5f, 0.4f, 0.1f), new(-0.4f, -0.1f, 0.8f), new(0.8f, 0, -0.6f)];

    public static void Paint(SKBitmap model, SKCanvas canvas)
    {
        SKColor[] from = model.Pixels, to = new SKColor[from.Length];
        for (int i = 0; i < to.Length; i++)
        {
            var (y, x) = Math.DivRem(i, model.Width);
            float tooth = Noise.Gradient(x / 1.9f, y / 1.9f, 40);
            Vector2 wobble = 2.5f * new Vector2(Noise.Gradient(x / 7f, y / 7f, 41) + (0.4f * tooth), Noise.Gradient(x / 7f, y / 7f, 42));
            Vector2 place = Vector2.Clamp(new Vector2(x, y) + wobble, default, new(model.Width - 1, model.Height - 1));
            SKColor color = from[((int)place.Y * model.Width) + (int)place.X];
            Vector3 density = (Lay(Density(color), x, y, tooth) * (1 + (0.2f * tooth))) + new Vector3(0.015f * tooth);
            to[i] = new(Level(Paper.X, density.X), Level(Paper.Y, density.Y), Level(Paper.Z, density.Z));
        }

        using var painting = new SKBitmap(model.Info) { Pixels = to };
        using SKImage image = SKImage.FromBitmap(painting);
        canvas.DrawImage(image, 0, 0, SKSamplingOptions.Default, null);
    }

    private static Vector3 Density(SKColor color) =>
        new(-MathF.Log((color.Red + 4) / 260f), -MathF.Log((color.Green + 4) / 260f), -MathF.Log((color.Blue + 4) / 260f));

    private static byte Level(float paper, float density) => (byte)Math.Clamp(255 * paper * MathF.Exp(-density), 0, 255);

    /// <summary>The pigment at a pixel: each wash covers where the model is dark enough, give or take the sweep of its brush.</summary>
    private static Vector3 Lay(Vector3 wanted, int x, int y, float tooth)
    {
        float depth = (wanted.X + wanted.Y + wanted.Z) / 3;
        Vector3 pigment = wanted / depth, sum = default;
        for (uint wash = 0; wash < Washes; wash++)
        {
            // Each wash is swept at its own slant.
            var (sin, cos) = MathF.SinCos(1.1f * wash);
            float along = (x * cos) + (y * sin), across = (y * cos) - (x * sin);
            float sweep = Noise.Gradient(along / 130, across / 45, wash) + (0.3f * Noise.Gradient(along / 30, across / 11, 20 + wash));
            float wet = depth + (0.13f * sweep) + (0.012f * tooth) - (WashDensity * (wash + 0.55f));
            float rim = 1 + (0.55f * Noise.SmoothStep(0.035f, 0, wet)), pooling = 1 + (0.6f * Noise.Gradient(x / 60f, y / 60f, 60 + wash));
            Vector3 stray = Strays[wash % Strays.Length] * Math.Max(0, 0.15f + (1.5f * Noise.Gradient(x / 110f, y / 110f, 80 + wash)));
            sum += (pigment + stray) * (WashDensity * rim * pooling * Noise.SmoothStep(0, 0.008f, wet));
        }

        return sum;
    }
}
