using Likewise.Engine.DynamicText;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Guided;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using static Likewise.Methods.DynamicText.DynamicTextFields;

namespace Likewise.Methods.DynamicText;

/// <summary>Finds the matches, and then streams every frame through them.</summary>
internal sealed class DynamicTextWork : Work
{
    /// <summary>Matching takes about as long as this many frames.</summary>
    private const double MatchingFrames = 100;

    private readonly GlyphPlan _plan;
    private readonly MethodRequest _request;
    private readonly InputReader _reader;
    private readonly Clip _style;
    private readonly BackgroundFile? _backdrop;
    private readonly Lazy<Image?> _stillBackground;
    private readonly Lazy<Animation> _animation;
    private readonly Lazy<FigurePair> _figures;

    /// <summary>The style's frames, if the check has started their decoder ahead of the scan.</summary>
    private FrameInput? _started;

    public DynamicTextWork(GlyphPlan plan, MethodRequest request, InputReader reader)
    {
        (_plan, _request, _reader) = (plan, request, reader);
        _style = reader.Reopen(request.File(Style), plan)!;
        _style.IsReadAgain = true;
        _backdrop = BackgroundFile.Reopen(request, reader, plan);
        _stillBackground = reader.Later(Stage.Decode, () => _backdrop is { Clip: null } ? reader.Picture(_backdrop.File) : null);
        _animation = reader.Later(Stage.Synthesis, Scan);
        var titles = new TitleReader(request, reader, plan, _backdrop?.Canvas);
        _figures = reader.Later(Stage.Decode, () => new FigurePair(request, reader, titles, _style.Size, _animation));
    }

    private FigurePair Figures => _figures.Value;

    private Animation Animation => _animation.Value;

    public override JobPlan Check()
    {
        // The decoder starts up while the figures are read.
        bool scans = DynamicTextPlanner.IsScannedWhenChecked(_request, _style);
        using FrameInput? started = _started = scans ? _reader.ReadFrames(_request.File(Style), _style) : null;
        _ = _stillBackground.Value;
        Title title = Figures.Title;
        Estimate estimate = DynamicTextPlanner.EstimateFor(
            _request, _reader.Limits, _style, _backdrop, title.Field, title.Size, title.Scale, _plan.Estimate.Check);
        if (title.Size.Area <= _plan.CheckedPixels)
        {
            // Making them may refuse them.
            _ = (Figures.Source, Figures.Target);
        }

        if (scans)
        {
            _ = Animation;
        }

        return _plan with { Estimate = estimate, MatchedFontSize = title.MatchedFontSize };
    }

    public override void Run(RunContext context)
    {
        // The decoders and the encoder start first, since they take a while to do so.
        ClipLayout layout = ResultLayout();
        using var playback = new Playback(context, _request, _style, _backdrop, layout);

        Compute compute = context.Compute;
        double matched = MatchingFrames / (MatchingFrames + layout.Timeline.FrameCount);
        Animation animation = Animation.Resize(Figures.Source.Size, compute);
        Animator animator = DynamicTextTransfer.Match(animation, Figures.Source, Figures.Target, Options(), compute.Step(0, matched));
        animator = animator.Enlarge(Figures.Title.Size, Figures.TargetMask, animation, compute);
        playback.Play(animator, EmbedderFor(animation, animator, compute), _stillBackground.Value, compute.Step(matched, 0.99));
        if (_request.OptionalFile(Source) is null || _request.WantsOutput(MaskOutput))
        {
            context.AddImage(MaskOutput, Figures.SourceMask!);
        }

        if (_request.WantsOutput(GlyphFields.TargetMaskOutput))
        {
            context.AddImage(GlyphFields.TargetMaskOutput, Figures.TargetMask!);
        }

        if (_request.WantsOutput(MatchesOutput))
        {
            context.AddImage(MatchesOutput, MatchMap.Preview(animator.Matches, context.Compute));
        }
    }

    private Animation Scan()
    {
        FormFile file = _request.File(Style);
        using FrameInput? own = _started is null ? _reader.ReadFrames(file, _style) : null;
        FrameInput frames = own ?? _started!;
        var scanner = new AnimationScanner(
            _style.Size, _style.FrameCount, _request.Get(Keyframes), _request.Choice<KeyframeChoice>(DynamicTextFields.KeyframeChoice));
        var frame = Image.Uninitialized(_style.Size);
        while (frames.Read(frame))
        {
            scanner.Add(frame);
        }

        Animation animation = scanner.Finish();
        if (!animation.Moves)
        {
            throw InputReader.Refusal(file, $"is a still image: all its {_style.FrameCount} frames are the same");
        }

        return animation;
    }

    private ClipLayout ResultLayout() => Timing.Of(_request, _style, _backdrop?.Clip, _reader.Limits) with
    {
        Size = _backdrop?.Canvas ?? Figures.Title.Size,
        PixelShape = _backdrop?.Clip?.Layout.PixelShape ?? new(1, 1),
        HasAlpha = HasAlpha(),
    };

    private bool HasAlpha()
    {
        if (_backdrop is null)
        {
            return _request.Get(Transparent) || Animation.IsTransparent;
        }

        return _backdrop.Clip?.Layout.HasAlpha ?? !_stillBackground.Value!.IsOpaqueRgba();
    }

    private DynamicTextOptions Options() => new()
    {
        Seed = _request.Seed,
        Quality = _request.Quality,
        GuideWeight = _request.Get(GuideWeight),
        GuideFalloff = _request.Get(GuideFalloff),
        OutlineBias = _request.Get(OutlineBias),
        Temperature = _request.Get(Temperature),
    };

    private Embedder? EmbedderFor(Animation animation, Animator animator, Compute compute)
    {
        if (_backdrop is null)
        {
            return _request.Get(Transparent)
                ? new(animation, Figures.Source, animator, animator.Size, Engine.DynamicText.Blend.Matte, compute)
                : null;
        }

        Title title = Figures.Title;
        Margins empty = Figures.TargetMask is { } mask ? Margins.Around(mask) : default;
        (int X, int Y) corner = title.FillsFrame
            ? (0, 0)
            : Placement.Corner(_request.Optional(Position)!, title.Size, empty, title.EffectRoom, _backdrop.Canvas);
        return new(animation, Figures.Source, animator, _backdrop.Canvas, _request.Choice<Blend>(DynamicTextFields.Blend), compute, corner);
    }
}
