namespace Likewise.Engine.Search;

/// <summary>A method's cost, for many candidates at a time. Threads share it.</summary>
internal interface IMatchCost
{
    /// <summary>Sets their costs, from 0 to 2^30. Where they have limits, it may drop those that will not beat them.</summary>
    void Price(ref Candidates candidates, PatchDistance distance);
}

/// <summary>The patch distance alone.</summary>
internal sealed class DistanceCost : IMatchCost
{
    public void Price(ref Candidates candidates, PatchDistance distance) => distance.Measure(in candidates);
}

/// <summary>A cost that is worked out one match at a time.</summary>
internal sealed unsafe class TermCost<TTerm>(TTerm term) : IMatchCost
    where TTerm : struct, ICostTerm
{
    public void Price(ref Candidates candidates, PatchDistance distance)
    {
        distance.Measure(in candidates);
        TTerm own = term;
        Candidates list = candidates;
        for (nint i = 0; i < list.Count; i++)
        {
            list.Costs[i] = own.Cost(list.Costs[i], (ushort)list.Cells[i], list.Y, (ushort)list.Sources[i], (int)(list.Sources[i] >> 16));
        }
    }
}
