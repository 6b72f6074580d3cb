using Likewise.Contracts;
using Likewise.Media;
using Likewise.Media.Video;
using Likewise.Methods.Requests;
using static Likewise.Methods.DynamicText.DynamicTextFields;

namespace Likewise.Methods.DynamicText;

/// <summary>The result's length, rate and sound.</summary>
internal static class Timing
{
    /// <summary>A layout that is right in all but its pixels.</summary>
    public static ClipLayout Of(MethodRequest request, Clip style, Clip? footage, Limits limits)
    {
        double seconds = request.Optional(Duration) ?? Math.Max(style.Timeline.Seconds, footage?.Timeline.Seconds ?? 0);
        if (request.IsGiven(Duration) && seconds > limits.MaxVideoSeconds)
        {
            throw new BadInputException(Duration.Name, FormattableString.Invariant($"the limit is {limits.MaxVideoSeconds} seconds"));
        }

        // A short GIF may have only a frame or two in a second, so it sets the pace only if it is the longer.
        bool followsFootage = footage is not null && (footage.Type.IsVideo() || footage.Timeline.Seconds > style.Timeline.Seconds);
        ClipLayout pace = (followsFootage ? footage! : style).Layout;
        bool isZipsRate = style.Type == FileType.Zip || footage?.Type == FileType.Zip;
        ClipLayout timed = request.Optional(Fps) is { } rate && !isZipsRate ? pace.AtRate(rate, seconds) : pace.Lasting(seconds);
        return timed with
        {
            Sound = footage?.Layout.SoundWithin(timed.Timeline.Seconds) ?? style.Layout.SoundWithin(timed.Timeline.Seconds),
            Timecode = followsFootage ? timed.Timecode : null,
        };
    }
}
