using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Imaging;

namespace Likewise.Engine.Flow;

/// <summary>For each pixel of one frame, how far away the same point lies in another.</summary>
internal sealed class FlowField(Size size)
{
    public PaddedPlane X { get; } = new(size);

    public PaddedPlane Y { get; } = new(size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector2 Sample(Vector2 point) => new(X.Sample(point.X, point.Y), Y.Sample(point.X, point.Y));

    public void ExtendRow(int y)
    {
        X.ExtendRow(y);
        Y.ExtendRow(y);
    }
}
