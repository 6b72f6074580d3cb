using System.Numerics;
using Likewise.Engine;
using Likewise.Engine.Pixels;
using Likewise.Media;

namespace Likewise.Generator.Guided;

/// <summary>Texture by numbers: a map of an island, its five flat labels, and the labels of an archipelago.</summary>
internal sealed class IslandDrawing : Drawing
{
    private const int Width = 512, Height = 384;
    private const float Beach = 0, Meadow = 0.09f, Forest = 0.27f, Rock = 0.55f;

    public override string Method => "guided";

    public override void Draw()
    {
        Func<float, float, float> island = (x, y) => Land(x, y, 3, (200, 190, 185, 1.2f), (370, 130, 110, 0.85f), (420, 300, 70, 0.6f));
        Func<float, float, float> archipelago = (x, y) =>
            Land(x, y, 8, (115, 115, 115, 1.05f), (360, 250, 150, 1.2f), (130, 300, 75, 0.7f), (400, 60, 62, 0.55f));
        Save("style.png", (x, y) => Paint(island, x, y));
        Save("source.png", (x, y) => Label(island(x, y)));
        Save("target.png", (x, y) => Label(archipelago(x, y)));
    }

    private static float Land(float x, float y, ulong seed, params (float X, float Y, float Radius, float Top)[] hills) =>
        hills.Max(hill => (hill.Top * (1 - (new Vector2(x - hill.X, y - hill.Y).Length() / hill.Radius))) - 0.22f)
        + (0.3f * Noise.Fractal(x / 75, y / 75, seed, octaves: 3));

    private static Vector3 Label(float height) => height switch
    {
        < Beach => new(30, 90, 200),
        < Meadow => new(250, 225, 130),
        < Forest => new(130, 210, 80),
        < Rock => new(20, 110, 60),
        _ => new(170, 160, 170),
    };

    private static Vector3 Paint(Func<float, float, float> land, float x, float y)
    {
        float height = land(x, y), grain = Noise.Fractal(x / 2, y / 2, 21, octaves: 2);
        Vector3 ground = height switch
        {
            < Beach => Sea(-height, x, y),
            < Meadow => Vector3.Lerp(new(206, 184, 134), new(246, 230, 180), Noise.SmoothStep(0, 0.035f, height)) * (1 + (0.05f * grain)),
            < Rock => Vector3.Lerp(new(168, 190, 88), new(74, 126, 58),
                Noise.SmoothStep(Meadow, Forest + 0.05f, height + (0.1f * Noise.Fractal(x / 9, y / 9, 5))))
                * (1 + (0.12f * grain)),
            _ => Crags(height, x, y),
        };
        return WithTrees(ground, land, x, y);
    }

    private static Vector3 Sea(float depth, float x, float y)
    {
        Vector3 water = Vector3.Lerp(new(104, 214, 204), new(16, 78, 138), MathF.Sqrt(Noise.SmoothStep(0, 0.45f, depth)));
        float ripple = Noise.Fractal(x / 12, y / 4, 9, octaves: 3);
        float surf = MathF.Cos((depth + (0.012f * ripple)) * 130) * (1 - Noise.SmoothStep(0, 0.13f, depth));
        return Vector3.Lerp(water * (1 + (0.1f * ripple)), new(245, 252, 250),
            MathF.Max(0.85f * Noise.SmoothStep(0.35f, 0.95f, surf), 0.4f * Noise.SmoothStep(0.42f, 0.6f, ripple)));
    }

    private static Vector3 Crags(float height, float x, float y)
    {
        static float Ridge(float x, float y) => -MathF.Abs(Noise.Fractal(x / 26, y / 26, 13, octaves: 4, gain: 0.45f));
        float light = Math.Clamp(0.9f + (4.5f * (Ridge(x + 0.7f, y + 0.7f) - Ridge(x - 0.7f, y - 0.7f))), 0.55f, 1.15f);
        return Vector3.Lerp(new(146, 130, 116), new(238, 242, 250), Noise.SmoothStep(0.66f, 0.74f, height + (0.25f * Ridge(x, y)))) * light;
    }

    /// <summary>Round crowns on a jittered grid, lit from the top left: dense in the forest, and a few on the meadow.</summary>
    private static Vector3 WithTrees(Vector3 color, Func<float, float, float> land, float x, float y)
    {
        const int Spacing = 8;
        for (int i = 0; i < 9; i++)
        {
            int column = (int)(x / Spacing) + (i % 3) - 1, row = (int)(y / Spacing) + (i / 3) - 1;
            ulong bits = PositionHash.Of(17, column, row);
            float Random(int part) => (byte)(bits >> (8 * part)) / 255f;
            var center = new Vector2(column + Random(0), row + Random(1)) * Spacing;
            Vector2 offset = (new Vector2(x, y) - center) / (3.6f + (2.2f * Random(2)));
            if (offset.Length() > 1.6f || land(center.X, center.Y) is var height
                && (height > Rock || height < (Random(3) < 0.07f ? Meadow + 0.04f : Forest)))
            {
                continue;
            }

            color *= 1 - (0.4f * Noise.SmoothStep(1.1f, 0.7f, (offset - new Vector2(0.35f)).Length()));
            Vector3 crown = Vector3.Lerp(new(38, 104, 56), new(104, 152, 58), Random(4)) * (1.05f - (0.3f * (offset.X + offset.Y)));
            color = Vector3.Lerp(color, crown, Noise.SmoothStep(1.05f, 0.85f, offset.Length()));
        }

        return color;
    }

    private void Save(string name, Func<float, float, Vector3> color)
    {
        var image = new Image(Width, Height, 3);
        for (int i = 0; i < Width * Height; i++)
        {
            Vector3 pixel = Vector3.Clamp(color(i % Width, i / Width), Vector3.Zero, new(255));
            (image.Pixels[3 * i], image.Pixels[(3 * i) + 1], image.Pixels[(3 * i) + 2]) = ((byte)pixel.X, (byte)pixel.Y, (byte)pixel.Z);
        }

        ImageEncoder.Write(image, SamplePath(name), "png");
    }
}
