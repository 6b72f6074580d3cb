using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Imaging;

namespace Likewise.Engine.Flow;

/// <summary>A plane of floats inside a margin, so that kernels read whole vectors and their neighbours without checks.</summary>
internal sealed class PaddedPlane
{
    public const int Margin = 16;

    private readonly float[] _values;
    private readonly int _stride;

    public PaddedPlane(Size size)
    {
        (Width, Height, _stride) = (size.Width, size.Height, size.Width + (2 * Margin));
        _values = new float[checked(_stride * (Height + (2 * Margin)))];
    }

    public int Width { get; }

    public int Height { get; }

    public Size Size => new(Width, Height);

    public ref float this[int x, int y]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _values[Index(x, y)];
    }

    public Span<float> Row(int y) => _values.AsSpan(Index(0, y), Width);

    /// <summary>Unchecked: the caller keeps what it reaches inside the margin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Octet At(int x, int y) => new(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_values), Index(x, y)), _stride);

    /// <summary>The bilinear value at a point, which is first moved inside the plane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Sample(float x, float y)
    {
        (x, y) = (Fast.Clamp(x, 0, Width - 1), Fast.Clamp(y, 0, Height - 1));
        int left = Fast.Truncate(x), top = Fast.Truncate(y);
        ref float corner = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_values), Index(left, top));
        float upper = Fast.Lerp(corner, Unsafe.Add(ref corner, 1), x - left);
        float lower = Fast.Lerp(Unsafe.Add(ref corner, _stride), Unsafe.Add(ref corner, _stride + 1), x - left);
        return Fast.Lerp(upper, lower, y - top);
    }

    /// <summary>Repeats the ends of a finished row into the margin, and the row itself if it is the first or last.</summary>
    public void ExtendRow(int y)
    {
        Octet left = At(-Margin, y), right = At(Width, y);
        left[0, 0] = left[Octet.Count, 0] = Vector256.Create(this[0, y]);
        right[0, 0] = right[Octet.Count, 0] = Vector256.Create(this[Width - 1, y]);
        for (int i = 1; i <= Margin && y == 0; i++)
        {
            Array.Copy(_values, Index(-Margin, y), _values, Index(-Margin, y - i), _stride);
        }

        for (int i = 1; i <= Margin && y == Height - 1; i++)
        {
            Array.Copy(_values, Index(-Margin, y), _values, Index(-Margin, y + i), _stride);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Index(int x, int y) => ((y + Margin) * _stride) + x + Margin;
}
