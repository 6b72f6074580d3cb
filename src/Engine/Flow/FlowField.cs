using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Flow;

/// <summary>For each pixel of one frame, how far away the same point lies in another.</summary>
internal sealed class FlowField(Size size)
{
    private readonly Vector2 _last = new(size.Width - 1, size.Height - 1);

    public FloatPlane X { get; } = FloatPlane.Padded(size);

    public FloatPlane Y { get; } = FloatPlane.Padded(size);

    /// <summary><see cref="FloatPlane.Sample(float, float)"/> of both planes in one vector, as each anchor needs in each frame.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector2 Sample(Vector2 point)
    {
        point = FastMath.Clamp(point, default, _last);
        Vector128<int> whole = FastMath.Truncate(point.AsVector128Unsafe());
        Vector2 share = point - Vector128.ConvertToSingle(whole).AsVector2();
        EightPixels x = X.At(whole[0], whole[1]), y = Y.At(whole[0], whole[1]);

        // Left and right of X, then of Y.
        Vector128<float> upper = Vector128.Create(x.Pair(0), y.Pair(0)).AsSingle();
        Vector128<float> lower = Vector128.Create(x.Pair(1), y.Pair(1)).AsSingle();
        Vector128<float> between = upper + ((lower - upper) * share.Y), left = Vector128.Shuffle(between, Vector128.Create(0, 2, 0, 2));
        return (left + ((Vector128.Shuffle(between, Vector128.Create(1, 3, 1, 3)) - left) * share.X)).AsVector2();
    }

    public void ExtendRow(int y)
    {
        X.ExtendRow(y);
        Y.ExtendRow(y);
    }
}
