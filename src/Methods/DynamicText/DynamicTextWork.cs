using Likewise.Engine;
using Likewise.Engine.DynamicText;
using Likewise.Engine.Filters;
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
    private readonly Backdrop? _backdrop;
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
        _backdrop = Backdrop.Reopen(request, reader, plan);
        _stillBackground = reader.Later(Stage.Decode, () => _backdrop is { Clip: null } ? reader.Picture(_backdrop.File) : null);
        _animation = reader.Later(Stage.Synthesis, Scan);
        _figures = reader.Later(Stage.Decode, () => new FigurePair(request, reader, plan, _style.Size, _animation));
    }

    private FigurePair Figures => _figures.Value;

    private Animation Animation => _animation.Value;

    public override JobPlan Check()
    {
        // The decoder starts up while the figures are read.
        bool scans = DynamicTextPlanner.IsScannedWhenChecked(_request, _style);
        using FrameInput? started = _started = scans ? _reader.ReadFrames(_request.File(Style), _style) : null;
        _ = _stillBackground.Value;
        Size target = Figures.MeasureTarget(_plan.CheckedPixels);
        Estimate estimate = DynamicTextPlanner.EstimateFor(
            _request, _reader.Limits, _style, _backdrop, Figures.Glyph?.Field ?? Target.Name, target, _plan.Estimate.Check);
        if (scans)
        {
            _ = Animation;
        }

        return _plan with { Estimate = estimate, MatchedFontSize = Figures.Glyph?.Typed?.MatchedFontSize };
    }

    public override void Run(RunContext context)
    {
        // The decoders and the encoder start first, since they take a while to do so.
        ClipLayout layout = ResultLayout();
        double seconds = layout.Timeline.Seconds;
        using var frames = new LoopedFrames(context, _request.File(Style), _style, seconds);
        using LoopedFrames? scenery = _backdrop?.Clip is { } clip ? new(context, _backdrop.File, clip, seconds) : null;
        using FrameOutput output = context.AddClip(RunContext.Result, _request.Format!, layout);

        double matched = MatchingFrames / (MatchingFrames + layout.Timeline.FrameCount);
        Animator animator =
            DynamicTextTransfer.Match(Animation, Figures.Source, Figures.Target, Options(), context.Compute.Step(0, matched));
        Play(animator, layout, frames, scenery, output, context.Compute.Step(matched, 0.99));
        output.Finish();
        if (_request.OptionalFile(Source) is null || _request.WantsOutput(MaskOutput))
        {
            context.AddImage(MaskOutput, Figures.SourceMask!);
        }

        if (_request.WantsOutput(GlyphFields.TargetMaskOutput))
        {
            context.AddImage(GlyphFields.TargetMaskOutput, Figures.DrawTargetMask());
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

    private ClipLayout ResultLayout()
    {
        ClipLayout timing = DynamicTextPlanner.TimingOf(_style, _backdrop).Layout;
        Size target = Figures.Target.Size;
        return new(_backdrop?.CanvasFor(target) ?? target, timing.Timeline)
        {
            HasAlpha = HasAlpha(),
            Sound = timing.Sound ?? _style.Layout.Sound ?? _backdrop?.Clip?.Layout.Sound,
            FrameNames = timing.FrameNames,
        };
    }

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

    private void Play(Animator animator, ClipLayout layout, LoopedFrames frames, LoopedFrames? scenery, FrameOutput output, Compute compute)
    {
        var result = Image.Uninitialized(animator.Size);
        Embedder? embedder = _backdrop is null ? null : new(Animation, Figures.Source, animator, layout.Size, SettleBlend(), compute);
        Embedder? lifter = _request.Get(Transparent)
            ? new(Animation, Figures.Source, animator, layout.Size, Engine.DynamicText.Blend.Matte, compute)
            : null;
        Image canvas = embedder is null ? result : Image.Uninitialized(layout.Size);
        SetBackground(_stillBackground.Value);
        for (int i = 0; i < layout.Timeline.FrameCount; i++)
        {
            double seconds = layout.Timeline.StartOf(i);
            if (frames.Advance(seconds) is { } frame)
            {
                animator.Render(frame, result, compute);
                lifter?.Lift(result, compute);
            }

            SetBackground(scenery?.Advance(seconds));
            embedder?.Embed(result, canvas, compute);
            output.Write(canvas);
            compute.Report((i + 1.0) / layout.Timeline.FrameCount);
        }

        void SetBackground(Image? background)
        {
            if (background is not null)
            {
                embedder!.SetBackground(Resampler.Resize(background, layout.Size, compute), compute);
            }
        }
    }

    private Blend SettleBlend()
    {
        string usual = Animation.IsTransparent ? "matte" : "poisson";
        _request.Settle(DynamicTextFields.Blend, _request.Optional(DynamicTextFields.Blend) ?? usual);
        return _request.Choice<Blend>(DynamicTextFields.Blend);
    }
}
