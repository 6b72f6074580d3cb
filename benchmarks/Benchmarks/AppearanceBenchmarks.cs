using BenchmarkDotNet.Attributes;
using Likewise.Engine;
using Likewise.Engine.Appearance;
using Likewise.Engine.Appearance.Materials;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Benchmarks;

/// <summary>A wood at 648x860 that comes into leaf everywhere below its horizon.</summary>
public class AppearanceBenchmarks
{
    private const int Width = 648, Height = 860;

    private readonly Image _source = Wood(1, inLeaf: false), _style = Wood(1, inLeaf: true), _target = Wood(2, inLeaf: false);

    [Benchmark]
    public ScenePair? Align() => ScenePair.Align(_source, _style, Compute.Default);

    [Benchmark]
    public object Learn() => new Lesson(new(_source, null, Compute.Default), _style, Compute.Default);

    [Benchmark]
    [Arguments(AppearanceMode.Auto)]
    [Arguments(AppearanceMode.Color)]
    [Arguments(AppearanceMode.Texture)]
    public Image Transfer(AppearanceMode mode) =>
        AppearanceTransfer.Run(ScenePair.AlreadyAligned(_source, _style), _target, null, new() { Mode = mode }, Compute.Default).Picture;

    private static Image Wood(ulong seed, bool inLeaf)
    {
        var image = new Image(Width, Height);
        for (int i = 0; i < Width * Height; i++)
        {
            var (y, x) = Math.DivRem(i, Width);
            uint twig = (uint)PositionHash.Of(seed, (x + (y / 8)) / 2, y / 24) & 63, leaf = (uint)PositionHash.Of(seed, x / 5, y / 4) & 127;
            bool isSky = y < 160 + (20 * Math.Sin((x / 70.0) + seed));
            uint abgr = isSky ? 0xFFE0_C8B4 : inLeaf ? 0xFF10_3C20 + (leaf * 0x0101) : 0xFF38_4664 + (twig * 0x01_0101);
            BitConverter.TryWriteBytes(image.Pixel(x, y), abgr);
        }

        return image;
    }
}
