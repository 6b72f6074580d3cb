using System.Runtime.CompilerServices;

namespace Likewise.Engine;

/// <summary>Random numbers drawn by position, so that the order of visits cannot change them.</summary>
public static class PositionHash
{
    /// <summary>64 random bits for a place. Feed the result back in as the seed to draw more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Of(ulong seed, int x, int y = 0)
    {
        // The finalizer of SplitMix64 (Steele, Lea and Flood 2014).
        ulong bits = seed + (0x9E3779B97F4A7C15UL * (1 + (((ulong)(uint)y << 32) | (uint)x)));
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9UL;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBUL;
        return bits ^ (bits >> 31);
    }

    /// <summary>Maps 32 random bits to 0 ≤ n &lt; <paramref name="bound"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Below(uint bits, int bound) => (int)(((ulong)bits * (uint)bound) >> 32);

    /// <summary>One of so many things, such as pixels, drawn at random. Each <paramref name="draw"/> is a new try.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static int Pick(int count, int draw, ulong seed = 0) => Below((uint)Of(seed, draw), count);

    /// <summary>The first so many draws of <see cref="Pick"/>.</summary>
    internal static int[] Picks(int count, int draws, ulong seed = 0)
    {
        int[] picks = new int[draws];
        for (int draw = 0; draw < draws; draw++)
        {
            picks[draw] = Pick(count, draw, seed);
        }

        return picks;
    }
}
