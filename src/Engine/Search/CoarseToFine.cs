using Likewise.Engine.Threads;

namespace Likewise.Engine.Search;

/// <summary>A method's matches on one level of its pyramid, with its own cost and vote.</summary>
internal interface ISearchLevel
{
    /// <summary>Repaints the target from the matches.</summary>
    void Vote(Compute compute);

    /// <summary>Improves the matches once. <paramref name="pass"/> counts the passes on this level.</summary>
    void Search(int pass, Compute compute);
}

/// <summary>How long one level is searched.</summary>
/// <param name="Cells">How many matches it holds, which its time follows.</param>
/// <param name="Rounds">Rounds of one vote and then search.</param>
/// <param name="Passes">Search passes in each round.</param>
/// <param name="OpeningPasses">Passes before the first vote, against whatever the target starts with.</param>
internal sealed record LevelEffort(long Cells, int Rounds, int Passes = 1, int OpeningPasses = 0)
{
    public double Work => Cells * (1.0 + OpeningPasses + (Rounds * Passes));
}

/// <summary>Coarse-to-fine search and vote (Wexler et al. 2007), for every method that has a pyramid.</summary>
internal static class CoarseToFine
{
    /// <summary>Returns the finest level. No vote follows its last search, since each method paints its result in its own way.</summary>
    /// <param name="schedule">The levels, from the coarsest to the finest.</param>
    /// <param name="start">Makes the level at an index, with first matches from the level before it, if there is one.</param>
    /// <param name="compute">Threads, progress and cancellation.</param>
    public static TLevel Run<TLevel>(IReadOnlyList<LevelEffort> schedule, Func<int, TLevel?, TLevel> start, Compute compute)
        where TLevel : class, ISearchLevel
    {
        double total = 0, done = 0;
        foreach (LevelEffort effort in schedule)
        {
            total += effort.Work;
        }

        TLevel? level = null;
        for (int index = 0; index < schedule.Count; index++)
        {
            LevelEffort effort = schedule[index];
            level = start(index, level);
            for (int round = 0, pass = 0; round <= effort.Rounds; round++)
            {
                if (round > 0)
                {
                    level.Vote(compute);
                }

                for (; pass < effort.OpeningPasses + (round * effort.Passes); pass++)
                {
                    level.Search(pass, compute);
                }

                compute.Report((done + (effort with { Rounds = round }).Work) / total);
            }

            done += effort.Work;
        }

        return level!;
    }
}
