using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Likewise.Engine.Flow;

/// <summary>
/// Eight neighbours in a row of a <see cref="PaddedPlane"/>. It is eight on every machine, and sums have one order,
/// so that results do not depend on the hardware's vector width.
/// </summary>
internal readonly ref struct Octet
{
    public const int Count = 8;

    private readonly ref float _first;
    private readonly nint _stride;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Octet(ref float first, nint stride)
    {
        _first = ref first;
        _stride = stride;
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
        get => Vector256.LoadUnsafe(ref Unsafe.Add(ref _first, (down * _stride) + right));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => value.StoreUnsafe(ref Unsafe.Add(ref _first, (down * _stride) + right));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(Vector256<float> values)
    {
        Vector128<float> four = values.GetLower() + values.GetUpper();
        Vector128<float> two = four + Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1));
        return two.ToScalar() + two.GetElement(1);
    }

    /// <summary>The bits of the first two values on a row this far down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Pair(int down) => Unsafe.ReadUnaligned<double>(ref Unsafe.As<float, byte>(ref Unsafe.Add(ref _first, down * _stride)));

    /// <summary>The values a fraction of a pixel to the right, on a row this far down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> Between(Vector256<float> fraction, int down)
    {
        Vector256<float> left = this[0, down];
        return left + ((this[1, down] - left) * fraction);
    }
}
