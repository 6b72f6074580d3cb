using Likewise.Contracts;
using Likewise.Engine;
using Likewise.Engine.DynamicText;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Media;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using static Likewise.Methods.DynamicText.DynamicTextFields;

namespace Likewise.Methods.DynamicText;

internal static class DynamicTextPlanner
{
    /// <summary>Pixels times frames that take a second or two.</summary>
    private const long MostCheckedPixels = 60_000_000;

    private const double SecondsPerPlayedPixel = 30e-9, SecondsPerScannedPixel = 10e-9, SecondsPerSolvedPixel = 150e-9;
    private const double SecondsPerSourcePixel = 0.15e-6, SecondsPerTargetPixel = 0.35e-6, BestFactor = 2.5;
    private const long BytesPerFigurePixel = 16, BytesPerEnlargedPixel = 32, BytesPerPlayedPixel = 16;

    public static GlyphPlan Plan(MethodRequest request, InputReader reader)
    {
        FormFile file = request.File(Style);
        Clip style = reader.Clip(file, request.Optional(Fps));
        if (style.FrameCount < 2)
        {
            throw InputReader.Refusal(file, "has only one frame, so it is a still image, but must move");
        }

        var backdrop = BackgroundFile.Probe(request, reader);
        request.SettleClipFormat(backdrop?.Clip ?? style, request.Get(Transparent));
        FormFile? targetFile = request.OptionalFile(Target);
        StillHeader target = TargetGlyph.Inspect(request, reader, targetFile);
        Cost check = target.Decoding + MeasureSource(request, reader, style) + (backdrop?.Decoding ?? default)
            + TargetGlyph.CostOfShape(style.Size);
        if (IsScannedWhenChecked(request, style))
        {
            check += CostToScan(request, style);
        }

        // Typed text has no size yet, and an SVG has the one that it would get as a doodle.
        Size known = targetFile is null ? new(1, 1) : DoodleSize(targetFile, reader, style.Size);
        check += new Cost(0, BytesPerFigurePixel * known.Area);
        Size largest = backdrop is null ? known : known.Scaled(Math.Min(1, Placement.MostScale(known, backdrop.Canvas)));

        // Until its strokes are measured, a target is taken to be a line of letters like the example's.
        double scale = request.Optional(EffectScale) ?? Math.Max(1, (double)largest.ShortSide / style.Size.ShortSide);
        Estimate estimate = EstimateFor(request, reader.Limits, style, backdrop, targetFile?.Field ?? Style.Name, largest, scale, check);
        return new(estimate, target.Size.Area) { Frames = Timing.Of(request, style, backdrop?.Clip, reader.Limits).Timeline.FrameCount };
    }

    /// <summary>A long animation is read whole only by the run, unless the source has to be derived from it.</summary>
    public static bool IsScannedWhenChecked(MethodRequest request, Clip style) =>
        request.OptionalFile(Source) is null || style.Size.Area * style.FrameCount <= MostCheckedPixels;

    /// <summary>The size at which a target is read as a doodle.</summary>
    public static Size DoodleSize(FormFile target, InputReader reader, Size style)
    {
        Size size = reader.Inspect(target).Size;
        return InputReader.Read(target, FileTypes.Of) == FileType.Svg ? size.Scaled((double)style.ShortSide / size.ShortSide) : size;
    }

    /// <summary>Refuses a target of this size if it is over a limit, and else estimates the job.</summary>
    public static Estimate EstimateFor(
        MethodRequest request, Limits limits, Clip style, BackgroundFile? backdrop, string field, Size target, double scale, Cost check)
    {
        Size canvas = backdrop?.Canvas ?? target;
        Size source = FigurePair.SourceSize(style.Size, scale), matched = FigurePair.TargetSize(target, scale);
        RequireWithinLimits(Style.Name, style.Size, limits);
        RequireWithinLimits(field, target, limits);
        RequireWithinLimits(Background.Name, canvas, limits);
        ClipOptions.RequireFit(request.Format!, canvas);

        double effort = request.Quality == Quality.Best ? BestFactor : 1;
        var matching = new Cost(
            (SecondsPerSourcePixel * source.Area) + (SecondsPerTargetPixel * matched.Area * effort),
            DynamicTextTransfer.EstimateMemory(source, matched) + (BytesPerEnlargedPixel * (target.Area - matched.Area)));
        int frames = Timing.Of(request, style, backdrop?.Clip, limits).Timeline.FrameCount;
        double solving = backdrop?.Clip is not null && request.Choice<Blend>(DynamicTextFields.Blend) == Engine.DynamicText.Blend.Poisson
            ? SecondsPerSolvedPixel * target.Area
            : 0;
        var playing = new Cost(
            ((SecondsPerPlayedPixel * (style.Size.Area + canvas.Area)) + solving) * frames,
            ClipWriter.EncodingBytes(request.Format!, canvas) + (BytesPerPlayedPixel * style.Size.Area));
        if (backdrop is not null || request.Get(Transparent))
        {
            playing += new Cost(0, Embedder.EstimateMemory(style.Size, target, canvas));
        }

        if (backdrop is not null)
        {
            playing += backdrop.Decoding + new Cost(0, (backdrop.Clip?.DecodingBytes ?? 0) + LoopedFrames.KeptBytes);
        }

        return new(field, CostToScan(request, style) + matching + playing, check)
        {
            SlowField = request.IsGiven(Duration) ? Duration.Name : backdrop?.File.Field,
        };
    }

    private static Cost MeasureSource(MethodRequest request, InputReader reader, Clip style)
    {
        if (request.OptionalFile(Source) is not { } file)
        {
            return default;
        }

        Size size = reader.Inspect(file).Size;
        InputReader.RequireShape(file, size, "the style", style.SizeFor(size));
        return reader.Inspect(file, style.Size).Decoding;
    }

    private static Cost CostToScan(MethodRequest request, Clip style)
    {
        long pixels = style.Size.Area * style.FrameCount;
        long keyframes = AnimationScanner.EstimateMemory(style.Size, Math.Min(style.FrameCount, request.Get(Keyframes)));
        return style.CostToRead(style.FrameCount)
            + new Cost(SecondsPerScannedPixel * pixels, keyframes + Math.Min(Clip.MostKeptBytes, Image.Rgba * pixels));
    }

    private static void RequireWithinLimits(string field, Size size, Limits limits)
    {
        double mostPixels = Math.Min(DynamicTextTransfer.MaxPixels, limits.MaxMegapixels * 1e6);
        if (size.LongSide > FeatureMap.MaxSide || size.Area > mostPixels)
        {
            throw new BadInputException(
                field,
                FormattableString.Invariant(
                    $"needs {size} pixels; the limit is {FeatureMap.MaxSide} a side and {mostPixels / 1e6} megapixels"));
        }
    }
}
