using Likewise.Contracts;
using Likewise.Media.Video;
using Likewise.Methods.Requests;
using static Likewise.Methods.Video.VideoFields;

namespace Likewise.Methods.Video;

/// <summary>Puts keys on frames, each on one of its own within the clip.</summary>
internal static class KeyNumbering
{
    /// <summary>The frames that the request gives, or null if they are to be found.</summary>
    public static IReadOnlyList<int>? Given(MethodRequest request, int keys)
    {
        if (!request.IsGiven(Frame))
        {
            return null;
        }

        IReadOnlyList<int> frames = request.List<int>(Frame);
        if (frames.Count != keys)
        {
            throw new BadInputException(
                Frame.Name, $"give one for each key or none, but there are {keys} of style and {frames.Count} of frame");
        }

        return frames;
    }

    /// <summary>The keys with their frames, in the clip's order.</summary>
    public static Keyframe[] Place(Keyframe[] keys, IReadOnlyList<int> frames, MethodRequest request, Clip clip)
    {
        keys = [.. keys.Select((key, i) => key with { Frame = frames[i] }).OrderBy(key => key.Frame)];
        if (keys[0].Frame < 0)
        {
            throw new BadInputException(
                FirstFrame.Name, $"is {request.Optional(FirstFrame) ?? 1}, but the key {UserText.Quote(keys[0].Name)} has a lower number");
        }

        if (keys[^1].Frame >= clip.FrameCount)
        {
            bool countsFromZero = !request.IsGiven(Frame) && !request.IsGiven(FirstFrame) && !new FrameNames(clip).HasOwnNumbers;
            string remedy = countsFromZero && keys[0].Frame > 0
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
}
