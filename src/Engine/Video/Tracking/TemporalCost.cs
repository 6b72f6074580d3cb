using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Search;

namespace Likewise.Engine.Video.Tracking;

/// <summary>What the last frame says about a cell's match, in whole cells of the key.</summary>
/// <param name="X">The match that the flow brought.</param>
/// <param name="Y">The same, down.</param>
/// <param name="HomeX">The position guide, always on the side that is not mirrored.</param>
/// <param name="HomeY">The same, down.</param>
/// <param name="IsLoose">Whether the cell has no past to keep to.</param>
internal readonly record struct Prior(short X, short Y, short HomeX, short HomeY, bool IsLoose)
{
    /// <summary>Whether a match is the one that the flow brought, give or take rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Holds(int x, int y) => ((uint)(x - X + 1) <= 2) & ((uint)(y - Y + 1) <= 2);
}

/// <summary>Adds to the patch distance the position guide, a price for leaving the last match, and one for each seam.</summary>
/// <param name="field">The matches being searched, one to a pixel.</param>
/// <param name="priors">One for each cell.</param>
/// <param name="positionCost">The cost at one pixel of being one cell from home. It grows linearly, so that far places stay in
/// reach.</param>
internal readonly struct TemporalCost(MatchField field, Prior[] priors, float positionCost) : ICostTerm
{
    // Each price is a share of the patch distance plus a cost at each pixel.
    private const float JumpShare = 0.1f;
    private const float JumpCost = 20;
    private const float SeamShare = 0.08f;
    private const float SeamCost = 5;

    /// <summary>What is left of the position guide where the flow is not to be trusted.</summary>
    private const float LooseShare = 0.25f;

    private readonly Offset[] _offsets = field.Offsets;
    private readonly int _columns = field.Columns;
    private readonly int _fold = (2 * field.Target.Width) - 1;
    private readonly float _area = field.PatchSize * field.PatchSize;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Cost(int patchDistance, int targetX, int targetY, int sourceX, int sourceY) =>
        Cost(patchDistance, targetX, targetY, sourceX, sourceY, CountSeams(targetX, targetY, sourceX - targetX, sourceY - targetY));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Cost(int patchDistance, int targetX, int targetY, int sourceX, int sourceY, float seams)
    {
        ref readonly Prior prior = ref priors[(targetY * _columns) + targetX];
        float bound = Unsafe.BitCast<bool, byte>(!prior.IsLoose), jump = Unsafe.BitCast<bool, byte>(!prior.Holds(sourceX, sourceY)) * bound;
        float awayX = FastMath.Min(sourceX, _fold - sourceX) - prior.HomeX, awayY = sourceY - prior.HomeY;
        float position = MathF.Sqrt((awayX * awayX) + (awayY * awayY)) * positionCost * (LooseShare + ((1 - LooseShare) * bound));
        return FastMath.Truncate(
            (patchDistance * (1 + (JumpShare * jump) + (SeamShare * seams)))
                + (_area * (position + (JumpCost * jump) + (SeamCost * seams))));
    }

    // The search never runs neighbouring rows at once, so these reads do not race.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CountSeams(int column, int row, int x, int y)
    {
        int cell = (row * _columns) + column;
        Debug.Assert((uint)column < _columns && (uint)cell < _offsets.Length);
        ref uint own = ref Unsafe.As<Offset, uint>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_offsets), cell));
        Vector128<short> around = Vector128.Create(
            Unsafe.Add(ref own, column > 0 ? -1 : 0),
            Unsafe.Add(ref own, column < _columns - 1 ? 1 : 0),
            Unsafe.Add(ref own, row > 0 ? -_columns : 0),
            Unsafe.Add(ref own, cell + _columns < _offsets.Length ? _columns : 0)).AsInt16();
        Vector128<short> apart = Vector128.Abs(around - Vector128.Create((ushort)x | (y << 16)).AsInt16());
        Vector128<int> joined = Vector128.Equals(Vector128.GreaterThan(apart, Vector128<short>.One).AsInt32(), default);
        return 4 - (int)uint.PopCount(joined.ExtractMostSignificantBits());
    }
}
