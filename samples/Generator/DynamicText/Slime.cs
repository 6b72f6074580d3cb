using System.Numerics;
using Likewise.Engine;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Generator.DynamicText;

/// <summary>Glossy letters on nothing, with ripples running down them and drops that swell, fall and shrink away.</summary>
internal sealed class Slime
{
    private const int DripGap = 19;

    private static readonly Vector3 Light = Vector3.Normalize(new(-0.5f, -0.7f, 0.7f));
    private static readonly Vector3 Halfway = Vector3.Normalize(Light + Vector3.UnitZ);

    private readonly FloatPlane _ink;
    private readonly Flow _ripples;
    private readonly List<(int X, int Y)> _drips = [];

    public Slime(Image mask)
    {
        _ink = Blur.Gaussian(Planes.Channel(mask, 0, Compute.Default), 2.5, Compute.Default);
        _ripples = new(mask.Width, 90, 17, 24, 21, 2);
        int baseline = mask.Height - 1 - Engine.Glyphs.Margins.Around(mask).Bottom;
        for (int x = 6; x < mask.Width - 6; x++)
        {
            if (mask[x - 6, baseline - 7] > 128 && mask[x + 6, baseline - 7] > 128 && (_drips.Count == 0 || x - _drips[^1].X >= DripGap))
            {
                _drips.Add((x, baseline - 7));
            }
        }
    }

    public Image Draw(float time)
    {
        FloatPlane body = new(_ink.Width, _ink.Height);
        for (int y = 0; y < body.Height; y++)
        {
            for (int x = 0; x < body.Width; x++)
            {
                float field = (_ink[x, y] / 255 * (1 + (0.5f * _ripples.At(x, y, -time))))
                    + _drips.Sum(drip => Drip(x - drip.X, y - drip.Y, drip.X, time));
                body[x, y] = Noise.SmoothStep(0.36f, 0.56f, field);
            }
        }

        FloatPlane height = Blur.Gaussian(body, 3.6, Compute.Default);
        var frame = new Image(body.Width, body.Height);
        for (int y = 1; y < body.Height - 1; y++)
        {
            for (int x = 1; x < body.Width - 1; x++)
            {
                Vector3 normal = Vector3.Normalize(new(Height(x - 1, y) - Height(x + 1, y), Height(x, y - 1) - Height(x, y + 1), 0.2f));
                float lit = Math.Max(0, Vector3.Dot(normal, Light)), gloss = MathF.Pow(Math.Max(0, Vector3.Dot(normal, Halfway)), 70);
                Vector3 color = Vector3.Lerp(new(8, 70, 22), new(150, 235, 40), lit * lit) + new Vector3(210 * gloss);
                (frame[x, y, 0], frame[x, y, 1], frame[x, y, 2], frame[x, y, 3]) =
                    (Planes.ToByte(color.X), Planes.ToByte(color.Y), Planes.ToByte(color.Z), Planes.ToByte(255 * body[x, y]));
            }
        }

        return frame;

        float Height(int x, int y) => height[x, y] * (1 + (0.3f * _ripples.At(x, y, -time)));
    }

    private static float Drip(float x, float y, int lane, float time)
    {
        if (Math.Abs(x) > 20 || y < 0)
        {
            return 0;
        }

        float age = (time + (PositionHash.Of(5, lane) % 100 / 100f)) % 1, fallen = (16 * age) + (66 * age * age * age);
        float radius = 6.5f * Noise.SmoothStep(-0.1f, 0.3f, age);
        float strand = Noise.SmoothStep(0, 0.3f, age) * Noise.SmoothStep(0.9f, 0.55f, age);
        float reach = fallen > 0 ? Noise.SmoothStep(fallen, 0.5f * fallen, y) : 0;
        float drop = Noise.SmoothStep(1, 0.85f, age) * MathF.Exp(-((x * x) + (0.6f * (y - fallen) * (y - fallen))) / (radius * radius));
        return (1.3f * drop) + (0.9f * strand * MathF.Exp(-x * x / 16) * reach * MathF.Exp(-y / 70));
    }
}
