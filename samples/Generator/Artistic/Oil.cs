using System.Numerics;
using static Likewise.Generator.Artistic.Motif;

namespace Likewise.Generator.Artistic;

/// <summary>Thick paint from a bristle brush, lit from the upper left.</summary>
internal sealed class Oil : Medium
{
    private readonly float[] _thickness = new float[Width * Height];

    public override string Name => "oil";

    protected override void Paint()
    {
        EachPixel(at => At(at).Color).CopyTo(Sheet, 0);
        foreach (var (count, length, breadth) in new[] { (3000, 120f, 36f), (2800, 80f, 20f), (900, 44f, 10f) })
        {
            for (int i = 0; i < count; i++)
            {
                Vector2 at = Anywhere();
                Spot spot = At(at);
                float size = spot.IsTree ? 0.45f : 1;
                Brush(Freehand(at, spot.Along, size * length, size * breadth, 0.25f), spot.Color);
            }
        }

        foreach (var (at, along) in Outlines(Random, 60_000))
        {
            Brush(Freehand(at, along, 56, 8, 0.1f), At(at).Color * Between(0.25f, 0.9f));
        }

        for (int i = Width + 1; i < Sheet.Length - Width - 1; i++)
        {
            float facing = Math.Clamp(_thickness[i + Width + 1] - _thickness[i - Width - 1], -1, 1);
            Sheet[i] = (Sheet[i] * (1 + (0.13f * facing))) + new Vector3(0.07f * facing * Math.Max(0, facing));
        }
    }

    private void Brush(Stroke stroke, Vector3 color)
    {
        Vector3 paint = Mixed(color, 0.085f, 0.045f), streak = Mixed(paint, 0.11f, 0.04f);
        Trace(stroke, touch =>
        {
            float bristle = Noise.Gradient(touch.Across * stroke.Breadth / 8, touch.Along * 0.6f, stroke.Seed);
            float end = touch.Along * touch.Along, outline = (end * end) + (touch.Across * touch.Across) + (0.5f * bristle * end);
            float share = Noise.SmoothStep(1.05f, 0.8f, outline);
            Cover(touch.Index, Vector3.Lerp(paint, streak, 0.5f + bristle), share);
            float ridge = (0.7f * bristle) + (0.7f * outline) - (0.4f * touch.Along) + 0.6f;
            _thickness[touch.Index] = float.Lerp(_thickness[touch.Index], ridge, share);
        });
    }
}
