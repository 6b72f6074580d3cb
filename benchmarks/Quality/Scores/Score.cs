namespace Likewise.Quality.Scores;

/// <param name="Ideal">The value of a right answer.</param>
internal sealed record Score(string Name, double Value, double Ideal = 0)
{
    /// <summary>The mean of each score over several lists of the same scores.</summary>
    public static Score[] Average(IEnumerable<Score[]> lists) =>
    [
        .. lists.SelectMany(list => list)
            .GroupBy(score => score.Name)
            .Select(same => same.First() with { Value = same.Average(score => score.Value) }),
    ];
}
