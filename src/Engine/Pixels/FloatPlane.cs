using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Likewise.Engine.Pixels.PixelLanes;

namespace Likewise.Engine.Pixels;

/// <summary>One channel of floats, row by row.</summary>
internal sealed class FloatPlane
{
    /// <summary>The room around a <see cref="Padded"/> plane.</summary>
    public const int Margin = 16;

    private readonly float[] _values;
    private readonly int _stride, _origin;

    public FloatPlane(int width, int height)
        : this(width, height, 0)
    {
    }

    /// <summary>A call for each pixel, so for small planes or costly values.</summary>
    public FloatPlane(Size size, Func<int, float> valueAt)
        : this(size.Width, size.Height)
    {
        for (int i = 0; i < _values.Length; i++)
        {
            _values[i] = valueAt(i);
        }
    }

    private FloatPlane(int width, int height, int margin)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(height);
        (Width, Height, _stride) = (width, height, width + (2 * margin));
        (_values, _origin) = (LargeArray.Zeroed<float>(checked(_stride * (height + (2 * margin)))), (margin * _stride) + margin);
    }

    public int Width { get; }

    public int Height { get; }

    public float[] Values => _origin == 0 ? _values : RefuseValues();

    /// <summary>The values from the first pixel on, padded or not, with <see cref="Stride"/> from row to row.</summary>
    public ReadOnlySpan<float> FromCorner => _values.AsSpan(_origin);

    public int Stride => _stride;

    public Size Size => new(Width, Height);

    public ref float this[int x, int y] => ref _values[Index(x, y)];

    public Span<float> Row(int y) => _values.AsSpan(Index(0, y), Width);

    /// <summary>Of a padded plane: the values that lie so far to the right of a row's.</summary>
    public ReadOnlySpan<float> Row(int y, int shift) => _values.AsSpan(Index(shift, y), Width);

    /// <summary>A plane inside a margin, so that kernels read whole vectors and their neighbours without checks.</summary>
    public static FloatPlane Padded(Size size) => new(size.Width, size.Height, Margin);

    /// <summary>Of a padded plane. The caller keeps what it reaches inside the margin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public EightPixels At(int x, int y)
    {
        Debug.Assert(_origin > 0);
        return new(_values, Index(x, y), _stride);
    }

    /// <summary>The bilinear value at a point, which is first moved inside it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Sample(float x, float y)
    {
        (x, y) = (FastMath.Clamp(x, 0, Width - 1), FastMath.Clamp(y, 0, Height - 1));
        int left = FastMath.Truncate(x), top = FastMath.Truncate(y);
        int at = Index(left, top), right = left + 1 < Width ? 1 : 0, below = top + 1 < Height ? at + _stride : at;
        float[] values = _values;
        return FastMath.Lerp(
            FastMath.Lerp(values[at], values[at + right], x - left), FastMath.Lerp(values[below], values[below + right], x - left),
            y - top);
    }

    /// <inheritdoc cref="Sample(float, float)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe Vector<float> Sample(Vector<float> x, Vector<float> y)
    {
        x = FastMath.Min(FastMath.Max(x, default), new(Width - 1));
        y = FastMath.Min(FastMath.Max(y, default), new(Height - 1));
        Vector<int> left = FastMath.Truncate(x), top = FastMath.Truncate(y), at = (top * _stride) + left + new Vector<int>(_origin);
        Vector<int> right = Vector.LessThan(left, new(Width - 1));
        Vector<int> below = at + (Vector.LessThan(top, new(Height - 1)) & new Vector<int>(_stride));
        Vector<float> across = x - Vector.ConvertToSingle(left);
        fixed (float* values = _values)
        {
            Vector<float> upper = DangerousGather(values, _values.Length, at), lower = DangerousGather(values, _values.Length, below);
            upper += (DangerousGather(values, _values.Length, at - right) - upper) * across;
            lower += (DangerousGather(values, _values.Length, below - right) - lower) * across;
            return upper + ((lower - upper) * (y - Vector.ConvertToSingle(top)));
        }
    }

    /// <summary>Repeats the ends of a finished row into the margin, and the row itself if it is the first or last.</summary>
    public void ExtendRow(int y)
    {
        EightPixels left = At(-Margin, y), right = At(Width, y);
        left[0, 0] = left[EightPixels.Count, 0] = Vector256.Create(this[0, y]);
        right[0, 0] = right[EightPixels.Count, 0] = Vector256.Create(this[Width - 1, y]);
        if (y == 0)
        {
            for (int i = 1; i <= Margin; i++)
            {
                Array.Copy(_values, Index(-Margin, y), _values, Index(-Margin, y - i), _stride);
            }
        }

        if (y == Height - 1)
        {
            for (int i = 1; i <= Margin; i++)
            {
                Array.Copy(_values, Index(-Margin, y), _values, Index(-Margin, y + i), _stride);
            }
        }
    }

    // Apart, since a throw would keep the property from being inlined.
    private static float[] RefuseValues() => throw new InvalidOperationException("A padded plane is read by rows.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Index(int x, int y) => _origin + (y * _stride) + x;
}
