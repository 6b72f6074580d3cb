using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.StyleBlit;
using static Likewise.Methods.Portrait.PortraitFields;

namespace Likewise.Methods.Portrait;

/// <summary>The runs of a clip's frames in which no face was found.</summary>
internal sealed class LostFrames
{
    private const int MostNamed = 12;

    private readonly List<(int First, int Last)> _runs = [];
    private int _frames;
    private int _lost;

    public void Add(bool hasFace)
    {
        int frame = _frames++;
        if (hasFace)
        {
            return;
        }

        _lost++;
        if (_runs is [.., var (first, last)] && last == frame - 1)
        {
            _runs[^1] = (first, frame);
        }
        else
        {
            _runs.Add((frame, frame));
        }
    }

    /// <summary>Names the frames in a warning, or refuses a clip that has no others.</summary>
    public void Report(MethodRequest request, PortraitMode mode)
    {
        if (_lost == _frames)
        {
            throw InputReader.Refusal(
                request.File(Target), "no face was found in any frame; use a clip of a face from the front or in a three-quarter view");
        }

        if (_lost == 0)
        {
            return;
        }

        string named =
            string.Join(", ", _runs.Take(MostNamed).Select(run => run.First == run.Last ? $"{run.First}" : $"{run.First}-{run.Last}"));
        string more = _runs.Count > MostNamed ? $" and {_runs.Count - MostNamed} later stretches" : "";
        string outcome = mode switch
        {
            PortraitMode.Face => "They are unpainted.",
            PortraitMode.Full => "They show only the style's background.",
            _ => "They are painted without one.",
        };
        request.Warn(
            "face_lost", Target.Name, $"No face was found in {_lost} of {_frames} frames, counted from 0: {named}{more}. {outcome}");
    }
}
