using Likewise.Quality.Scores;

namespace Likewise.Quality.Cases;

/// <summary>Inputs whose right answer is known.</summary>
internal interface ICase
{
    string Name { get; }

    /// <summary>Runs and scores each seed. The results go into a folder of the case's name, and a sheet beside it.</summary>
    /// <exception cref="InvalidDataException">The files do not fit together, or a job failed.</exception>
    CaseScores Measure(Launcher launcher, int seeds, string output);
}

/// <param name="Baseline">The scores of an input handed back as the result.</param>
internal sealed record CaseScores(Score[] Baseline, IReadOnlyList<Score[]> BySeed);
