using Likewise.Engine.Threads;

namespace Likewise.Engine.Search;

/// <summary>A level whose passes are all alike, and whose vote is the plain mean.</summary>
/// <param name="searcher">Its maps and matches.</param>
/// <param name="styleChannels">How many bytes at the start of each pixel the vote paints.</param>
/// <param name="search">What each pass tries.</param>
/// <param name="cost">What it minimises.</param>
internal sealed class PyramidLevel(Searcher searcher, int styleChannels, SearchPass search, IMatchCost cost) : ISearchLevel
{
    private readonly Voter _voter = new(searcher.Field, searcher.Source.PixelBytes, styleChannels);

    public Searcher Searcher => searcher;

    public MatchField Field => searcher.Field;

    public void Vote(Compute compute) => _voter.Vote(searcher.Source, searcher.Target, compute);

    public void Search(int pass, Compute compute) => searcher.Search(search with { Number = pass }, cost, compute);
}
