using Likewise.Contracts;
using Likewise.Engine.DynamicText;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using static Likewise.Methods.DynamicText.DynamicTextFields;

namespace Likewise.Methods.DynamicText;

public sealed class DynamicTextMethod : Method
{
    /// <summary>Pixels times frames that take a second or two. An animation up to this is checked whole at submission.</summary>
    private const long ShortWork = 60_000_000;

    /// <summary>Frames held by the reader, the writer and the encoder's look-ahead.</summary>
    private const int FramesInFlight = 24;

    private const double SecondsPerPixel = 40e-9;
    private const long BytesPerFigurePixel = 48;

    public override string Name => "dynamic-text";

    public override string Summary => "Animates any word or doodle from one animated glyph.";

    public override IReadOnlyList<InputSpec> Inputs { get; } = [Source, Style, Target, TypedText.Font, Background];

    public override IReadOnlyList<OptionSpec> Options =>
    [
        CommonOptions.Preset(Name), .. GlyphFields.Options, Kind, Keyframes, DynamicTextFields.KeyframeChoice,
        GuideWeight, GuideFalloff, OutlineBias, Temperature, Transparent, DynamicTextFields.Blend,
        CommonOptions.Quality, CommonOptions.Seed, ClipOptions.Fps, ClipOptions.Format, Outputs,
    ];

    public override Work Prepare(MethodRequest request, InputReader reader)
    {
        FormFile file = request.File(Style);
        Clip style = reader.Clip(file, request.Optional(ClipOptions.Fps));
        if (style.FrameCount < 2)
        {
            throw InputReader.Refusal(file, "has only one frame, so it is a still image, but must move");
        }

        style.IsReadAgain = true;
        var backdrop = Backdrop.Read(request, reader);
        request.RefuseIdleFps(style, backdrop?.Clip);
        string format = SettleFormat(request, style, backdrop);
        Admit(request, reader, style, backdrop, file.Field, new(1, 1));

        // The decoder starts up while the figures are read.
        using FrameInput? ahead =
            !reader.AlreadyChecked && style.Size.Area * style.FrameCount <= ShortWork ? reader.ReadFrames(file, style) : null;
        var animation = new Lazy<Animation>(() =>
        {
            using FrameInput? own = ahead is null ? reader.ReadFrames(file, style) : null;
            return Scan(request, reader, file, style, own ?? ahead!);
        });
        var figures = Figures.Read(request, reader, style.Size, animation, (field, size) =>
            Admit(request, reader, style, backdrop, field, size), style.StoredSize);
        if (ahead is not null)
        {
            _ = animation.Value;
        }

        var job = new DynamicTextJob(request, style, animation, figures, backdrop, format);
        ClipOptions.RequireFit(format, job.Canvas);
        return new(job.Run)
        {
            Frames = job.Timeline.FrameCount,
            IsLong = ((style.Size.Area + job.Canvas.Area) * job.Timeline.FrameCount) + (100 * figures.Target.Size.Area) > 2 * ShortWork,
        };
    }

    public override void WarmUp() => WarmUps.DynamicText();

    private static string SettleFormat(MethodRequest request, Clip style, Backdrop? backdrop)
    {
        bool isTransparent = request.Get(Transparent);
        if (isTransparent && request.Format is null && !style.Layout.HasAlpha && style.Type != Media.FileType.Zip)
        {
            request.Settle(ClipOptions.Format, "webm");
        }

        string format = request.ClipFormat(backdrop?.Clip ?? style);
        return isTransparent && format == "mp4"
            ? throw new BadInputException(ClipOptions.Format.Name, $"mp4 cannot be {Transparent.Name}; use webm, mov, gif or zip")
            : format;
    }

    private static Animation Scan(MethodRequest request, InputReader reader, FormFile file, Clip style, FrameInput frames)
    {
        using StageClock.Scope synthesis = reader.Clock.Enter(Stage.Synthesis);
        var scanner = new AnimationScanner(
            style.Size, style.FrameCount, request.Get(Keyframes), request.Choice<KeyframeChoice>(DynamicTextFields.KeyframeChoice));
        for (var frame = Image.Uninitialized(style.Size); frames.Read(frame);)
        {
            scanner.Add(frame);
        }

        return scanner.Finish() is { Moves: true } animation
            ? animation
            : throw InputReader.Refusal(file, $"is a still image: all its {style.FrameCount} frames are the same");
    }

    private static void Admit(MethodRequest request, InputReader reader, Clip style, Backdrop? backdrop, string field, Size target)
    {
        Size canvas = backdrop?.CanvasFor(target) ?? target;
        double mostPixels = Math.Min(DynamicTextTransfer.MaxPixels, reader.Limits.MaxMegapixels * 1e6);
        foreach (var (name, size) in new[] { (Style.Name, style.Size), (field, target), (Background.Name, canvas) })
        {
            if (size.LongSide > FeatureMap.MaxSide || size.Area > mostPixels)
            {
                throw new BadInputException(
                    name, FormattableString.Invariant(
                        $"needs {size} pixels; the limit is {FeatureMap.MaxSide} a side and {mostPixels / 1e6} megapixels"));
            }
        }

        int frames = Math.Max(style.FrameCount, backdrop?.Clip?.FrameCount ?? 0);
        reader.RequireTime(field, SecondsPerPixel * (style.Size.Area + canvas.Area) * frames);
        long scanning = AnimationScanner.EstimateMemory(style.Size, Math.Min(style.FrameCount, request.Get(Keyframes)))
            + Math.Min(Clip.MostKeptBytes, Image.Rgba * style.Size.Area * style.FrameCount);
        reader.RequireMemory(
            field,
            scanning + DynamicTextTransfer.EstimateMemory(style.Size, target) + (FramesInFlight * Image.Rgba * canvas.Area)
                + (backdrop is null && !request.Get(Transparent) ? 0 : Embedder.EstimateMemory(style.Size, target, canvas))
                + (backdrop is null ? 0 : (5 * Image.Rgba * backdrop.Size.Area) + LoopedFrames.KeptBytes),
            preparingBytes: scanning + (BytesPerFigurePixel * (style.Size.Area + target.Area))
                + (InputReader.BytesPerDecodedPixel * canvas.Area));
    }
}
