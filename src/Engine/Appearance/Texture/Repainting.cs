using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Texture;

/// <summary>Algorithm 1's choice, for each pixel, between the vote and the colour transfer.</summary>
internal static class Repainting
{
    /// <summary>Turns the vote's error into a mask, in place. Without a threshold, which is τ, all of the vote counts.</summary>
    public static MappedPicture<IRepainted> Select(
        MappedPicture<IPredictedError> vote, MappedPicture<IProtection> recolored, float? threshold, Compute compute)
    {
        var output = new MappedPicture<IRepainted>(vote.Packed);
        PixelLanes.Combine(output.Packed, output.Packed, new MaskAbove((int)(threshold ?? -1)), compute);
        if (threshold is not null)
        {
            CrossBilateral.Filter(output, compute);
            PixelLanes.Combine(output.Packed, recolored.Packed, default(Protect), compute);
        }

        return output;
    }

    /// <summary>Lays the vote over the colour transfer, in place, through the mask of an earlier output or else a fresh one.</summary>
    public static MappedPicture<IRepainted> Compose(
        MappedPicture<IPredictedError> vote, MappedPicture<IProtection> recolored, float? threshold, MappedPicture<IRepainted>? earlier,
        Compute compute)
    {
        if (earlier is null)
        {
            Select(vote, recolored, threshold, compute);
        }
        else
        {
            PixelLanes.Combine(vote.Packed, earlier.Packed, default(TakeMask), compute);
        }

        PixelLanes.Combine(vote.Packed, recolored.Packed, default(BlendByMask), compute);
        return new(vote.Packed);
    }

    private readonly struct TakeMask : IPixelOperator
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<int> Of(Vector<int> own, Vector<int> other) => Vector.ConditionalSelect(new(0xFF_FFFF), own, other);
    }

    /// <summary>Takes the protection off the mask.</summary>
    private readonly struct Protect : IPixelOperator
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<int> Of(Vector<int> own, Vector<int> other) =>
            (own & new Vector<int>(0xFF_FFFF)) | (((own >>> 24) * (new Vector<int>(256) - (other >>> 24))) >> 8 << 24);
    }

    /// <summary>Turns the predicted error into a mask.</summary>
    private readonly struct MaskAbove(int limit) : IPixelOperator
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<int> Of(Vector<int> own, Vector<int> other) =>
            (own & new Vector<int>(0xFF_FFFF)) | (Vector.GreaterThan(own >>> 24, new Vector<int>(limit)) << 24);
    }

    /// <summary>Lays the vote over the colour transfer, through its mask.</summary>
    private readonly struct BlendByMask : IPixelOperator
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<int> Of(Vector<int> own, Vector<int> other)
        {
            Vector<int> whole = new(256), even = new(0xFF_00FF), half = new(0x80_0080);
            Vector<int> mask = own >>> 24, share = mask + (mask >> 7), rest = whole - share;
            Vector<int> redBlue = ((own & even) * share) + ((other & even) * rest) + half;
            Vector<int> green = (((own >>> 8) & even) * share) + (((other >>> 8) & even) * rest) + half;
            return ((redBlue >>> 8) & even) | (green & new Vector<int>(0xFF00)) | (mask << 24);
        }
    }
}
