using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Likewise.Engine.Pixels;

/// <summary>
/// Eight neighbours in a row of a padded <see cref="FloatPlane"/>. It is eight on every machine, and sums have one order,
/// so that results do not depend on the hardware's vector width.
/// </summary>
internal readonly ref struct EightPixels
{
    public const int Count = 8;

    private readonly ref float _first;
    private readonly nint _stride;
#if DEBUG
    private readonly int _before, _after;
#endif

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public EightPixels(float[] values, int index, nint stride)
    {
        _first = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(values), index);
        _stride = stride;
#if DEBUG
        (_before, _after) = (index, values.Length - index);
#endif
    }

    public Vector256<float> SlopeX
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (this[1, 0] - this[-1, 0]) * 0.5f;
    }

    public Vector256<float> SlopeY
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (this[0, 1] - this[0, -1]) * 0.5f;
    }

    /// <summary>The eight values that lie this far to the right and down.</summary>
    public Vector256<float> this[int right, int down]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector256.LoadUnsafe(ref First(right, down));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => value.StoreUnsafe(ref First(right, down));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(Vector256<float> values)
    {
        Vector128<float> four = values.GetLower() + values.GetUpper();
        Vector128<float> two = four + Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1));
        return two.ToScalar() + two.GetElement(1);
    }

    /// <summary>The first of the eight values that lie this far to the right and down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref float First(int right, int down)
    {
        nint offset = (down * _stride) + right;
#if DEBUG
        System.Diagnostics.Debug.Assert(offset >= -_before && offset + Count <= _after);
#endif
        return ref Unsafe.Add(ref _first, offset);
    }

    /// <summary>Asks for what lies further along a row. A patch spans more rows than the processor follows by itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe void FetchAhead(int down) => FastMath.Prefetch((float*)Unsafe.AsPointer(ref First(0, down)) + 48);

    /// <summary>The bits of the first two values on a row this far down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Pair(int down) => Unsafe.ReadUnaligned<double>(ref Unsafe.As<float, byte>(ref First(0, down)));

    /// <summary>The values a fraction of a pixel to the right, on a row this far down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> Between(Vector256<float> fraction, int down)
    {
        Vector256<float> left = this[0, down];
        return left + ((this[1, down] - left) * fraction);
    }
}
