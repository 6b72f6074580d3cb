using Likewise.Contracts;
using Likewise.Media.Video;
using Likewise.Methods.Requests;
using static Likewise.Methods.Video.VideoFields;

namespace Likewise.Methods.Video;

/// <summary>Puts a request's keys on their frames, by their names or by the frames given.</summary>
internal static class KeyNumbering
{
    /// <summary>The keys with their frames, in the clip's order.</summary>
    public static Keyframe[] Place(Keyframe[] keys, MethodRequest request, Clip clip)
    {
        if (request.IsGiven(Frame) && request.IsGiven(FirstFrame))
        {
            throw new BadInputException(FirstFrame.Name, $"applies to the keys' names, and {Frame.Name} always counts from 0");
        }

        var names = new FrameNames(clip);
        IReadOnlyList<int> frames = request.IsGiven(Frame) ? request.List<int>(Frame) : FromNames(keys, request, names);
        if (frames.Count != keys.Length)
        {
            throw new BadInputException(
                Frame.Name, $"give one for each key or none, but there are {keys.Length} of style and {frames.Count} of frame");
        }

        request.Settle(Frame, frames.Cast<object>().ToArray());
        keys = [.. keys.Select((key, i) => key with { Frame = frames[i] }).OrderBy(key => key.Frame)];
        if (keys[0].Frame < 0)
        {
            throw new BadInputException(
                FirstFrame.Name, $"is {request.Optional(FirstFrame)}, but the key {UserText.Quote(keys[0].Name)} has a lower number");
        }

        if (keys[^1].Frame >= clip.FrameCount)
        {
            string remedy = CountsFromZero(request, names) && keys[0].Frame > 0
                ? $". If your frames are numbered from 1, as ffmpeg's are, or from another number, give that as {FirstFrame.Name}"
                : "";
            throw new BadInputException(
                Frame.Name,
                $"the key {UserText.Quote(keys[^1].Name)} is on frame {keys[^1].Frame}, past the end: "
                + $"the clip has frames 0 to {clip.FrameCount - 1}{remedy}");
        }

        for (int i = 1; i < keys.Length; i++)
        {
            if (keys[i].Frame == keys[i - 1].Frame)
            {
                throw new BadInputException(
                    Frame.Name,
                    $"two keys are on frame {keys[i].Frame}: {UserText.Quote(keys[i - 1].Name)} and {UserText.Quote(keys[i].Name)}");
            }
        }

        return keys;
    }

    /// <summary>Whether the keys' numbers were taken to count from 0 with nothing to say so.</summary>
    public static bool CountsFromZero(MethodRequest request, FrameNames names) =>
        !request.IsGiven(Frame) && !request.IsGiven(FirstFrame) && !names.HasOwnNumbers;

    private static int[] FromNames(Keyframe[] keys, MethodRequest request, FrameNames names) => Array.ConvertAll(keys, key =>
    {
        int? frame = names.FrameOf(key.Name, request.Optional(FirstFrame), doubt => request.Warn("frame_guessed", Frame.Name, doubt));
        if (frame is null && (keys.Length > 1 || request.IsGiven(FirstFrame)))
        {
            throw new BadInputException(Frame.Name, $"is needed, as the name of the key {UserText.Quote(key.Name)} has no frame number");
        }

        return frame ?? 0;
    });
}
