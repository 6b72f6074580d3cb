using System.Runtime.CompilerServices;

namespace Likewise.Engine.Search;

/// <summary>Sorts pixels by their guides, so that those of one label share a hash.</summary>
internal static class GuideBins
{
    /// <summary>Guides that differ by less, in feature levels, count as the same.</summary>
    public const int Side = 16;

    /// <summary>The hash after one more of a pixel's guides. It starts at 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Add(uint hash, int guide) => (hash + (uint)(guide / Side) + 1) * 0x9E3779B1;
}
