using Likewise.Engine.DynamicText;
using Likewise.Engine.Pixels;
using Likewise.Media.Video;

namespace Likewise.Methods.DynamicText;

/// <summary>A loop shown at a higher rate than its own. Repeating frames would judder, so each dissolves into the next.</summary>
internal sealed class SmoothedFrames(LoopedFrames frames, Clip clip)
{
    /// <summary>A frame that shows for longer is meant to be seen as a step, like a blinking sign's.</summary>
    private const double LongestDissolve = 1 / 14.0;

    private readonly Image _mixed = Image.Uninitialized(clip.Size);
    private Image _current = Image.Uninitialized(clip.Size), _next = Image.Uninitialized(clip.Size);
    private int _number = -1;

    public static bool IsNeeded(Timeline own, Timeline shown) => shown.FrameCount / shown.Seconds > 1.01 * own.FrameCount / own.Seconds;

    /// <summary>The picture at rising times, valid until the next call.</summary>
    public Image At(double seconds)
    {
        Timeline timeline = clip.Timeline;
        int number = timeline.FrameAt(seconds);
        if (number != _number)
        {
            if (_number >= 0 && number == (_number + 1) % clip.FrameCount)
            {
                (_current, _next) = (_next, _current);
            }
            else
            {
                frames.Frame(number).Pixels.CopyTo(_current.Pixels, 0);
            }

            frames.Frame((number + 1) % clip.FrameCount).Pixels.CopyTo(_next.Pixels, 0);
            _number = number;
        }

        double start = timeline.StartOf(number), length = timeline.StartOf(number + 1) - start;
        if (length > LongestDissolve)
        {
            return _current;
        }

        Dissolve.Between(_current, _next, (float)Math.Clamp(Math.IEEERemainder(seconds - start, timeline.Seconds) / length, 0, 1), _mixed);
        return _mixed;
    }
}
