using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Video.Tracking;

namespace Likewise.Engine.Video.Painting;

/// <summary>A piece of the key that votes on a square of the frame.</summary>
internal struct Piece
{
    /// <summary>
    /// Its weight at each sample of the square's upper and lower half. Those of earlier pieces are added before
    /// <see cref="PieceVote.Share"/>, which leaves whole numbers.
    /// </summary>
    public Vector256<float> Upper, Lower;

    /// <summary>Where in the key the square starts, by each quarter's offset.</summary>
    public Vector128<float> X, Y;

    /// <summary>Packed.</summary>
    public long Tint;

    /// <summary>A bit for each sample at which it has a whole weight.</summary>
    public uint Samples;

    public readonly Vector2 Corner
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new Vector2(X[0] + X[3], Y[0] + Y[3]) * 0.5f;
    }
}
