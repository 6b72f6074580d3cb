using BenchmarkDotNet.Attributes;
using Likewise.Engine;
using Likewise.Engine.DynamicText;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Benchmarks;

/// <summary>The steps of dynamic text at 500x360, on rings that shimmer. All but <see cref="Match"/> are per frame.</summary>
public class DynamicTextBenchmarks
{
    private const int Width = 500;
    private const int Height = 360;
    private const int Frames = 16;
    private const int Magnification = 3;

    private readonly Image[] _frames = [.. Enumerable.Range(0, Frames).Select(Shimmer)];
    private readonly Figure _source = Rings(125);
    private readonly Figure _target = Rings(170);
    private readonly Image _result = new(Width, Height);
    private readonly Image _canvas = new(Width, Height);
    private readonly Image _large = new(Magnification * Width, Magnification * Height);
    private readonly Animation _animation;
    private readonly Animator _animator, _enlarged;
    private readonly Embedder _embedder;

    public DynamicTextBenchmarks()
    {
        _animation = Scan();
        _animator = Match();
        Image mask = Resampler.Resize(_target.Mask!, _large.Size, Compute.Default);
        _enlarged = _animator.Enlarge(_large.Size, mask, _animation, Compute.Default);
        _embedder = new(_animation, _source, _animator, _result.Size, Blend.Poisson, Compute.Default);
        SolveBackground();
    }

    [Benchmark(OperationsPerInvoke = Frames)]
    public Animation Scan()
    {
        var scanner = new AnimationScanner(new(Width, Height), Frames, 15, KeyframeChoice.Motion);
        Array.ForEach(_frames, scanner.Add);
        return scanner.Finish();
    }

    [Benchmark]
    public Animator Match() => DynamicTextTransfer.Match(_animation, _source, _target, new(), Compute.Default);

    [Benchmark]
    public void Render() => _animator.Render(_frames[0], _result, Compute.Default);

    [Benchmark]
    public void RenderEnlarged() => _enlarged.Render(_frames[0], _large, Compute.Default);

    [Benchmark]
    public void SolveBackground() => _embedder.SetBackground(_frames[1], Compute.Default);

    [Benchmark]
    public void Embed() => _embedder.Embed(_frames[0], _canvas, Compute.Default);

    private static double FromRing(int pixel, int pitch) =>
        Math.Abs(double.Hypot((pixel % Width % pitch) - (pitch / 2), (pixel / Width) - (Height / 2)) - (pitch / 3));

    private static Figure Rings(int pitch) => Figure.OfGlyph(
        new(Width, Height, 1, [.. Enumerable.Range(0, Width * Height).Select(i => FromRing(i, pitch) < 9 ? byte.MaxValue : byte.MinValue)]),
            Compute.Default);

    private static Image Shimmer(int frame)
    {
        var image = new Image(Width, Height);
        for (int i = 0; i < Width * Height; i++)
        {
            double glow = Math.Max(0, 1 - (FromRing(i, 125) / 40)) * (byte)PositionHash.Of(
                0, i % Width / 3, ((i / Width) + (4 * frame)) / 5);
            (image.Pixels[4 * i], image.Pixels[(4 * i) + 1],
                image.Pixels[(4 * i) + 3]) = ((byte)glow, (byte)(glow * glow / 255), byte.MaxValue);
        }

        return image;
    }
}
