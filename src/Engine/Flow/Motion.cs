using System.Numerics;
using System.Runtime.CompilerServices;

namespace Likewise.Engine.Flow;

/// <summary>A flow field read in the pixels of a frame that is <paramref name="scale"/> times its size.</summary>
internal readonly struct Motion(FlowField field, int scale)
{
    private readonly float _shrink = 1f / scale;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector2 At(Vector2 point) => field.Sample(((point + new Vector2(0.5f)) * _shrink) - new Vector2(0.5f)) * scale;

    /// <summary>
    /// Whether this reverse flow brings a point back from where a shift took it. If not, the point is hidden in the other
    /// frame (Sundaram, Brox and Keutzer 2010, with a tolerance that grows with this field's pixels).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Undoes(Vector2 point, Vector2 shift)
    {
        Vector2 back = At(point + shift);
        return FastMath.SquaredLength(shift + back)
            < (0.01f * (FastMath.SquaredLength(shift) + FastMath.SquaredLength(back))) + (0.5f * scale);
    }
}
