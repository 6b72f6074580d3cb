using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Search;

/// <summary>One level of a running synthesis, as <see cref="SynthesisSettings.Search"/> sees it.</summary>
public sealed class PyramidLevel : ISearchLevel
{
    private readonly Voter _voter;

    internal PyramidLevel(LevelPlan plan, FeatureMap target, FeatureMap source, FeatureEncoding encoding, PyramidLevel? coarser)
    {
        (Plan, Encoding, Coarser) = (plan, encoding, coarser);
        Searcher = new(target, source, new(target.Size, source.Size, plan.PatchSize, plan.Step));
        _voter = new(Field, source.PixelBytes, encoding.StyleChannels);
    }

    public LevelPlan Plan { get; }

    public FeatureEncoding Encoding { get; }

    public Searcher Searcher { get; }

    public MatchField Field => Searcher.Field;

    /// <summary>The level that ran before, as it was left.</summary>
    public PyramidLevel? Coarser { get; }

    internal Action<PyramidLevel, SearchPass>? OwnSearch { get; init; }

    /// <summary>Searches and paints only where this one-channel mask of the level's size is set.</summary>
    public void LimitTarget(Image? mask) => Searcher.LimitTarget(_voter.Mask = mask);

    void ISearchLevel.Vote(Compute compute) => _voter.Vote(Searcher.Source, Searcher.Target, compute);

    void ISearchLevel.Search(int pass, Compute compute) =>
        (OwnSearch ?? ((_, search) => Searcher.Search(search, compute)))(this, Plan.Search with { Number = pass });
}
