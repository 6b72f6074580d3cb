using BenchmarkDotNet.Attributes;
using Likewise.Engine;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Benchmarks;

/// <summary>A whole synthesis with two guide pairs. Time and allocation should grow in step with the pixels.</summary>
public class GuidedBenchmarks
{
    private Analogy _analogy = null!;

    [Params(0.25, 1, 4, 10)]
    public double Megapixels { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        int side = (int)Math.Sqrt(Megapixels * 1e6);
        _analogy = new(
            Draw(side, (u, v, grain) => (Label(u, v, 0) * 0x302010) + (grain & 0x3F3F3F)),
            [
                new(Draw(side, (u, v, _) => Label(u, v, 0) * 0x405050), Draw(side, (u, v, _) => Label(v, u, 1) * 0x405050), 1),
                new(Draw(side, (u, v, _) => Position(u, v)), Draw(side, (u, v, _) => Position(v, u)), 0.5),
            ]);
    }

    [Benchmark]
    public Image Synthesize() => Synthesizer.Run(_analogy, new(), Compute.Default).Result;

    private static uint Label(double u, double v, double phase) => (uint)(1.99 + Math.Sin((9 * u) + phase) + Math.Cos(7 * v * (1 + u)));

    private static uint Position(double u, double v) => (uint)(255 * u) | ((uint)(255 * v) << 8);

    private static Image Draw(int side, Func<double, double, uint, uint> color)
    {
        var image = new Image(side, side);
        for (int i = 0; i < side * side; i++)
        {
            uint pixel = color((double)(i % side) / side, (double)(i / side) / side, (uint)PositionHash.Of(1, i)) | 0xFF000000;
            BitConverter.TryWriteBytes(image.Pixels.AsSpan(i * Image.Rgba), pixel);
        }

        return image;
    }
}
