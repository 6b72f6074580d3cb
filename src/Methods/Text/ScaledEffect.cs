using Likewise.Contracts;
using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Text;
using Likewise.Engine.Threads;
using Likewise.Methods.Files;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using static Likewise.Methods.Text.TextFields;

namespace Likewise.Methods.Text;

/// <summary>
/// An example at a magnification. Whichever of the example and the target is too large is shrunk, since synthesis from an
/// enlarged example would take longer and show nothing more.
/// </summary>
internal sealed class ScaledEffect
{
    private readonly MethodRequest _request;
    private readonly TextExample _example;
    private readonly RecentCache? _cache;
    private readonly GlyphShape _source;

    /// <summary>Settles the magnification on the one that is given, or else on <paramref name="fittingScale"/>.</summary>
    public ScaledEffect(MethodRequest request, InputReader reader, TextExample example, Func<double> fittingScale)
    {
        (_request, _example, _cache, _source) = (request, example, reader.Cache, example.Source);
        Scale = request.Optional(EffectScale) ?? Math.Clamp(Math.Round(fittingScale(), 2), EffectScale.Minimum, EffectScale.Maximum);
        request.Settle(EffectScale, Scale);
        if (Scale < 1)
        {
            _source = new(Shrink(_source.Mask, _source.Size.Scaled(Scale), "source", reader.Compute), reader.Compute);
        }
    }

    public double Scale { get; }

    /// <summary>The shape to choose a magnification by. The picture's edge is no outline, so a cropped mask gets a frame.</summary>
    public static GlyphShape Measured(Image mask, bool isCropped, Compute compute) =>
        new(isCropped ? new Margins(1).Enlarge(mask) : mask, compute);

    /// <summary>A target at the size at which it is synthesized.</summary>
    public Image Fit(Image mask, Compute compute) => Scale > 1 ? Shrink(mask, mask.Size.Scaled(1 / Scale), "target", compute) : mask;

    public TextStyle Analyse(Compute compute)
    {
        TextSettings settings = Settings(_request);
        TextStyle analysed;
        if (_cache is not null && _example.CacheKey is not null)
        {
            string key = FormattableString.Invariant(
                $"{_example.CacheKey} {Math.Min(1, Scale)} {settings.TransparentGround} {settings.ShapeWeight} {settings.ScaleThreshold}");
            analysed = _cache.Get(key, AnalyseAnew, style => style.Bytes).With(settings);
        }
        else
        {
            analysed = AnalyseAnew();
        }

        if (analysed.IsCutoutUnsure)
        {
            _request.Warn(
                "ground_patterned", Background.Name,
                "the style's ground has a pattern, so parts of it may stay and parts of the effect may go; "
                + "a plain ground cuts out cleanly");
        }

        return analysed;

        TextStyle AnalyseAnew() => new(_source, Resampler.ResizePicture(_example.Style, _source.Size, compute), settings, compute);
    }

    /// <summary>Adds the outputs that show the example, at its own size.</summary>
    public void AddSourceMaps(TextStyle analysed, RunContext context)
    {
        if (_request.WantsOutput(SourceDistanceOutput))
        {
            Add(SourceDistanceOutput, analysed.DistanceMap(_source, context.Compute));
        }

        if (_request.WantsOutput(GlyphFields.SourceMaskOutput) || _request.OptionalFile(Source) is null)
        {
            Add(GlyphFields.SourceMaskOutput, _example.Source.Mask);
        }

        if (_request.WantsOutput(ScaleOutput))
        {
            Add(ScaleOutput, analysed.ScaleMap(context.Compute));
        }

        void Add(string name, Image map) => context.AddImage(name, Resampler.Resize(map, _example.Style.Size, context.Compute));
    }

    private Image Shrink(Image mask, Size size, string name, Compute compute) =>
        GlyphMask.Resize(mask, size, compute) ?? throw new BadInputException(
            EffectScale.Name, FormattableString.Invariant($"at {Scale} the {name}'s strokes vanish; choose a value nearer to 1"));
}
