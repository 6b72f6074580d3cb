using BenchmarkDotNet.Attributes;
using Likewise.Engine;
using Likewise.Engine.Filters;
using Likewise.Engine.Flow;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video;
using Likewise.Engine.Video.Tracking;

namespace Likewise.Benchmarks;

/// <summary>
/// Time per frame at 960x540, without codecs. The halves of the picture move apart, so that paint must be found for the gap.
/// </summary>
public class VideoBenchmarks
{
    private const int Frames = 24;

    private static readonly Size Frame = new(960, 540);

    private readonly Image[] _clip = [.. Enumerable.Range(0, Frames + 1).Select(Draw)];
    private readonly Footage[] _pair = [new(Frame, 2), new(Frame, 2)];
    private readonly OpticalFlow _flow;

    public VideoBenchmarks()
    {
        _pair[0].Load(new ClipFrame(_clip[0]), Compute.Default);
        _pair[1].Load(new ClipFrame(_clip[1]), Compute.Default);
        _flow = new(_pair[0].Colors.Size, finest: 1);
    }

    [Benchmark]
    public float Flow() => _flow.Estimate(_pair[0].Luma, _pair[1].Luma, Compute.Default).At(default).X;

    [Benchmark(OperationsPerInvoke = Frames)]
    public int FromOneKey() => Paint(new(0, Frames, _clip[Frames], null));

    [Benchmark(OperationsPerInvoke = Frames)]
    public int BetweenTwoKeys() => Paint(new(0, Frames, _clip[Frames], _clip[0]));

    private static Image Draw(int frame)
    {
        var coarse = new Image(Frame.Width / 3, Frame.Height / 3);
        for (int i = 0; i < coarse.Pixels.Length; i++)
        {
            var (y, x) = Math.DivRem(i / Image.Rgba, coarse.Width);
            x += Math.Abs(x - (coarse.Width / 2)) < frame ? 1000 : x < coarse.Width / 2 ? frame : -frame;
            ulong texture = (PositionHash.Of(1, x, y) & 63)
                + (PositionHash.Of((ulong)(i % 4), x >> 3, y >> 3) & 63) + (PositionHash.Of(5, x >> 4, y >> 4) & 127);
            coarse.Pixels[i] = i % Image.Rgba == 3 ? byte.MaxValue : (byte)texture;
        }

        return Resampler.Resize(coarse, Frame, Compute.Default);
    }

    private int Paint(KeySpan span) =>
        new SpanPainter((first, count) => _clip.Skip(first).Take(count).Select(picture => new ClipFrame(picture)), Frame, new())
            .Paint(span, new MemoryStream(), Compute.Default).Count();
}
