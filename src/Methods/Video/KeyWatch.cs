using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video.Keys;

namespace Likewise.Methods.Video;

/// <summary>
/// Holds each key against the frames around it as painting reads them. A check of its own would decode most of a long clip once more,
/// and on one machine.
/// </summary>
/// <param name="size">The clip's.</param>
/// <param name="compute">The threads to use.</param>
/// <param name="doubt">Is told of a key that does not stand out on its frame.</param>
internal sealed class KeyWatch(Size size, Compute compute, Action<Keyframe, KeyEvidence> doubt)
{
    /// <summary>Beside a key's neighbours, one frame in so many is tried, in case it belongs far from its number.</summary>
    private const int Spacing = 6;

    private readonly Dictionary<Keyframe, KeyEvidence> _open = [];

    public void Open(Keyframe key, Image painting) =>
        _open[key] = new(new(painting, size, compute), [.. KeyEvidence.Around(key.Frame)]);

    public void See(int number, Image frame)
    {
        Outlines? outlines = null;
        foreach (var (key, evidence) in _open)
        {
            if ((evidence.Nearby.Contains(number) || number % Spacing == 0) && !evidence.HasSeen(number))
            {
                evidence.Compare(number, outlines ??= new(frame, size, compute));

                // As in the check before a job, a lone key on frame 0 that stands out among its neighbours needs no more.
                if (key.Frame == 0 && _open.Count == 1 && number == evidence.Nearby.Max && evidence.BearsOut(key.Frame))
                {
                    _open.Remove(key);
                }
            }
        }
    }

    /// <summary>Judges a key, unless none of its neighbours was read, as in the middle of a long span.</summary>
    public void Close(Keyframe? key)
    {
        if (key is not null && _open.Remove(key, out KeyEvidence? evidence) && evidence.Nearby.Count(evidence.HasSeen) > 1
            && !evidence.BearsOut(key.Frame))
        {
            doubt(key, evidence);
        }
    }
}
