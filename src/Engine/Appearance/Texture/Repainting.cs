using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Texture;

/// <summary>Algorithm 1's choice, for each pixel, between the vote and the colour transfer.</summary>
internal static class Repainting
{
    /// <summary>Overwrites the vote. Without a threshold for its error, all of it counts.</summary>
    /// <param name="vote">The exemplar, painted with the matches.</param>
    /// <param name="recolored">The colour transfer.</param>
    /// <param name="threshold">τ.</param>
    /// <param name="earlier">An output whose mask to keep, or null to make the mask afresh.</param>
    /// <param name="compute">Threads.</param>
    public static MappedPicture<IRepainted> Compose(
        MappedPicture<IPredictedError> vote, MappedPicture<IProtection>? recolored, float? threshold, MappedPicture<IRepainted>? earlier,
        Compute compute)
    {
        var output = new MappedPicture<IRepainted>(vote.Packed);
        if (threshold is not null && earlier is not null)
        {
            PixelLanes.Combine(output.Packed, earlier.Packed, default(TakeMask), compute);
        }
        else
        {
            PixelLanes.Combine(output.Packed, output.Packed, new MaskAbove((int)(threshold ?? -1)), compute);
            if (threshold is null)
            {
                return output;
            }

            CrossBilateral.Filter(output, compute);
            PixelLanes.Combine(output.Packed, recolored!.Packed, default(Protect), compute);
        }

        PixelLanes.Combine(output.Packed, recolored!.Packed, default(BlendByMask), compute);
        return output;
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
