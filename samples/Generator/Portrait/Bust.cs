using System.Numerics;
using SkiaSharp;
using static Likewise.Generator.Portrait.Airbrush;

namespace Likewise.Generator.Portrait;

/// <summary>A smooth illustration of a sitter, lit from the upper left. It stands in for a photograph.</summary>
internal sealed class Bust(Sitter sitter, Airbrush brush)
{
    private static readonly SKColor Dark = new(34, 20, 24);

    private readonly Vector2[] _points = sitter.Landmarks();
    private readonly SKColor _shade = sitter.Shade;
    private readonly SKColor _light = Mix(sitter.Skin, new(255, 246, 232), 0.75f);
    private readonly Random _random = new(5);

    public static SKBitmap Draw(Sitter sitter)
    {
        var bitmap = new SKBitmap(Sitter.Width, Sitter.Height, SKColorType.Rgba8888, SKAlphaType.Premul);
        using var canvas = new SKCanvas(bitmap);
        canvas.Clear(sitter.Wall);
        canvas.Translate(Sitter.Origin.X, Sitter.Origin.Y);
        canvas.Scale(Sitter.EyeDistance);
        new Bust(sitter, new(canvas)).Draw();
        return bitmap;
    }

    private void Draw()
    {
        brush.Spot(-0.7f, -0.3f, 1.6f, 1.9f, SKColors.White, 0.3f, 0.55f);
        if (sitter.HasLongHair)
        {
            Vector2[] outer = Curve(0, -1.78f, -0.8f, -1.6f, -1.33f, -0.8f, -1.47f, 0.3f, -1.58f, 1.3f, -1.25f, 2.05f);
            Vector2[] inner = Curve(0, -1.3f, -0.4f, -1, -0.6f, -0.4f, -0.6f, 0.4f, -0.5f, 1.3f, -0.35f, 1.9f);
            brush.BothSides(side => Lock(outer, inner, side < 0 ? 0.8f : 0.45f));
        }

        DrawBody();
        if (!sitter.HasLongHair)
        {
            brush.BothSides(DrawEar);
        }

        Vector2[] head =
            Curve([.. _points[..17], .. Sitter.Points(1.05f, -0.5f, 0.85f, -1.15f, 0, -1.5f, -0.85f, -1.15f, -1.05f, -0.5f), _points[0]]);
        brush.Fill(head, sitter.Skin);
        brush.Inside(head, () =>
        {
            brush.BothSides(ShadeSide);
            DrawNose();
            DrawMouth();
            brush.BothSides(DrawEye);
        });
        DrawHair();
    }

    private void DrawBody()
    {
        float neck = 0.55f + (0.16f * sitter.Jaw);
        Vector2[] left = Curve(-neck, 1, -neck, 1.8f, -neck - 0.2f, 2.2f, -1.3f, 2.5f, -1.3f, 3.1f),
            skin = [.. left, .. Sitter.Mirrored(left)];
        brush.Fill(skin, Mix(sitter.Skin, _shade, 0.15f));
        brush.Inside(skin, () =>
        {
            brush.Spot(0.15f, 1.45f, 0.8f, 0.58f, _shade, 0.85f, 0.09f);
            brush.Spot(neck + 0.1f, 2, 0.25f, 0.8f, _shade, 0.6f, 0.13f);
            brush.Spot(-0.25f, 2.3f, 0.2f, 0.2f, _light, 0.4f, 0.12f);
        });
        Vector2[] collar = Curve(-neck - 0.14f, 2.08f, -neck * 0.8f, 2.52f, 0, 2.74f, neck * 0.8f, 2.52f, neck + 0.14f, 2.08f);
        Vector2[] shoulder = Curve(-2.3f, 3.1f, -1.9f, 2.6f, -1.25f, 2.33f, -neck - 0.14f, 2.08f),
            clothes = [.. shoulder, .. collar, .. Sitter.Mirrored(shoulder)];
        brush.Fill(clothes, sitter.Clothes);
        brush.Inside(clothes, () =>
        {
            brush.Spot(-1.3f, 2.5f, 0.5f, 0.2f, SKColors.White, 0.25f, 0.15f);
            brush.Spot(1.2f, 2.6f, 0.7f, 0.5f, Dark, 0.4f, 0.2f);
            brush.Line(collar, 0.22f, Dark, 0.35f);
        });
    }

    private void DrawEar(int side)
    {
        brush.Fill(Curve(-1, 0.05f, -1.15f, -0.12f, -1.26f, 0.03f, -1.21f, 0.38f, -1.1f, 0.64f, -0.98f, 0.6f),
            Mix(sitter.Skin, _shade, 0.3f + (0.2f * side)));
        brush.Line(Curve(-1.08f, 0.05f, -1.17f, 0, -1.16f, 0.25f, -1.08f, 0.45f), 0.06f, _shade, 0.9f, 0.015f);
    }

    private void ShadeSide(int side)
    {
        float depth = side < 0 ? 0.4f : 0.85f;
        brush.Line(Curve([new(-0.6f, -1.5f), new(-1.05f, -0.7f), .. _points[..10]]), side < 0 ? 0.3f : 0.55f, _shade, depth, 0.12f);
        brush.Line(Curve(-1.05f, 0.45f, -0.8f, 0.78f, -0.6f, 1.15f), 0.2f, _shade, 0.4f * depth, 0.1f);
        brush.Spot(-0.6f, 0.55f, 0.24f, 0.19f, sitter.Lips, 0.26f, 0.13f);
        brush.Spot(-0.58f, 0.33f, 0.2f, 0.09f, _light, 1 - depth, 0.09f);
        brush.Spot(0.15f * side, -0.72f, 0.42f, 0.22f, _light, 0.85f - depth, 0.17f);
        brush.Spot(-0.48f, -0.08f, 0.3f, 0.15f, _shade, 0.3f + (0.3f * depth), 0.065f);
        brush.Line(Curve(-0.3f, -0.27f, -0.17f, -0.1f, -0.13f, 0.2f, -0.17f, 0.56f), 0.12f, _shade, 0.85f * depth, 0.045f);
        brush.Line(Curve(-0.33f, 0.11f, -0.5f, 0.165f, -0.7f, 0.11f), 0.035f, _shade, 0.35f, 0.02f);
        Vector2 corner = _points[48];
        brush.Line(Curve(new(-0.24f, 0.58f), corner + new Vector2(-0.02f, -0.2f), corner + new Vector2(-0.09f, 0.1f)),
            0.045f, _shade, 0.1f + (0.6f * sitter.Smile), 0.022f);
        brush.Spot(0, 1.5f, 0.16f, 0.08f, _light, 0.25f, 0.07f);
    }

    private void DrawNose()
    {
        float wing = 0.245f * sitter.NoseWidth;
        brush.Spot(0.04f, 0.73f, wing * 0.9f, 0.075f, _shade, 0.8f, 0.035f);
        brush.Line(Curve(-0.015f, -0.1f, -0.02f, 0.25f, -0.02f, 0.55f), 0.06f, _light, 0.75f, 0.03f);
        brush.Spot(0, 0.6f, 0.1f, 0.085f, Mix(sitter.Skin, sitter.Lips, 0.15f), 0.9f, 0.025f);
        brush.Spot(-0.025f, 0.565f, 0.04f, 0.035f, _light, 0.9f, 0.022f);
        brush.BothSides(side =>
        {
            brush.Line(Curve(0.07f - wing, 0.52f, -wing, 0.62f, 0.01f - wing, 0.7f, 0.08f - wing, 0.735f), 0.03f,
                _shade, 0.75f + (0.2f * side), 0.012f);
            brush.Line(Curve(0.06f - wing, 0.705f, -0.12f, 0.693f, -0.04f, 0.735f), 0.04f, Mix(_shade, Dark, 0.7f), 0.9f, 0.008f);
        });
        brush.Line(Curve(0, 0.78f, 0, 1), 0.06f, _shade, 0.3f, 0.02f);
    }

    private void DrawMouth()
    {
        Vector2[] p = _points, line = Curve([p[48], .. p[60..65], p[54]]);
        brush.Spot(0.02f, p[57].Y + 0.04f, 0.2f, 0.045f, _shade, 0.75f, 0.04f);
        brush.Fill([.. line, .. Curve([.. p[54..60], p[48]])], sitter.Lips, 1, 0.008f);
        brush.Fill([.. line, .. Curve([.. Enumerable.Reverse(p[48..55])])], Mix(sitter.Lips, Dark, 0.25f), 1, 0.006f);
        brush.Spot(-0.04f, (p[66].Y + p[57].Y) / 2, 0.11f, 0.02f, _light, 0.55f, 0.018f);
        brush.Line(line, 0.028f, Mix(sitter.Lips, Dark, 0.8f), 1, 0.005f);
        brush.BothSides(_ => brush.Spot(p[48].X, p[48].Y, 0.025f, 0.022f, _shade, 0.9f, 0.018f));
    }

    private void DrawEye(int side)
    {
        Vector2[] p = _points, lid = Curve(p[36..40]), lower = Curve([.. p[39..42], p[36]]);
        brush.Line([.. lid.Select(point => (point * new Vector2(1.08f, 1)) + new Vector2(0.035f, -0.06f))],
            0.022f, Mix(_shade, Dark, 0.3f), 0.8f, 0.008f);
        brush.Fill([.. lid, .. lower], new(236, 228, 222));
        brush.Inside([.. lid, .. lower], () =>
        {
            brush.Spot(-0.5f, -0.018f, 0.096f, 0.096f, Mix(sitter.Iris, Dark, 0.7f));
            brush.Spot(-0.5f, -0.012f, 0.078f, 0.078f, sitter.Iris, 1, 0.005f);
            brush.Spot(-0.5f, -0.018f, 0.04f, 0.04f, Dark);
            brush.Line(lid, 0.08f, Dark, 0.5f, 0.02f);
            brush.Spot(-0.5f + (0.032f * side), -0.042f, 0.017f, 0.016f, SKColors.White);
        });
        brush.Line(lower, 0.014f, Mix(_shade, Dark, 0.3f), 0.8f, 0.004f);
        brush.Line(sitter.HasLongHair ? Curve([p[36] - new Vector2(0.06f, 0.03f), .. p[36..40]]) : lid,
            sitter.HasLongHair ? 0.04f : 0.028f, Dark, 1, 0.003f);

        Vector2[] brow = Curve(p[17..22]);
        brush.Line(brow, sitter.BrowThickness, sitter.Hair, 0.75f, 0.012f);
        for (int i = 0; i < 110; i++)
        {
            int at = _random.Next(5, brow.Length);
            Vector2 root = brow[at] + new Vector2(0, (_random.NextSingle() - 0.3f) * sitter.BrowThickness * at / brow.Length);
            brush.Line(Curve(root, root + ((brow[at - 3] - brow[at]) * 0.9f) - new Vector2(0, 0.025f)), 0.008f, sitter.Hair, 0.7f);
        }
    }

    private void DrawHair()
    {
        if (sitter.HasLongHair)
        {
            Lock(Curve(0.25f, -1.74f, -0.7f, -1.63f, -1.28f, -0.85f, -1.38f, 0.2f, -1.3f, 1.2f),
                Curve(0.25f, -1.2f, -0.35f, -1.04f, -0.88f, -0.6f, -1.05f, 0.15f, -1.05f, 1.1f), 1);
            Lock(Curve(0.2f, -1.74f, 0.85f, -1.55f, 1.28f, -0.85f, 1.38f, 0.2f, 1.3f, 1.2f),
                Curve(0.22f, -1.2f, 0.62f, -1.02f, 0.94f, -0.55f, 1.05f, 0.15f, 1.05f, 1.1f), 0.6f);
            return;
        }

        brush.BothSides(side => Lock(Curve(-0.4f, -1.65f, -1.02f, -1.3f, -1.2f, -0.6f, -1.07f, 0.2f),
            Curve(-0.4f, -1.2f, -0.8f, -1, -0.95f, -0.45f, -1.02f, 0.2f), 0.5f));
        Lock(Curve(-0.8f, -1.45f, -0.35f, -1.82f, 0.45f, -1.82f, 1.1f, -1.25f),
            Curve(-0.75f, -1.03f, -0.3f, -1.14f, 0.35f, -1.06f, 0.95f, -0.85f), 0.9f);
    }

    /// <summary>Strands that run between two curves of as many points.</summary>
    private void Lock(Vector2[] outer, Vector2[] inner, float light)
    {
        Vector2[] outline = [.. outer, .. Enumerable.Reverse(inner)];
        brush.Fill(outline, Mix(sitter.Hair, Dark, 0.5f), 1, 0.012f);
        for (int i = 0; i < 420; i++)
        {
            float across = _random.NextSingle(), drift = (_random.NextSingle() - 0.5f) * 0.15f;
            int first = _random.Next(-6, outer.Length - 6), length = _random.Next(9, 18);
            Vector2 Stray(Vector2 point, int at) => Vector2.Lerp(point, inner[at], across + (drift * (at - first) / length));
            Vector2[] strand = [.. outer.Select(Stray).Take(first + length).Skip(first)];
            float shine = light * (0.55f + Noise.Gradient(across * 9, first * 0.12f, 3)) * _random.NextSingle();
            brush.Line(
                strand, 0.008f + (0.022f * _random.NextSingle()),
                    Mix(sitter.Hair, Mix(sitter.Hair, new(255, 190, 120), 0.6f), shine), 0.7f);
        }
    }
}
