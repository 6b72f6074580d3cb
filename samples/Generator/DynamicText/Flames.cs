using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Generator.DynamicText;

/// <summary>White-hot letters under a plume of heat, which rising noise bends and tears into tongues.</summary>
internal sealed class Flames
{
    private readonly Image _mask;
    private readonly float _scale;
    private readonly FloatPlane _plume;
    private readonly FloatPlane _glow;
    private readonly Flow _sway;
    private readonly Flow _tongues;

    public Flames(Image mask, float scale)
    {
        (_mask, _scale) = (mask, scale);
        FloatPlane ink = Planes.Channel(mask, 0, Compute.Default), plume = new(mask.Width, mask.Height);
        for (int y = mask.Height - 2; y >= 0; y--)
        {
            for (int x = 0; x < mask.Width; x++)
            {
                plume[x, y] = Math.Max(ink[x, y] / 255, plume[x, y + 1] - (1 / (62 * scale)));
            }
        }

        _plume = Blur.Gaussian(plume, 3.5 * scale, Compute.Default);
        _glow = Blur.Gaussian(ink, 9 * scale, Compute.Default);
        _sway = new(mask.Width, (int)(200 * scale), 34 * scale, 40 * scale, 11, 3);
        _tongues = new(mask.Width, (int)(300 * scale), 15 * scale, 46 * scale, 12, 4);
    }

    public Image Draw(float time)
    {
        var frame = new Image(_mask.Width, _mask.Height);
        for (int y = 0; y < frame.Height; y++)
        {
            for (int x = 0; x < frame.Width; x++)
            {
                float glow = _glow[x, y] / 255, bent = x + (_scale * (20 - (20 * glow)) * _sway.At(x, y, time));
                float tongue = _tongues.At(bent, y, time), plume = Flow.Sample(_plume, bent, y);
                float heat = 0.62f * Noise.SmoothStep(0, 1.1f, (plume * (0.95f + (1.5f * tongue))) - 0.12f);
                heat = float.Lerp(heat, 0.92f + (0.35f * tongue), _mask[x, y] / 255f);
                Vector3 color = Vector3.Clamp((new Vector3(3.1f, 2.1f, 2.3f) * heat) - new Vector3(0, 0.62f, 1.55f), default, Vector3.One)
                    + (glow * new Vector3(0.5f, 0.07f, 0));
                float green = MathF.Min(color.Y, 0.42f + (0.58f * _mask[x, y] / 255f) + (0.2f * heat));
                (frame[x, y, 0], frame[x, y, 1], frame[x, y, 2], frame[x, y, 3]) =
                    (Planes.ToByte(255 * color.X), Planes.ToByte(255 * green), Planes.ToByte(255 * color.Z), 255);
            }
        }

        return frame;
    }
}
