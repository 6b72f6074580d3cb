using Likewise.Engine.Pixels;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.DynamicText;

/// <summary>The frame that a clip shows at rising times, starting over at its end.</summary>
internal sealed class LoopedFrames : IDisposable
{
    /// <summary>A loop that fits in this is kept, since a video takes longer to reopen than a short one takes to decode.</summary>
    public const long KeptBytes = 32 << 20;

    private readonly Func<FrameInput> _open;
    private readonly Clip _clip;
    private readonly Image?[] _frames;
    private FrameInput _input;
    private int _next;
    private int _shown = -1;

    /// <summary>Starts decoding. <paramref name="seconds"/> is how long it will be played.</summary>
    public LoopedFrames(RunContext context, FormFile file, Clip clip, double seconds)
    {
        bool isKept = seconds > clip.Timeline.Seconds && clip.FrameCount * clip.Size.Area * Image.Rgba <= KeptBytes;
        (_clip, _frames, _open) = (clip, new Image?[isKept ? clip.FrameCount : 1], () => context.ReadFrames(file, clip));
        _input = _open();
    }

    /// <summary>The frame, valid until the next call, or null when it is the same as last time.</summary>
    public Image? Advance(double seconds)
    {
        int number = _clip.Timeline.FrameAt(seconds);
        return number == _shown ? null : Frame(number);
    }

    /// <summary>A frame by its number, valid until the next call.</summary>
    public Image Frame(int number)
    {
        if (number < _next && _frames.Length == 1)
        {
            FrameInput again = _open();
            _input.Dispose();
            (_input, _next) = (again, 0);
        }

        for (; _next <= number; _next++)
        {
            _input.Read(_frames[_next % _frames.Length] ??= Image.Uninitialized(_clip.Size));
        }

        return _frames[(_shown = number) % _frames.Length]!;
    }

    public void Dispose() => _input.Dispose();
}
