using System.Numerics;
using static Likewise.Generator.Artistic.Motif;

namespace Likewise.Generator.Artistic;

/// <summary>Transparent washes on rough paper. Pigment gathers at the rim of each wash, and settles in the paper's hollows.</summary>
internal sealed class Watercolor : Medium
{
    private static readonly Vector3 Paper = new(0.99f, 0.98f, 0.95f);

    public override string Name => "watercolor";

    protected override void Paint()
    {
        float[] tooth = Tooth(5), ragged = EachPixel(at => Noise.Fractal(at.X / 26, at.Y / 26, 8));
        float[] wetness = EachPixel(at => Noise.Fractal(at.X / 60, at.Y / 45, 9));
        int[] parts = EachPixel(at => At(at).Part);
        Vector3[] pigment = EachPixel(at => 0.4f * Density(At(at).Color));
        void Wash(Stroke stroke, Vector3 density, int? part) => Trace(stroke, touch =>
        {
            int i = touch.Index;
            float outline = float.Hypot(touch.Along, touch.Across) + (0.3f * ragged[i]) + (0.08f * tooth[i]);
            float soft = 0.6f * Noise.SmoothStep(0.1f, 0.5f, wetness[i] * (stroke.Seed % 2 == 0 ? 1 : -1));
            if ((part ?? parts[i]) == parts[i])
            {
                float rim = 0.75f + (0.9f * Noise.SmoothStep(0.86f, 1, outline));
                pigment[i] += density * rim * Noise.SmoothStep(1, 0.95f - soft, outline);
            }
        });

        foreach (var (count, length, breadth, strength) in new[] { (330, 300f, 120f, 0.6f), (520, 150f, 50f, 0.8f), (500, 60f, 20f, 0.9f) })
        {
            for (int i = 0; i < count; i++)
            {
                Vector2 at = Vector2.Clamp(Anywhere(), Vector2.Zero, new(Width - 1, Height - 1));
                Spot spot = At(at);
                Vector3 wanted = Density(Mixed(spot.Color, 0.05f, 0.035f)), lacking = wanted - pigment[((int)at.Y * Width) + (int)at.X];
                Wash(Freehand(at, spot.Along, length, breadth, 0.4f), strength * Vector3.Max(lacking, 0.1f * wanted), spot.Part);
            }
        }

        foreach (var (at, along) in Outlines(Random, 30_000))
        {
            Wash(Freehand(at, along, 60, 5, 0.1f), Between(0.2f, 0.9f) * (Density(At(at).Color) + new Vector3(0.4f)), null);
        }

        // Water that is dropped on a damp wash pushes the pigment out to a frilly rim.
        for (int i = 0; i < 260; i++)
        {
            Vector2 at = Anywhere();
            Trace(Freehand(at, At(at).Along, 170, 80, 0.5f), touch =>
            {
                float outline = float.Hypot(touch.Along, touch.Across) + (0.35f * ragged[touch.Index]) + (0.1f * tooth[touch.Index]);
                pigment[touch.Index] *= 1 + (Noise.SmoothStep(1, 0.96f, outline) * ((0.26f * Noise.SmoothStep(0.6f, 1, outline)) - 0.18f));
            });
        }

        for (int i = 0; i < Sheet.Length; i++)
        {
            float settled = 1.22f - (0.44f * tooth[i]) + (0.2f * wetness[i]);
            Sheet[i] = Paper * (0.975f + (0.05f * tooth[i])) * Vector3.Exp(-pigment[i] * settled);
        }
    }

    /// <summary>Beer and Lambert's law, for a colour that is thinned a little.</summary>
    private static Vector3 Density(Vector3 color) => -0.74f * Vector3.Log(Vector3.Max(color, new(0.05f)));
}
