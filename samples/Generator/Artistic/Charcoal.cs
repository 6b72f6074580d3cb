using System.Numerics;
using Likewise.Engine.Pixels;
using static Likewise.Generator.Artistic.Motif;

namespace Likewise.Generator.Artistic;

/// <summary>Smudged tone on white paper, hatched with the stick's tip, with lights lifted by an eraser.</summary>
internal sealed class Charcoal : Medium
{
    private static readonly Vector3 Paper = new(0.97f, 0.96f, 0.93f), Soot = new(0.06f, 0.06f, 0.065f);

    private readonly float[] _tooth = Tooth(3);

    public override string Name => "charcoal";

    protected override void Paint()
    {
        for (int i = 0; i < Sheet.Length; i++)
        {
            float dark = Darkness(Place(i));
            Sheet[i] = Vector3.Lerp(Paper, Soot, dark * (0.05f + (0.6f * dark) + (0.25f * _tooth[i])));
        }

        foreach (var (count, length, breadth, force) in new[] { (2000, 140f, 28f, 0.3f), (10_000, 110f, 5f, 0.95f) })
        {
            for (int i = 0; i < count; i++)
            {
                Vector2 at = Anywhere();
                float dark = Darkness(at);
                if (Random.NextSingle() < dark + 0.06f)
                {
                    Rub(Freehand(at, Turned(At(at).Along, -0.5f), length, breadth, 0.14f), Soot, force * (0.25f + dark) * Between(0.5f, 1));
                }
            }
        }

        for (int i = 0; i < 1500; i++)
        {
            Vector2 at = Anywhere();
            Rub(Freehand(at, Turned(At(at).Along, -0.5f), 80, 5, 0.14f), Paper, 0.4f * (1.15f - Darkness(at)));
        }

        foreach (var (at, along) in Outlines(Random, 90_000))
        {
            Rub(Freehand(at, along, 80, 7, 0.1f), Soot, Between(0.5f, 1));
        }
    }

    private static float Darkness(Vector2 at) => Matte.Ramp(1 - Luma.Of(new Vector4(At(at).Color, 1)), 0.2f, 0.92f);

    private void Rub(Stroke stroke, Vector3 color, float force) => Trace(stroke, touch =>
    {
        float pressure = Noise.SmoothStep(1.2f, 0.4f, MathF.Abs(touch.Across)) * Noise.SmoothStep(1.2f, 0, MathF.Abs(touch.Along));
        Cover(touch.Index, color, Math.Min(1, force * pressure * (0.3f + Noise.SmoothStep(0.2f, 0.7f, _tooth[touch.Index]))));
    });
}
