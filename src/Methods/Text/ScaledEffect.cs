using Likewise.Contracts;
using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Text;
using Likewise.Engine.Threads;
using Likewise.Methods.Requests;

namespace Likewise.Methods.Text;

/// <summary>A plain glyph and the same with its effect, and their key in <see cref="KeptWork"/>.</summary>
internal sealed record Example(GlyphShape Source, Image Style, string? Key) : IKept
{
    public long Bytes => Source.Bytes + Style.Pixels.Length;
}

/// <summary>
/// An example at a magnification. Whichever of the example and the target is too large is shrunk, since synthesis from an
/// enlarged example would take longer and show nothing more.
/// </summary>
internal sealed class ScaledEffect(Example example, double scale, Compute compute)
{
    public GlyphShape Source { get; } =
        scale < 1
            ? new(Shrink(example.Source.Mask, example.Source.Size.Scaled(scale), "source", scale, compute), compute)
            : example.Source;

    public bool ShrinksTargets => scale > 1;

    public long Bytes => example.Bytes + (scale < 1 ? Source.Bytes : 0);

    public TextStyle Analyse(MethodRequest request, KeptWork kept, Compute compute)
    {
        TextSettings settings = TextFields.Settings(request);
        string? key = kept.Key(example.Key, [], [TextFields.Background, TextFields.ShapeWeight, TextFields.ScaleThreshold]);
        TextStyle analysed = kept.Get(
            key is null ? null : $"{key}|{Math.Min(1, scale)}",
            () => new Analysis(new(Source, Resampler.ResizePicture(example.Style, Source.Size, compute), settings, compute)))
            .Style.With(settings);
        if (analysed.IsCutoutUnsure)
        {
            request.Warn(
                "ground_patterned", TextFields.Background.Name,
                "the style's ground has a pattern, so parts of it may stay and parts of the effect may go; "
                + "a plain ground cuts out cleanly");
        }

        return analysed;
    }

    /// <summary>The size at which a target is synthesized.</summary>
    public Size Fitted(Size target) => ShrinksTargets ? target.Scaled(1 / scale) : target;

    /// <summary>A target at that size.</summary>
    public GlyphShape Fit(Image mask, Compute compute) =>
        new(ShrinksTargets ? Shrink(mask, Fitted(mask.Size), "target", scale, compute) : mask, compute);

    private static Image Shrink(Image mask, Size size, string name, double scale, Compute compute)
    {
        return GlyphMask.Resize(mask, size, compute) ?? throw new BadInputException(
            TextFields.EffectScale.Name,
                FormattableString.Invariant($"at {scale} the {name}'s strokes vanish; choose a value nearer to 1"));
    }

    private sealed record Analysis(TextStyle Style) : IKept
    {
        public long Bytes => Style.Bytes;
    }
}
