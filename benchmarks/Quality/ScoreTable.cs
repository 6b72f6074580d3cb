using System.Text;
using Likewise.Quality.Cases;
using Likewise.Quality.Scores;

namespace Likewise.Quality;

/// <summary>Gathers the cases' scores into one row for each score of each method.</summary>
internal sealed class ScoreTable
{
    private readonly List<Entry> _entries = [];

    public bool IsEmpty => _entries.Count == 0;

    public void Add(string method, string caseName, CaseScores scores)
    {
        foreach (Score baseline in scores.Baseline)
        {
            double[] bySeed = [.. scores.BySeed.Select(run => run.Single(score => score.Name == baseline.Name).Value)];
            _entries.Add(new(method, caseName, baseline, bySeed));
        }
    }

    public string ToMarkdown()
    {
        var text = new StringBuilder("| Method | Score | Ideal | Likewise | Range over seeds | Doing nothing | By case |\n");
        text.Append("|---|---|--:|--:|--:|--:|---|\n");
        foreach (var cases in _entries.GroupBy(entry => (entry.Method, entry.Baseline.Name)))
        {
            double[] means = [.. cases.First().BySeed.Select((_, seed) => cases.Average(entry => entry.BySeed[seed]))];
            string[] cells =
            [
                $"`{cases.Key.Method}`",
                cases.Key.Name,
                Figure(cases.Average(entry => entry.Baseline.Ideal)),
                Figure(means.Average()),
                Figure(means.Max() - means.Min()),
                Figure(cases.Average(entry => entry.Baseline.Value)),
                string.Join(", ", cases.Select(entry => $"{entry.Case.Replace("|", "\\|")} {Figure(entry.BySeed.Average())}")),
            ];
            text.Append("| ").AppendJoin(" | ", cells).Append(" |\n");
        }

        return text.ToString();
    }

    // A custom format, since F2 prints a tiny negative number as -0.00.
    private static string Figure(double value) => $"{value:0.00;-0.00;0.00}";

    private sealed record Entry(string Method, string Case, Score Baseline, double[] BySeed);
}
