using System.Numerics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Generator.Appearance;
using Likewise.Media;
using SkiaSharp;

namespace Likewise.Generator.Artistic;

/// <summary>An oil painting of a sunset over water in swirling strokes, a landscape to repaint with it, and the presets.</summary>
internal sealed class ArtisticDrawing : Drawing
{
    private const int Width = 560, Height = 420, Strokes = 9000, Bristles = 5;

    // From the top of the sky down to the near shore.
    private static readonly Vector3[] Bands =
    [
        new(30, 62, 150), new(62, 124, 204), new(140, 190, 226), new(250, 240, 204), new(250, 200, 84), new(222, 104, 48),
        new(44, 112, 138), new(176, 178, 70), new(70, 124, 62), new(24, 56, 58), new(20, 24, 52),
    ];

    public override string Method => "artistic";

    public override void Draw()
    {
        ImageEncoder.Write(Paint(), SamplePath("painting.jpg"), "jpeg", Compute.Default);
        ImageEncoder.Write(AppearanceDrawing.Farm.Draw(summer: true, 1.5f), SamplePath("farm.jpg"), "jpeg", Compute.Default);
        foreach (Medium medium in new Medium[] { new Charcoal(), new Ink(), new Oil(), new Pastel(), new Watercolor() })
        {
            ImageEncoder.Write(medium.Draw(), PresetPath(medium.Name, "style.jpg"), "jpeg", Compute.Default);
        }
    }

    private static Image Paint()
    {
        using var bitmap = new SKBitmap(Width, Height, SKColorType.Rgba8888, SKAlphaType.Premul);
        using var canvas = new SKCanvas(bitmap);
        using var paint = new SKPaint { IsAntialias = true, StrokeCap = SKStrokeCap.Round, StrokeWidth = 1.7f };
        canvas.Clear(new(60, 70, 110));
        var random = new Random(5);
        for (int stroke = 0; stroke < Strokes; stroke++)
        {
            var start = new Vector2(((Width + 40) * random.NextSingle()) - 20, ((Height + 40) * random.NextSingle()) - 20);
            float band = (start.Y / Height * (Bands.Length - 1)) + (2.2f * Swirl(start)) + (1.3f * (random.NextSingle() - 0.5f));
            band = Math.Clamp(band, 0, Bands.Length - 1.001f);
            Vector3 color = Vector3.Lerp(Bands[(int)band], Bands[(int)band + 1], band % 1) * (0.86f + (0.28f * random.NextSingle()));
            for (int bristle = 0, steps = random.Next(5, 11); bristle < Bristles; bristle++)
            {
                // Thick paint is lit along one edge and shadowed along the other.
                paint.Color = Countryside.ToColor((color * (1.1f - (0.06f * bristle))) + new Vector3(16 * (random.NextSingle() - 0.4f)));
                Vector2 along = Flow(start), at = start + (1.1f * (bristle - (Bristles / 2)) * new Vector2(-along.Y, along.X));
                for (int step = random.Next(2); step < steps; step++)
                {
                    Vector2 next = at + (3 * Flow(at));
                    canvas.DrawLine(at.X, at.Y, next.X, next.Y, paint);
                    at = next;
                }
            }
        }

        return new(Width, Height, Image.Rgba, bitmap.Bytes);
    }

    private static float Swirl(Vector2 at) => Noise.Gradient(at.X / 105, at.Y / 85, 11);

    // Along the contours of the bands.
    private static Vector2 Flow(Vector2 at) =>
        Vector2.Normalize(new(0.006f + Swirl(at + Vector2.UnitY) - Swirl(at), Swirl(at) - Swirl(at + Vector2.UnitX)));
}
