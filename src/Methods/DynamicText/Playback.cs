using Likewise.Engine.DynamicText;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.DynamicText;

/// <summary>Streams the style's frames, and the background's, into the result. Making one starts the decoders and the encoder.</summary>
internal sealed class Playback : IDisposable
{
    private readonly ClipLayout _layout;
    private readonly LoopedFrames _frames;
    private readonly SmoothedFrames? _smoothed;
    private readonly LoopedFrames? _scenery;
    private readonly FrameOutput _output;

    public Playback(RunContext context, MethodRequest request, Clip style, BackgroundFile? backdrop, ClipLayout layout)
    {
        _layout = layout;
        try
        {
            _frames = new(context, request.File(DynamicTextFields.Style), style, layout.Timeline.Seconds);
            _smoothed = SmoothedFrames.IsNeeded(style.Timeline, layout.Timeline) ? new(_frames, style) : null;
            _scenery = backdrop?.Clip is { } clip ? new(context, backdrop.File, clip, layout.Timeline.Seconds) : null;
            _output = context.AddClip(RunContext.Result, request.Format!, layout);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <param name="animator">Turns the style's frames into the title's.</param>
    /// <param name="embedder">Takes the example's ground out, and sets the title into the background if there is one.</param>
    /// <param name="still">A background that does not move.</param>
    /// <param name="compute">Is told the progress.</param>
    public void Play(Animator animator, Embedder? embedder, Image? still, Compute compute)
    {
        bool hasBackground = still is not null || _scenery is not null;
        Image title = Image.Uninitialized(animator.Size), canvas = hasBackground ? Image.Uninitialized(_layout.Size) : title;
        if (still is not null)
        {
            embedder!.SetBackground(Resampler.ResizePicture(still, _layout.Size, compute), compute);
        }

        for (int i = 0; i < _layout.Timeline.FrameCount; i++)
        {
            double seconds = _layout.Timeline.StartOf(i);
            if ((_smoothed?.At(seconds) ?? _frames.Advance(seconds)) is { } frame)
            {
                animator.Render(Resampler.ResizePicture(frame, animator.Matches.Source, compute), title, compute);
                if (!hasBackground)
                {
                    embedder?.Lift(title, compute);
                }
            }

            if (_scenery?.Advance(seconds) is { } background)
            {
                embedder!.SetBackground(background, compute);
            }

            if (hasBackground)
            {
                embedder!.Embed(title, canvas, compute);
            }

            _output.Write(canvas);
            compute.Report((i + 1.0) / _layout.Timeline.FrameCount);
        }

        _output.Finish();
    }

    public void Dispose()
    {
        _output?.Dispose();
        _scenery?.Dispose();
        _frames?.Dispose();
    }
}
