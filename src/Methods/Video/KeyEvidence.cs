using Likewise.Engine.Video.Keys;

namespace Likewise.Methods.Video;

/// <summary>How well one key fits the frames that it has been compared with.</summary>
/// <param name="key">Its outlines.</param>
/// <param name="nearby">The frames that its name could mean, with their neighbours.</param>
internal sealed class KeyEvidence(Outlines key, SortedSet<int> nearby)
{
    // Another peak of this share of the best score is a rival, if the score dips under the second share between the two.
    private const float RivalShare = 0.97f, DipShare = 0.85f;

    private static readonly int[] Steps = [-12, -2, -1, 0, 1, 2, 12];

    private readonly Dictionary<int, KeyFit> _fits = [];
    private readonly List<float> _scores = [];
    private readonly List<int> _frames = [];
    private KeyFit? _best;

    public SortedSet<int> Nearby => nearby;

    /// <summary>The frame that it fits best.</summary>
    public int Best { get; private set; }

    /// <summary>Whether it follows any frame's outlines.</summary>
    public bool IsRelated => _best is { IsRelated: true };

    /// <summary>Whether it is a plain wash, which suits every frame alike.</summary>
    public bool IsPlain => key.Weight < 1;

    /// <summary>The frames around a named one that are tried. In gentle motion it stands out only from the far ones.</summary>
    public static int[] Around(int frame) => Array.ConvertAll(Steps, step => frame + step);

    public bool HasSeen(int frame) => _frames.Contains(frame);

    public void Compare(int number, Outlines frame)
    {
        KeyFit fit = key.FitTo(frame);
        _frames.Add(number);
        _scores.Add(fit.Score);
        if (nearby.Contains(number))
        {
            _fits[number] = fit;
        }

        if (_best is null || fit.Score > _best.Score)
        {
            (Best, _best) = (number, fit);
        }
    }

    /// <summary>Whether the key was clearly not painted on a frame that its name could mean.</summary>
    public bool RulesOut(int frame) => IsRelated && (!_fits.TryGetValue(frame, out KeyFit? fit) || _best!.Beats(fit));

    /// <summary>Whether such a frame stands out among those around it.</summary>
    public bool BearsOut(int frame) => IsRelated && !RulesOut(frame) && _fits.Values.Any(_fits[frame].Beats);

    /// <summary>A frame in another part of the clip that fits as well as the best. The frames must have come in order.</summary>
    public int? Rival()
    {
        for (int step = -1; step <= 1; step += 2)
        {
            bool hasDipped = false;
            for (int i = _frames.IndexOf(Best); i >= 0 && i < _frames.Count; i += step)
            {
                hasDipped |= _scores[i] < DipShare * _best!.Score;
                if (hasDipped && _scores[i] > RivalShare * _best.Score)
                {
                    return _frames[i];
                }
            }
        }

        return null;
    }
}
