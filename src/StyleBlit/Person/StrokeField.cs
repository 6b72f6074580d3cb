namespace Likewise.StyleBlit;

/// <summary>The direction of the lines in each cell, from the structure tensor of a luma plane at twice the cells' resolution.</summary>
internal sealed class StrokeField(int columns, int rows)
{
    // A field of parallel lines has this length, in the units of a chunk's error.
    private const float Strength = 42;

    private readonly float[] _upright = new float[columns * rows];
    private readonly float[] _diagonal = new float[columns * rows];
    private readonly float[] _scratch = new float[columns * rows];

    [MethodImpl(Kernel.Hot)]
    public void Measure(float[] luma)
    {
        for (int y = 0, width = 2 * columns; y < rows; y++)
        {
            ReadOnlySpan<float> upper = luma.AsSpan(2 * y * width, width), lower = luma.AsSpan(((2 * y) + 1) * width, width);
            for (int x = 0; x < columns; x++)
            {
                // Every line counts about the same, so that one strong edge does not outvote the strands beside it.
                float falling = lower[(2 * x) + 1] - upper[2 * x], rising = upper[(2 * x) + 1] - lower[2 * x];
                float unit = Strength / ((falling * falling) + (rising * rising) + 2);
                _upright[(y * columns) + x] = 2 * falling * rising * unit;
                _diagonal[(y * columns) + x] = ((falling * falling) - (rising * rising)) * unit;
            }
        }

        GridFilter.Blur(_upright, _scratch, columns, rows, 3);
        GridFilter.Blur(_diagonal, _scratch, columns, rows, 3);
    }

    /// <summary>A guide is a shade, two bytes of direction and a part. Only hair has a direction.</summary>
    [MethodImpl(Kernel.Inline)]
    public static uint PlainGuide(int shade, Part part) => (uint)shade | 0x808000 | ((uint)part << 24);

    /// <inheritdoc cref="PlainGuide"/>
    [MethodImpl(Kernel.Inline)]
    public uint HairGuide(int cell, int shade) =>
        (uint)(((ToneRange.Shades / 4) + (shade / 2)) | (Kernel.Truncate(128.5f + _upright[cell]) << 8)
            | (Kernel.Truncate(128.5f + _diagonal[cell]) << 16));
}
