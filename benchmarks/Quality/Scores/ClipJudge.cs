namespace Likewise.Quality.Scores;

/// <summary>Scores painted clips against true frames. The first frame is the key, so only those after it count.</summary>
internal sealed class ClipJudge(Picture[] footage, Picture[] truth)
{
    private readonly StillJudge[] _frames = [.. footage.Zip(truth, (frame, painted) => new StillJudge(frame, painted))];
    private readonly BlockMotion[][] _motion = [.. footage.Zip(footage.Skip(1), BlockMotion.Between)];

    /// <exception cref="InvalidDataException">The result has another length or size.</exception>
    public Score[] Judge(Picture[] result)
    {
        if (result.Length != truth.Length)
        {
            throw new InvalidDataException($"the result has {result.Length} frames, and the truth {truth.Length}");
        }

        Score[] stills = Score.Average(_frames.Zip(result, (judge, frame) => judge.Judge(frame)).Skip(1));
        return [.. stills, new("Flicker", Flicker(result))];
    }

    /// <summary>How much more the paint changes along the footage's motion than the truth's does.</summary>
    private double Flicker(Picture[] result)
    {
        float[] excess =
        [
            .. _motion.SelectMany((blocks, n) =>
                blocks.Select(block => Math.Max(block.Change(result[n], result[n + 1]) - block.Change(truth[n], truth[n + 1]), 0))),
        ];
        if (excess.Length == 0)
        {
            throw new InvalidDataException("nothing in the footage can be followed from one frame to the next");
        }

        return excess.Average();
    }
}
