namespace Likewise.Engine.Imaging;

/// <summary>One channel of floats, row by row without padding.</summary>
public sealed class FloatPlane
{
    public FloatPlane(int width, int height)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(height);
        (Width, Height, Values) = (width, height, new float[checked(width * height)]);
    }

    public int Width { get; }

    public int Height { get; }

    public float[] Values { get; }

    public Size Size => new(Width, Height);

    public ref float this[int x, int y] => ref Values[(y * Width) + x];

    public Span<float> Row(int y) => Values.AsSpan(y * Width, Width);
}
