namespace Likewise.Engine.Search;

/// <summary>A method's own part of the match cost. It is a struct, so that the search inlines it. Threads share it.</summary>
internal interface ICostTerm
{
    /// <summary>The cost of matching two patch centres, from 0 to 2^30, given their distance in feature units.</summary>
    int Cost(int patchDistance, int targetX, int targetY, int sourceX, int sourceY);
}
