using System.Numerics;

namespace Likewise.Quality.Drawings;

/// <summary>Two effects that follow from the distance to any glyph: hard enamel, and ragged moss.</summary>
internal static class TextDrawings
{
    private const int Height = 280;
    private const float StrokeRadius = 17;

    private static readonly Lettering Example =
        new(300, [[92, 70, 92, 210], [92, 70, .. Arc(160, 108, 38, -90, 90), 92, 146], [152, 146, 208, 210]]);
    private static readonly Lettering Word = new(620,
    [
        [.. Arc(140, 140, 70, -50, -360), 160, 140],
        [272, 210, 332, 70, 392, 210], [292, 170, 372, 170],
        [452, 70, 548, 70, 452, 210, 548, 210],
    ]);

    public static void Write(string folder)
    {
        Analogy.Write(Path.Combine(folder, "enamel"), Example, Word, Plain, (text, _) => Enamel(text));
        Analogy.Write(Path.Combine(folder, "moss"), Example, Word, Plain, Moss);
    }

    private static IEnumerable<float> Arc(float x, float y, float radius, float fromDegrees, float toDegrees)
    {
        const int Steps = 32;
        for (int i = 0; i <= Steps; i++)
        {
            (float sin, float cos) = float.SinCosPi(float.Lerp(fromDegrees, toDegrees, (float)i / Steps) / 180);
            yield return x + (radius * cos);
            yield return y + (radius * sin);
        }
    }

    private static Picture Plain(Lettering text) =>
        Picture.Draw(text.Width, Height, point => Vector3.Zero.Fill(text.Distance(point), new(255)));

    /// <summary>A bevel lit from the upper left, in a brass rim, with a soft shadow.</summary>
    private static Picture Enamel(Lettering text) => Picture.Draw(text.Width, Height, point =>
    {
        float distance = text.Distance(point), light = text.Distance(point - new Vector2(0.6f, 0.8f)) - distance;
        float bevel = Math.Clamp((distance + 12) / 8, 0, 1);
        return new Vector3(214, 222, 226)
            .Fill(text.Distance(point - new Vector2(7, 9)) - 5, new(70, 80, 100), softness: 16, opacity: 0.6f)
            .Fill(distance - 6, new Vector3(196, 150, 60) * (1 + (0.28f * light)))
            .Fill(distance - 1, new(40, 24, 20))
            .Fill(distance + 1, new Vector3(170, 30, 44) + new Vector3(44 * light * bevel));
    });

    /// <summary>Leaves that fray at the edge, in a damp stain on grained stone.</summary>
    private static Picture Moss(Lettering text, int seed) => Picture.Draw(text.Width, Height, point =>
    {
        float distance = text.Distance(point), fray = 3 * Noise.Smooth(point, 3, 3, seed);
        Vector3 stone = new Vector3(150, 142, 134) * (1 + (0.1f * Noise.Smooth(point, 2, 2, seed + 1)));
        Vector3 moss = Vector3.Lerp(new(44, 84, 30), new(150, 190, 64), Math.Clamp(-distance / StrokeRadius, 0, 1));
        return stone
            .Fill(distance - 14 + (2 * fray), stone * new Vector3(0.5f, 0.5f, 0.4f), softness: 24)
            .Fill(distance - 2 + fray, moss * (1 + (0.3f * Noise.Flakes(point, 4, seed))));
    });

    private sealed record Lettering(int Width, float[][] Strokes)
    {
        public float Distance(Vector2 point) => Strokes.Min(stroke => Shapes.Line(point, stroke)) - StrokeRadius;
    }
}
