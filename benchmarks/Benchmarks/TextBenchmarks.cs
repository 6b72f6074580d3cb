using BenchmarkDotNet.Attributes;
using Likewise.Engine;
using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Glyphs.Faces;
using Likewise.Engine.Pixels;
using Likewise.Engine.Text;
using Likewise.Engine.Threads;
using Likewise.Media.Fonts;

namespace Likewise.Benchmarks;

/// <summary>The steps of a text job at about 320x320, with texture everywhere, which is the slowest kind of effect.</summary>
public class TextBenchmarks
{
    private readonly GlyphShape _source = Letter("R"), _target = Letter("&");
    private readonly Image _picture, _poster;
    private readonly TextStyle _style;

    public TextBenchmarks()
    {
        _picture = new(_source.Size.Width, _source.Size.Height);
        for (int i = 0; i < _source.Size.Area; i++)
        {
            var (y, x) = Math.DivRem(i, _picture.Width);
            double glow = 160 * Math.Exp(-Math.Abs(_source.SignedDistance[x, y]) / 20);
            ReadOnlySpan<byte> pixel =
                [(byte)(glow + (PositionHash.Of(1, x / 3, y / 3) & 63)),
                    (byte)(PositionHash.Of(2, x / 9, y / 9) & 127), _source.Mask[x, y], 255];
            pixel.CopyTo(_picture.Pixel(x, y));
        }

        _style = AnalyseStyle();
        _poster = Resampler.Resize(_target.Mask, _target.Size.Scaled(5), Compute.Default);
    }

    [Benchmark]
    public GlyphShape MeasureGlyph() => new(_target.Mask, Compute.Default);

    [Benchmark]
    public TextStyle AnalyseStyle() => new(_source, _picture, new(), Compute.Default);

    [Benchmark]
    public Image ApplyStyle() => _style.Apply(_target, Compute.Default);

    [Benchmark]
    public Image ApplyStyleFiveTimesAsLarge() => _style.Apply(_target, _poster, null, Compute.Default);

    [Benchmark]
    public FoundFace? FindFace() => FaceFinder.InStyle(_picture, Compute.Default);

    [Benchmark]
    public GlyphShape CheckTrueSource() => EdgeFit.Correct(_source.Mask, _picture, Compute.Default);

    private static GlyphShape Letter(string text)
    {
        using var typesetter = new Typesetter();
        return new(typesetter.Set(text).Draw(240, new(86, 70, 86, 70)), Compute.Default);
    }
}
