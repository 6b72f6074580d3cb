using Likewise.Engine.Pixels;

namespace Likewise.Engine.Search;

/// <summary>The effort spent on one pyramid level.</summary>
/// <param name="Halvings">0 for the full size.</param>
/// <param name="Target">The target's size on this level.</param>
/// <param name="PatchSize">The side of a patch.</param>
/// <param name="Step">The pixels between cells.</param>
/// <param name="Votes">Rounds of search and vote.</param>
/// <param name="Passes">Search passes in each round.</param>
/// <param name="Search">What each pass tries.</param>
public sealed record LevelPlan(int Halvings, Size Target, int PatchSize, int Step, int Votes, int Passes, SearchPass Search);
