using System.Numerics;
using Likewise.Engine.Pixels;
using SkiaSharp;
using static Likewise.Generator.Portrait.Airbrush;

namespace Likewise.Generator.Portrait;

/// <summary>Repaints a smooth picture stroke by stroke, from broad strokes to fine ones (Hertzmann 1998).</summary>
internal sealed class Easel
{
    private readonly SKBitmap _model;
    private readonly FloatPlane _tone;
    private readonly Random _random = new(11);

    public Easel(SKBitmap model)
    {
        _model = model;
        _tone = Soft(0.1f);
    }

    /// <summary>Thick paint in broken colour, cool in the shadows and warm in the lights.</summary>
    public void PaintInOil(SKCanvas canvas)
    {
        SKColor[] shadows = [new(30, 60, 140), new(20, 120, 130), new(110, 40, 120), new(150, 30, 40)];
        SKColor[] middles = [new(230, 70, 50), new(250, 140, 30), new(200, 110, 60), new(220, 80, 120)];
        SKColor[] lights = [new(255, 214, 80), new(255, 250, 225), new(255, 150, 130), new(255, 190, 110)];
        var brush = new Airbrush(canvas);
        canvas.Clear(new(70, 40, 50));
        (float, int, float)[] layers = [(26, 5000, 0), (14, 7000, 0), (8, 20000, 0.008f), (4.2f, 70000, 0.028f), (2.4f, 260000, 0.04f)];
        foreach (var (width, count, detail) in layers)
        {
            FloatPlane soft = Soft(width / 2), softer = Soft(width * 1.3f), form = Soft(Math.Max(1.5f, width * 0.7f));
            for (int i = 0; i < count; i++)
            {
                Vector2 start = Anywhere();
                if (Math.Abs(At(soft, start) - At(softer, start)) < detail)
                {
                    continue;
                }

                float tone = At(_tone, start), pick = _random.NextSingle() * 0.2f;
                SKColor[] accents = tone + pick < 0.6f ? shadows : tone + pick < 0.82f ? middles : lights;
                SKColor color = Mix(
                    _model.GetPixel((int)start.X, (int)start.Y), accents[_random.Next(4)],
                        _random.NextSingle() * Math.Min(0.5f, width / 14));
                Vector2[] path = Follow(form, start, width * (0.3f + (0.35f * _random.NextSingle())), tolerance: 0.09f);
                if (path.Length > 2)
                {
                    Stroke(brush, Curve(path), width, color);
                }
            }
        }
    }

    /// <summary>Red and black chalk, hatched on toned paper and heightened with white. The model's wall must be white.</summary>
    public void DrawInChalk(SKCanvas canvas)
    {
        var brush = new Airbrush(canvas);
        canvas.Clear(new(232, 216, 188));
        FloatPlane form = Soft(2), broad = Soft(7);
        for (int i = 0; i < 230_000; i++)
        {
            Vector2 start = Anywhere();
            float tone = At(_tone, start), edge = At(broad, start) - tone, chance = _random.NextSingle();
            float fade = Noise.SmoothStep(1010, 840, start.Y + (60 * Noise.Gradient(start.X / 50, 0, 1)));
            bool isWall = tone > 0.98f;
            if (!isWall && chance < (edge - 0.035f) * 7 * fade)
            {
                Hatch(brush, Follow(form, start, 4, 0.12f), 1.6f, new(58, 30, 24), 0.5f);
            }
            else if (chance < (isWall ? 0.005f : MathF.Pow(Math.Max(0, 0.86f - tone), 1.3f) * 0.62f) * fade)
            {
                Vector2 slant = i % 4 == 0 && tone < 0.62f ? new(0.85f, 0.5f) : new(0.6f + (0.15f * _random.NextSingle()), -0.8f);
                Vector2[] path = Follow(tone < 0.35f ? form : null, start, 4 + (5 * _random.NextSingle()), 0.14f, slant);
                Hatch(brush, path, 1.7f, tone < 0.36f ? new(56, 32, 28) : new(158, 62, 36), 0.42f);
            }
            else if (!isWall && chance < (tone - 0.8f) * 2.5f)
            {
                Hatch(brush, Follow(null, start, 5, 0.05f, new(0.6f, -0.8f)), 1.8f, new(255, 252, 242), 0.6f);
            }
        }
    }

    /// <summary>Pen and black ink on white: firm contours, and hatching that crosses ever more often in the shadows.</summary>
    public void DrawInInk(SKCanvas canvas)
    {
        SKColor ink = new(22, 24, 38);
        var brush = new Airbrush(canvas);
        canvas.Clear(new(247, 245, 238));
        FloatPlane form = Soft(2.5f), broad = Soft(6);
        (float Tone, Vector2 Slant)[] layers = [(0.72f, new(0.7f, -0.7f)), (0.56f, new(0.75f, 0.66f)), (0.42f, new(0.1f, 1))];
        foreach (var (darkest, slant) in layers)
        {
            // The hand hatches in bundles of parallel lines.
            for (int bundle = 0; bundle < 1800; bundle++)
            {
                Vector2 start = Anywhere(), along = Vector2.Normalize(slant + new Vector2(0.2f * (_random.NextSingle() - 0.5f)));
                for (int line = 0; line < 6; line++, start += new Vector2(-along.Y, along.X) * 5.5f)
                {
                    if (At(form, start) < darkest && At(form, start) > 0.3f)
                    {
                        Hatch(brush, Follow(null, start, 5 + (3 * _random.NextSingle()), 0.13f, along), 1.15f, ink, 0.95f);
                    }
                }
            }
        }

        for (int i = 0; i < 260_000; i++)
        {
            Vector2 start = Anywhere();
            float tone = At(_tone, start), edge = At(broad, start) - tone, chance = _random.NextSingle();
            if (tone < 0.33f && chance < 0.1f)
            {
                Hatch(brush, Follow(form, start, 11, 0.16f), 1.9f, ink, 1);
            }
            else if (chance < (edge - 0.045f) * 9)
            {
                Hatch(brush, Follow(form, start, 4, 0.12f), 1.6f, ink, 1);
            }
        }
    }

    /// <summary>A few fine lines of a brush's tip, where the model has its darkest edges.</summary>
    public void DrawAccents(SKCanvas canvas)
    {
        var brush = new Airbrush(canvas);
        FloatPlane form = Soft(2), broad = Soft(6);
        for (int i = 0; i < 160_000; i++)
        {
            Vector2 start = Anywhere();
            float tone = At(_tone, start), chance = _random.NextSingle();
            if (chance < (At(broad, start) - tone - 0.06f) * 5)
            {
                Hatch(brush, Follow(form, start, 4, 0.12f), 1.7f, new(64, 34, 44), 0.5f);
            }
            else if (tone < 0.36f && chance < 0.012f)
            {
                Hatch(brush, Follow(form, start, 14, 0.14f), 3.4f, new(58, 30, 40), 0.4f);
            }
        }
    }

    private static float At(FloatPlane plane, Vector2 point) =>
        plane[Math.Clamp((int)point.X, 0, plane.Width - 1), Math.Clamp((int)point.Y, 0, plane.Height - 1)];

    private void Hatch(Airbrush brush, Vector2[] path, float width, SKColor color, float opacity)
    {
        if (path.Length > 1)
        {
            brush.Line(Curve(path), width * (0.5f + _random.NextSingle()), color, opacity * (0.4f + _random.NextSingle()));
        }
    }

    private void Stroke(Airbrush brush, Vector2[] curve, float width, SKColor color)
    {
        brush.Line([.. curve.Select(point => point + new Vector2(0.05f * width))], width, Mix(color, new(50, 20, 50), 0.3f), 0.45f);
        brush.Line(curve, width, color, 0.95f);
        Vector2 along = Vector2.Normalize(curve[^1] - curve[0]), across = new(-along.Y, along.X);
        for (int bristle = 0; bristle < (int)(width / 2.5f); bristle++)
        {
            Vector2 shift = across * width * 0.75f * (_random.NextSingle() - 0.5f);
            SKColor streak = Mix(color, bristle % 2 == 0 ? new(255, 245, 220) : new(40, 20, 50), 0.22f * _random.NextSingle());
            brush.Line([.. curve.Select(point => point + shift)], 1.5f, streak, 0.8f);
        }
    }

    private FloatPlane Soft(float sigma)
    {
        using var blurred = new SKBitmap(_model.Info);
        using var canvas = new SKCanvas(blurred);
        using SKImage image = SKImage.FromBitmap(_model);
        using SKImageFilter blur = SKImageFilter.CreateBlur(sigma, sigma);
        using var paint = new SKPaint { ImageFilter = blur };
        canvas.DrawImage(image, 0, 0, SKSamplingOptions.Default, paint);
        var tone = new FloatPlane(Sitter.Width, Sitter.Height);
        Array.ConvertAll(blurred.Pixels, pixel => ((0.3f * pixel.Red) + (0.59f * pixel.Green) + (0.11f * pixel.Blue)) / 255)
            .CopyTo(tone.Values, 0);
        return tone;
    }

    private Vector2 Anywhere() => new(_random.NextSingle() * Sitter.Width, _random.NextSingle() * Sitter.Height);

    /// <summary>A path through a point, along the contours of the form, that ends where the tone changes.</summary>
    private Vector2[] Follow(FloatPlane? form, Vector2 start, float step, float tolerance, Vector2? slant = null)
    {
        Vector2 Heading(Vector2 point)
        {
            // Where the form is flat, strokes circle the head.
            Vector2 away = Vector2.Normalize(point - Sitter.Origin + new Vector2(0.01f));
            Vector2 usual = slant ?? new Vector2(-away.Y, away.X)
                + (0.7f * new Vector2(Noise.Gradient(point.X / 90, point.Y / 90, 1), Noise.Gradient(point.X / 90, point.Y / 90, 2)));
            Vector2 contour = form is null
                ? default
                : new(At(form, point - Vector2.UnitY) - At(form, point + Vector2.UnitY),
                    At(form, point + Vector2.UnitX) - At(form, point - Vector2.UnitX));
            return Vector2.Normalize((contour * (Vector2.Dot(contour, usual) < 0 ? -150 : 150)) + usual);
        }

        List<Vector2> path = [start];
        foreach (int way in new[] { -1, 1 })
        {
            Vector2 heading = Heading(start) * way;
            for (int i = 0; i < 3 && Math.Abs(At(_tone, path[^1] + (heading * step)) - At(_tone, start)) < tolerance; i++)
            {
                path.Add(path[^1] + (heading * step));
                Vector2 next = Heading(path[^1]);
                heading = Vector2.Normalize(heading + (next * (Vector2.Dot(next, heading) < 0 ? -0.7f : 0.7f)));
            }

            path.Reverse();
        }

        return [.. path];
    }
}
