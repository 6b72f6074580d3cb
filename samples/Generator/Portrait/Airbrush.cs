using System.Numerics;
using SkiaSharp;

namespace Likewise.Generator.Portrait;

/// <summary>Soft shapes and tapered lines through given points.</summary>
internal sealed class Airbrush(SKCanvas canvas)
{
    public static SKColor Mix(SKColor from, SKColor to, float share)
    {
        byte Channel(byte a, byte b) => (byte)Math.Clamp(float.Lerp(a, b, share), 0, 255);
        return new(Channel(from.Red, to.Red), Channel(from.Green, to.Green), Channel(from.Blue, to.Blue));
    }

    /// <summary>A Catmull-Rom curve through the points, as many short steps.</summary>
    public static Vector2[] Curve(params Vector2[] points)
    {
        const int Steps = 8;
        Vector2 At(int i) => points[Math.Clamp(i, 0, points.Length - 1)];
        return
        [
            .. Enumerable.Range(0, ((points.Length - 1) * Steps) + 1).Select(step =>
            {
                var (i, t) = (step / Steps, (float)(step % Steps) / Steps);
                var (a, b, c, d) = (At(i - 1), At(i), At(i + 1), At(i + 2));
                return b + (t / 2 * (c - a + (t * ((2 * a) - (5 * b) + (4 * c) - d + (t * ((3 * (b - c)) + d - a))))));
            }),
        ];
    }

    public static Vector2[] Curve(params float[] values) => Curve(Sitter.Points(values));

    public void Fill(Vector2[] outline, SKColor color, float opacity = 1, float blur = 0)
    {
        using SKPath path = PathOf(outline);
        using SKMaskFilter? soft = blur > 0 ? SKMaskFilter.CreateBlur(SKBlurStyle.Normal, blur) : null;
        using var paint = new SKPaint { Color = color.WithAlpha((byte)(255 * opacity)), IsAntialias = true, MaskFilter = soft };
        canvas.DrawPath(path, paint);
    }

    public void Spot(float x, float y, float width, float height, SKColor color, float opacity = 1, float blur = 0) =>
        Fill([.. Enumerable.Range(0, 48).Select(i => new Vector2(x + (width * float.CosPi(i / 24f)), y + (height * float.SinPi(i / 24f))))],
            color, opacity, blur);

    /// <summary>A line that swells to the given width and tapers at both ends.</summary>
    public void Line(Vector2[] curve, float width, SKColor color, float opacity = 1, float blur = 0)
    {
        Vector2 Side(int i)
        {
            Vector2 along = Vector2.Normalize(curve[Math.Min(i + 1, curve.Length - 1)] - curve[Math.Max(i - 1, 0)]);
            return new Vector2(-along.Y, along.X) * (width / 2) * MathF.Pow(float.SinPi((i + 0.3f) / (curve.Length - 0.4f)), 0.6f);
        }

        Fill([.. curve.Select((point, i) => point + Side(i)), .. curve.Select((point, i) => point - Side(i)).Reverse()],
            color, opacity, blur);
    }

    public void Inside(Vector2[] outline, Action draw)
    {
        using SKPath path = PathOf(outline);
        canvas.Save();
        canvas.ClipPath(path, antialias: true);
        draw();
        canvas.Restore();
    }

    /// <summary>Draws the left side as given (-1), and the right side in a mirror (1).</summary>
    public void BothSides(Action<int> draw)
    {
        draw(-1);
        canvas.Scale(-1, 1);
        draw(1);
        canvas.Scale(-1, 1);
    }

    private static SKPath PathOf(Vector2[] outline)
    {
        using var builder = new SKPathBuilder();
        builder.AddPoly(Array.ConvertAll(outline, point => new SKPoint(point.X, point.Y)));
        return builder.Detach();
    }
}
