using Likewise.Engine;
using Likewise.Engine.DynamicText;
using Likewise.Engine.Filters;
using Likewise.Engine.Guided;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using static Likewise.Methods.DynamicText.DynamicTextFields;

namespace Likewise.Methods.DynamicText;

/// <summary>Finds the matches, and then streams every frame through them.</summary>
internal sealed class DynamicTextJob(
    MethodRequest request, Clip style, Lazy<Animation> animation, Figures figures, Backdrop? backdrop, string format)
{
    /// <summary>Matching takes about as long as this many frames.</summary>
    private const double MatchingFrames = 100;

    public Size Canvas => backdrop?.CanvasFor(figures.Target.Size) ?? figures.Target.Size;

    /// <summary>Of the style and a moving background, the longer sets the timing and the shorter loops.</summary>
    public Timeline Timeline => backdrop?.Clip?.Timeline is { } other && other.Seconds > style.Timeline.Seconds ? other : style.Timeline;

    private Sound? Sound => Timeline == style.Timeline
        ? style.Layout.Sound ?? backdrop?.Clip?.Layout.Sound
        : backdrop!.Clip!.Layout.Sound ?? style.Layout.Sound;

    public void Run(RunContext context)
    {
        // The decoders and the encoder start first, since they take a while to do so.
        bool hasAlpha = backdrop?.HasAlpha ?? (request.Get(Transparent) || animation.Value.IsTransparent);
        using var frames = new LoopedFrames(context, request.File(Style), style, Timeline.Seconds);
        using LoopedFrames? scenery = backdrop?.Clip is { } clip ? new(context, backdrop.File, clip, Timeline.Seconds) : null;
        IReadOnlyList<string>? names = (Timeline == style.Timeline ? style : backdrop!.Clip!).Layout.FrameNames;
        using FrameOutput output =
            context.AddClip(RunContext.Result, format, new(Canvas, Timeline) { HasAlpha = hasAlpha, Sound = Sound, FrameNames = names });

        double matched = MatchingFrames / (MatchingFrames + Timeline.FrameCount);
        Animator animator = DynamicTextTransfer.Match(
            animation.Value, figures.Source, figures.Target, Options(), context.Compute.Step(0, matched));
        Play(animator, frames, scenery, output, context.Compute.Step(matched, 0.99));
        output.Finish();
        if (request.OptionalFile(Source) is null || request.WantsOutput(MaskOutput))
        {
            context.AddImage(MaskOutput, figures.SourceMask!);
        }

        if (request.WantsOutput(GlyphFields.TargetMaskOutput))
        {
            context.AddImage(GlyphFields.TargetMaskOutput, figures.TargetMask!);
        }

        if (request.WantsOutput(MatchesOutput))
        {
            context.AddImage(MatchesOutput, MatchMap.Preview(animator.Matches, context.Compute));
        }
    }

    private DynamicTextOptions Options() => new()
    {
        Seed = request.Seed,
        Quality = request.Quality,
        GuideWeight = request.Get(GuideWeight),
        GuideFalloff = request.Get(GuideFalloff),
        OutlineBias = request.Get(OutlineBias),
        Temperature = request.Get(Temperature),
    };

    private void Play(Animator animator, LoopedFrames frames, LoopedFrames? scenery, FrameOutput output, Compute compute)
    {
        var result = Image.Uninitialized(animator.Size);
        Embedder? embedder = backdrop is null ? null : Embed(animator, compute);
        Embedder? lifter = request.Get(Transparent) ? new(
            animation.Value, figures.Source, animator, Canvas, Engine.DynamicText.Blend.Matte, compute) : null;
        Image canvas = embedder is null ? result : Image.Uninitialized(Canvas);
        for (int i = 0; i < Timeline.FrameCount; i++)
        {
            if (frames.Advance(Timeline.StartOf(i)) is { } frame)
            {
                animator.Render(frame, result, compute);
                lifter?.Lift(result, compute);
            }

            if ((i == 0 && scenery is null ? backdrop?.Picture : scenery?.Advance(Timeline.StartOf(i))) is { } background)
            {
                embedder!.SetBackground(Resampler.Resize(background, Canvas, compute), compute);
            }

            embedder?.Embed(result, canvas, compute);
            output.Write(canvas);
            compute.Report((i + 1.0) / Timeline.FrameCount);
        }
    }

    private Embedder Embed(Animator animator, Compute compute)
    {
        request.Settle(
            DynamicTextFields.Blend, request.Optional(DynamicTextFields.Blend) ?? (animation.Value.IsTransparent ? "matte" : "poisson"));
        return new(animation.Value, figures.Source, animator, Canvas, request.Choice<Blend>(DynamicTextFields.Blend), compute);
    }
}
