using System.Numerics;
using Likewise.Engine.Pixels;
using SkiaSharp;

namespace Likewise.Generator.Appearance;

/// <summary>A meadow with trees, a barn and a fence, either bare in late winter or in summer leaf. Places are in a 480x360 frame.</summary>
/// <param name="Seed">Picks the clouds, hills and branches, which are the same in both seasons.</param>
/// <param name="Trees">The foot and the trunk's length of each tree, from far to near.</param>
/// <param name="Barn">The barn's lower left corner.</param>
internal sealed record Countryside(int Seed, (float X, float Y, float Trunk)[] Trees, SKPoint Barn)
{
    private const float Width = 480, Height = 360, Horizon = 215;

    public Image Draw(bool summer, float zoom)
    {
        using var bitmap = new SKBitmap((int)(Width * zoom), (int)(Height * zoom), SKColorType.Rgba8888, SKAlphaType.Premul);
        for (int y = 0; y < bitmap.Height; y++)
        {
            for (int x = 0; x < bitmap.Width; x++)
            {
                bitmap.SetPixel(x, y, ToColor(Backdrop(x / zoom, y / zoom, summer)));
            }
        }

        using var canvas = new SKCanvas(bitmap);
        using var paint = new SKPaint { IsAntialias = true, StrokeCap = SKStrokeCap.Round };
        canvas.Scale(zoom);
        DrawGrass(canvas, paint, summer);
        DrawBarn(canvas, paint, summer ? 1 : 0.8f);
        foreach (var (x, y, trunk) in Trees)
        {
            var twigs = new List<SKPoint>();
            DrawBranch(canvas, paint, new(Seed + (int)x), new(x, y), -MathF.PI / 2, trunk, 8, twigs);
            if (summer)
            {
                DrawLeaves(canvas, paint, twigs, trunk);
            }
        }

        DrawFence(canvas, paint, summer ? 1 : 0.85f);
        return new(bitmap.Width, bitmap.Height, Image.Rgba, bitmap.Bytes);
    }

    public static SKColor ToColor(Vector3 color)
    {
        color = Vector3.Clamp(color, Vector3.Zero, new(255));
        return new((byte)color.X, (byte)color.Y, (byte)color.Z);
    }

    private static void DrawBranch(
        SKCanvas canvas, SKPaint paint, Random random, SKPoint from, float angle, float length, int depth, List<SKPoint> twigs)
    {
        var to = new SKPoint(from.X + (length * MathF.Cos(angle)), from.Y + (length * MathF.Sin(angle)));
        (paint.Color, paint.StrokeWidth) = (new(66, 52, 44), length * (0.02f + (0.0028f * depth * depth)));
        canvas.DrawLine(from, to, paint);
        if (depth <= 2)
        {
            twigs.Add(to);
        }

        for (int i = 0, forks = depth == 0 ? 0 : depth > 6 || random.Next(3) == 0 ? 3 : 2; i < forks; i++)
        {
            float turn = (1.15f * ((i / (forks - 1f)) - 0.5f)) + (0.5f * (random.NextSingle() - 0.5f));
            DrawBranch(canvas, paint, random, to, angle + turn, length * (0.62f + (0.18f * random.NextSingle())), depth - 1, twigs);
        }
    }

    private static void DrawFence(SKCanvas canvas, SKPaint paint, float light)
    {
        static float Foot(float x) => 338 - (0.07f * x);
        foreach (var (shift, color) in new[] { (1f, new Vector3(92, 84, 74)), (0f, new Vector3(238, 232, 218)) })
        {
            (paint.Color, paint.StrokeWidth) = (ToColor(light * color), 2.5f);
            canvas.DrawLine(0, Foot(0) - 24 + shift, Width, Foot(Width) - 20 + shift, paint);
            canvas.DrawLine(0, Foot(0) - 12 + shift, Width, Foot(Width) - 10 + shift, paint);
            paint.StrokeWidth = 4;
            for (float x = 14; x < Width; x += 46 - (x / 50))
            {
                canvas.DrawLine(x + shift, Foot(x), x + shift, Foot(x) - 30 + (x / 100), paint);
            }
        }
    }

    private Vector3 Backdrop(float x, float y, bool summer)
    {
        ulong seed = (ulong)Seed;
        Vector3 sky =
            Vector3.Lerp(summer ? new(70, 135, 215) : new(150, 165, 188), summer ? new(205, 228, 240) : new(222, 218, 214), y / Horizon);
        Vector3 color =
            Vector3.Lerp(sky, new(summer ? 250 : 232), 0.8f * Noise.SmoothStep(0.05f, 0.5f, Noise.Fractal(x / 130, y / 38, seed, 5)));
        Vector3[] hills = summer ? [new(128, 160, 180), new(84, 128, 112)] : [new(160, 162, 176), new(128, 122, 118)];
        for (int i = 0; i < hills.Length; i++)
        {
            float ridge = Horizon - 34 + (20 * i) + (26 * Noise.Fractal(x / 170, 0.5f + i, seed + 1));
            color = Vector3.Lerp(
                color, hills[i] * (1 + (0.1f * Noise.Fractal(x / 22, y / 9, seed + 2))), Noise.SmoothStep(ridge - 1, ridge + 1, y));
        }

        return Vector3.Lerp(color, Meadow(x, y, summer), Noise.SmoothStep(Horizon - 1, Horizon + 1, y));
    }

    private Vector3 Meadow(float x, float y, bool summer)
    {
        float shade = 1 + (0.22f * Noise.Fractal(x / 70, y / 12, (ulong)Seed + 3));
        foreach (var tree in Trees)
        {
            float reach = new Vector2((x - tree.X - (tree.Trunk / 2)) / (1.9f * tree.Trunk), (y - tree.Y) / (0.25f * tree.Trunk)).Length();
            shade *= 1 - ((summer ? 0.35f : 0.15f) * Noise.SmoothStep(1.2f, 0.5f, reach));
        }

        float nearness = (y - Horizon) / (Height - Horizon);
        return shade * Vector3.Lerp(
            summer ? new(160, 182, 84) : new(186, 170, 132), summer ? new(92, 138, 48) : new(152, 130, 90), nearness);
    }

    private void DrawGrass(SKCanvas canvas, SKPaint paint, bool summer)
    {
        var random = new Random(Seed);
        for (float y = Horizon + 3; y < Height + 6; y += 0.006f)
        {
            float x = Width * random.NextSingle(), tall = 1 + ((y - Horizon) / 22);
            (paint.Color, paint.StrokeWidth) = (ToColor(Meadow(x, y, summer) * (0.78f + (0.44f * random.NextSingle()))), 0.8f);
            canvas.DrawLine(x, y, x + (tall * (random.NextSingle() - 0.5f)), y - tall, paint);
        }
    }

    private void DrawBarn(SKCanvas canvas, SKPaint paint, float light)
    {
        void Fill(Vector3 color, params float[] corners)
        {
            paint.Color = ToColor(light * color);
            using var path =
                SKPath.ParseSvgPathData($"M{string.Join(' ', corners.Select((value, i) => value + (i % 2 == 0 ? Barn.X : Barn.Y)))}Z");
            canvas.DrawPath(path, paint);
        }

        Fill(new(190, 62, 48), 0, 0, 0, -30, 21, -52, 42, -30, 42, 2);
        Fill(new(128, 40, 36), 42, 2, 42, -30, 92, -28, 92, -2);
        Fill(new(72, 74, 86), 19, -54, 70, -50, 96, -26, 42, -27);
        Fill(new(240, 234, 220), 11, 1, 11, -22, 31, -22, 31, 2);
        Fill(new(52, 34, 30), 13, 1, 13, -20, 29, -20, 29, 2);
        Fill(new(240, 234, 220), 18, -32, 18, -39, 24, -39, 24, -32);
        Fill(new(200, 200, 196), 54, -11, 54, -19, 61, -19, 61, -11);
        Fill(new(200, 200, 196), 72, -12, 72, -19, 79, -19, 79, -12);
    }

    // Dark leaves first and sunlit ones over them, in clumps that catch the light from the upper left.
    private void DrawLeaves(SKCanvas canvas, SKPaint paint, List<SKPoint> twigs, float trunk)
    {
        var random = new Random(Seed);
        for (int layer = 0; layer < 5; layer++)
        {
            foreach (SKPoint twig in twigs)
            {
                float x = twig.X + (0.34f * trunk * (random.NextSingle() - 0.5f));
                float y = twig.Y + (0.34f * trunk * (random.NextSingle() - 0.5f));
                float Clump(float shift) => Noise.Gradient((x + shift) / 15, (y + shift) / 13, (ulong)Seed);
                float light = (0.09f * layer) + (0.9f * (Clump(2) - Clump(-2))) + (0.45f * random.NextSingle());
                paint.Color = ToColor(Vector3.Lerp(new(22, 54, 24), new(156, 196, 66), Math.Clamp(light, 0, 1)));
                canvas.DrawOval(x, y, 1.2f + random.NextSingle(), 0.9f + (0.6f * random.NextSingle()), paint);
            }
        }
    }
}
