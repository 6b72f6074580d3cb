using System.Numerics;
using static Likewise.Generator.Artistic.Motif;

namespace Likewise.Generator.Artistic;

/// <summary>Sticks of soft colour, hatched side by side over a rubbed ground. They catch only the paper's hills.</summary>
internal sealed class Pastel : Medium
{
    private static readonly Vector3 Paper = new(0.62f, 0.54f, 0.48f);

    private readonly float[] _tooth = Tooth(3.4f);

    public override string Name => "pastel";

    protected override void Paint()
    {
        EachPixel(at => Vector3.Lerp(Paper, At(at).Color, 0.6f)).CopyTo(Sheet, 0);
        foreach (var (count, length, breadth, looseness) in new[] { (3600, 120f, 24f, 0.06f), (7000, 90f, 9f, 0.14f) })
        {
            for (int i = 0; i < count; i++)
            {
                Vector2 at = Anywhere();
                Spot spot = At(at);
                Rub(Freehand(at, Turned(spot.Along, -0.45f), length, breadth, 0.16f), Mixed(spot.Color, looseness, 0.55f * looseness));
            }
        }

        foreach (var (at, along) in Outlines(Random, 60_000))
        {
            Rub(Freehand(at, along, 70, 7, 0.1f), At(at).Color * Between(0.15f, 0.7f));
        }
    }

    private void Rub(Stroke stroke, Vector3 color)
    {
        float force = Between(0.5f, 1);
        Trace(stroke, touch =>
        {
            float pressure = force * Noise.SmoothStep(1.2f, 0.5f, MathF.Abs(touch.Across))
                * Noise.SmoothStep(1.2f, 0.3f, MathF.Abs(touch.Along));
            Cover(touch.Index, color, 0.92f * Noise.SmoothStep(0, 0.3f, (pressure * (0.15f + _tooth[touch.Index])) - 0.25f));
        });
    }
}
