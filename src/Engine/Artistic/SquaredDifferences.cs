using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Likewise.Engine.Artistic;

/// <summary>Sums of squared differences between four-byte pixels, one for each channel, eight pixels at a time.</summary>
internal unsafe struct SquaredDifferences
{
    public const int Lanes = 8;

    // A lane of a pair holds two 16-bit squares. Summed as one number they carry into each other, which the separate
    // sum of the upper square undoes.
    private Vector256<uint> _evenPairs, _oddPairs, _third, _fourth;

    /// <summary>Adds a block whose width is a multiple of <see cref="Lanes"/>. Strides are in pixels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddBlock(uint* a, nint strideA, uint* b, nint strideB, int width, int rows)
    {
        for (; rows > 0; rows--, a += strideA, b += strideB)
        {
            for (nint x = 0; x < width; x += Lanes)
            {
                Add(Vector256.Load(a + x), Vector256.Load(b + x));
            }
        }
    }

    /// <summary>Adds a block of an even number of rows, four pixels of two rows at a time, in the lanes of the mask.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddQuads(uint* a, nint strideA, uint* b, nint strideB, int width, int rows, Vector256<uint> mask)
    {
        for (; rows > 0; rows -= 2, a += 2 * strideA, b += 2 * strideB)
        {
            for (nint x = 0; x < width; x += 4)
            {
                Add(
                    Vector256.Create(Vector128.Load(a + x), Vector128.Load(a + strideA + x)) & mask,
                    Vector256.Create(Vector128.Load(b + x), Vector128.Load(b + strideB + x)) & mask);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vector256<uint> a, Vector256<uint> b)
    {
        Vector256<ushort> gaps = (Vector256.Max(a.AsByte(), b.AsByte()) - Vector256.Min(a.AsByte(), b.AsByte())).AsUInt16();
        Vector256<ushort> even = gaps & Vector256.Create((ushort)0xFF), odd = gaps >> 8;
        Vector256<uint> evenSquares = (even * even).AsUInt32(), oddSquares = (odd * odd).AsUInt32();
        _evenPairs += evenSquares;
        _oddPairs += oddSquares;
        _third += evenSquares >> 16;
        _fourth += oddSquares >> 16;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector128<float> PerChannel()
    {
        Vector256<uint> first = _evenPairs - (_third << 16), second = _oddPairs - (_fourth << 16);
        if (!Avx2.IsSupported)
        {
            return Vector128.ConvertToSingle(
                Vector128.Create(Vector256.Sum(first), Vector256.Sum(second), Vector256.Sum(_third), Vector256.Sum(_fourth)).AsInt32());
        }

        Vector256<int> sums = Avx2.HorizontalAdd(
            Avx2.HorizontalAdd(first.AsInt32(), second.AsInt32()), Avx2.HorizontalAdd(_third.AsInt32(), _fourth.AsInt32()));
        return Vector128.ConvertToSingle(sums.GetLower() + sums.GetUpper());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly float Total() => (int)Vector256.Sum(_evenPairs + _oddPairs + _third + _fourth - ((_third + _fourth) << 16));
}
