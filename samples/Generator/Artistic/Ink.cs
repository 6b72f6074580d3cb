using System.Numerics;
using Likewise.Engine.Pixels;
using static Likewise.Generator.Artistic.Motif;

namespace Likewise.Generator.Artistic;

/// <summary>A pen and brown ink on cream paper, over a thin wash. Darker parts are hatched more closely, and then across.</summary>
internal sealed class Ink : Medium
{
    private const float Hatch = 9;

    private static readonly Vector3 Paper = new(0.98f, 0.94f, 0.85f), Wash = new(0.5f, 0.35f, 0.21f), Sepia = new(0.14f, 0.085f, 0.05f);

    public override string Name => "ink";

    protected override void Paint()
    {
        EachPixel(at =>
        {
            float dark = Darkness(at) * (1 + (0.3f * Noise.Fractal(at.X / 50, at.Y / 50, 6)));
            Vector3 washed = Vector3.Lerp(Paper, Wash, Math.Min(1, 1.1f * dark * MathF.Sqrt(dark)));
            return At(at).IsTree ? Sepia : Vector3.Lerp(washed, Sepia, 0.8f * Matte.Ramp(dark, 0.65f, 1));
        }).CopyTo(Sheet, 0);

        foreach (var (from, angle) in new[] { (0.04f, -0.5f), (0.45f, 0.4f), (0.68f, -0.9f) })
        {
            for (int y = 0; y < Height + 30; y += 46)
            {
                for (int x = 0; x < Width + 30; x += 54)
                {
                    Shade(new(x + Between(-9, 9), y + Between(-9, 9)), from, angle);
                }
            }
        }

        foreach (var (at, along) in Outlines(Random, 110_000))
        {
            Line(Freehand(at, along, 70, 5, 0.08f));
        }
    }

    private static float Darkness(Vector2 at) => Matte.Ramp(1 - Luma.Of(new Vector4(At(at).Color, 1)), 0.22f, 0.92f);

    /// <summary>A bundle of parallel lines, as far as the motif is darker than <paramref name="from"/>.</summary>
    private void Shade(Vector2 middle, float from, float angle)
    {
        Vector2 along = Turned(At(middle).Along, angle + Between(-0.12f, 0.12f));
        for (int line = -2; line <= 2; line++)
        {
            Vector2 at = middle + (Hatch * line * new Vector2(-along.Y, along.X));
            float weight = Darkness(at) - from;
            if (weight > Between(0, 0.15f))
            {
                Line(Freehand(at, along, 76, 1.2f + (2.8f * weight), 0.05f));
            }
        }
    }

    private void Line(Stroke stroke) => Trace(stroke with { Breadth = stroke.Breadth + 1 }, touch =>
    {
        float half = stroke.Breadth / 2 * (1 - (touch.Along * touch.Along)), away = MathF.Abs(touch.Across) * (stroke.Breadth + 1) / 2;
        Cover(touch.Index, Sepia, 0.9f * Math.Clamp(half + 0.3f - away, 0, 1));
    });
}
