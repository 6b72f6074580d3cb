namespace Likewise.Engine.Search;

/// <summary>How <see cref="Synthesizer"/> searches one level of its pyramid.</summary>
/// <param name="Halvings">0 for the full size.</param>
/// <param name="PatchSize">The side of a patch.</param>
/// <param name="Step">The pixels between cells.</param>
/// <param name="Effort">For how long.</param>
/// <param name="Search">What each pass tries.</param>
internal sealed record LevelPlan(int Halvings, int PatchSize, int Step, LevelEffort Effort, SearchPass Search);
