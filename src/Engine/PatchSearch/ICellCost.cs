using System.Runtime.CompilerServices;

namespace Likewise.Engine.PatchSearch;

/// <summary>An <see cref="ICostTerm"/> that reads the target's side once for all of a cell's candidates. Each thread has a copy.</summary>
internal interface ICellCost
{
    /// <summary>Takes the centre of the target patch whose candidates follow.</summary>
    void Hold(int targetX, int targetY);

    /// <summary>From 0 to 2^30. A branch that depends on the candidate costs the search more than a patch distance does.</summary>
    int Cost(int patchDistance, int sourceX, int sourceY);
}

internal struct CellCost<TTerm>(TTerm term) : ICellCost
    where TTerm : struct, ICostTerm
{
    private int _targetX, _targetY;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Hold(int targetX, int targetY) => (_targetX, _targetY) = (targetX, targetY);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Cost(int patchDistance, int sourceX, int sourceY) => term.Cost(patchDistance, _targetX, _targetY, sourceX, sourceY);
}
