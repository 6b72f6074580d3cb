using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Likewise.Engine.Video;

/// <summary>A piece of the key that votes on a block of the frame.</summary>
internal unsafe struct Piece
{
    /// <summary>Its weight at each pixel of the block's upper and lower half. For the vote, those of earlier pieces are added.</summary>
    public Vector256<float> Upper, Lower;

    /// <summary>Where in the key the block starts, by each quarter's offset.</summary>
    public Vector128<float> X, Y;

    /// <summary>Packed.</summary>
    public long Tint;

    /// <summary>How far apart, in pixels, the offsets of a block's quarters may be when it is read whole.</summary>
    private const float RigidBelow = 0.6f;

    public readonly Vector2 Corner
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new Vector2(X[0] + X[3], Y[0] + Y[3]) * 0.5f;
    }

    /// <summary>Reads it as one rigid block, or quarter by quarter if it is stretched enough for that to show.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Read(KeySampler sampler, Vector256<short>* rows)
    {
        if (KeySampler.Spread(X, Y) < RigidBelow)
        {
            Vector2 corner = Corner;
            sampler.Read(corner.X, corner.Y, KeySampler.Block, rows);
        }
        else
        {
            sampler.ReadQuarters(X + Vector128.Create(0f, 2, 0, 2), Y + Vector128.Create(0f, 0, 2, 2), rows);
        }

        for (int y = 0; y < KeySampler.Block && Tint != 0; y++)
        {
            rows[y] = Video.Tint.Add(rows[y], Vector256.Create(Tint).AsInt16());
        }
    }
}
