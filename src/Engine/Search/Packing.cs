using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Likewise.Engine.Search;

/// <summary>Moves the chosen ones of four words to the front of a vector, so that a list is filtered without a branch.</summary>
internal readonly unsafe struct Packing
{
    private const uint A = 0x03020100, B = 0x07060504, C = 0x0B0A0908, D = 0x0F0E0D0C;

    private readonly Vector128<byte> _shuffle;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Packing(Vector128<uint> chosen)
    {
        uint lanes = chosen.ExtractMostSignificantBits();
        _shuffle = Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(Shuffles), 4 * lanes).AsByte();
        Count = BitOperations.PopCount(lanes);
    }

    public nint Count { get; }

    // For each choice, the bytes of the words that it takes. A constant needs no check that it has been made.
    private static ReadOnlySpan<uint> Shuffles =>
    [
        0, 0, 0, 0, A, 0, 0, 0, B, 0, 0, 0, A, B, 0, 0, C, 0, 0, 0, A, C, 0, 0, B, C, 0, 0, A, B, C, 0,
        D, 0, 0, 0, A, D, 0, 0, B, D, 0, 0, A, B, D, 0, C, D, 0, 0, A, C, D, 0, B, C, D, 0, A, B, C, D,
    ];

    /// <summary>Writes a whole vector, of which the first <see cref="Count"/> words count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(Vector128<uint> words, void* to) => FastMath.Shuffle(words.AsByte(), _shuffle).Store((byte*)to);
}
