using BenchmarkDotNet.Attributes;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Benchmarks;

/// <summary>The patch distance and the vote on one thread, at each vector width.</summary>
public class PatchKernelBenchmarks
{
    private const int Side = 128, PatchSize = 5;

    private Compute _compute = null!;
    private FeatureMap _source = null!, _target = null!;
    private PatchDistance _distance = null!;
    private Voter _voter = null!;

    [ParamsAllValues]
    public VectorWidth Width { get; set; }

    [Params(6, 12)]
    public int Channels { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        var image = new Image(Side, Side, Channels);
        new Random(1).NextBytes(image.Pixels);
        _compute = new() { Threads = 1, VectorWidth = Width };
        (_source, _target) = (FeatureMap.Of(image, PatchSize, _compute), FeatureMap.Of(image, PatchSize, _compute));
        _distance = new(_target, _source, PatchSize, Width);
        _voter = new(new(image.Size, image.Size, PatchSize, step: 2), _source.PixelBytes, styleChannels: 3);
        _voter.Field.Randomize(1, _compute);
    }

    [Benchmark(OperationsPerInvoke = Side)]
    public int Distance()
    {
        int total = 0;
        for (int i = 0; i < Side; i++)
        {
            total += _distance.DangerousBetween(i, Side / 2, i * 37 % Side, i);
        }

        return total;
    }

    [Benchmark(OperationsPerInvoke = Side * Side)]
    public void VotePerPixel() => _voter.Vote(_source, _target, _compute);
}
