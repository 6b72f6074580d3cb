using BenchmarkDotNet.Attributes;
using Likewise.Engine;
using Likewise.Engine.Artistic;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Benchmarks;

/// <summary>A photo whose lower half is full of edges, and so of strokes or small patches, and a painting of its size.</summary>
public class ArtisticBenchmarks
{
    private Image _painting = null!, _photo = null!;

    [Params(300, 1024)]
    public int Width { get; set; }

    [GlobalSetup]
    public void Draw()
    {
        int height = Math.Min(Width, 768);
        (_painting, _photo) = (new(Width, height), new(Width, height));
        for (int i = 0; i < Width * height; i++)
        {
            var (y, x) = Math.DivRem(i, Width);
            uint stroke = (uint)PositionHash.Of(1, (x + y) / 5, y / 14) & 0x3F_3F3F;
            uint area = (uint)PositionHash.Of(2, x / 60, y / 50) & 0xBF_BFBF;
            BitConverter.TryWriteBytes(_painting.Pixel(x, y), 0xFF00_0000 | (stroke + area));
            BitConverter.TryWriteBytes(
                _photo.Pixel(x, y), 0xFF00_0000 | (y < height / 2 ? 0xE0_A060 : (uint)PositionHash.Of(3, x / 11, y / 13)));
        }
    }

    [Benchmark]
    [Arguments(ArtisticVariant.Strokes, Quality.Normal)]
    [Arguments(ArtisticVariant.Strokes, Quality.Best)]
    [Arguments(ArtisticVariant.Patch, Quality.Normal)]
    [Arguments(ArtisticVariant.Patch, Quality.Best)]
    [Arguments(ArtisticVariant.Pixel, Quality.Normal)]
    public Image Repaint(ArtisticVariant variant, Quality quality) =>
        ArtisticTransfer.Run(_painting, _photo, new() { Variant = variant, Quality = quality }, Compute.Default).Picture;
}
