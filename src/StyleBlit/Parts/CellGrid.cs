namespace Likewise.StyleBlit;

/// <summary>A coarse view of a person, described so that parts can be told apart in any light and for any skin.</summary>
/// <param name="capacity">The cells of the largest grid.</param>
internal sealed class CellGrid(int capacity)
{
    // One over how far each feature of skin strays from the cheeks'.
    private static readonly Vector4 SkinSpread = Vector4.One / new Vector4(0.45f, 0.16f, 0.14f, 0.4f);

    private readonly float[] _scratch = new float[capacity];
    private readonly float[] _texture = new float[capacity];

    public int Width { get; private set; }

    public int Height { get; private set; }

    public int Count => Width * Height;

    /// <summary>Red, green and blue, from 0 to 255.</summary>
    public Vector4[] Colors { get; } = new Vector4[capacity];

    /// <summary>Lightness against the skin's, two measures of hue that shading leaves alone, and how busy the surroundings are.</summary>
    public Vector4[] Features { get; } = new Vector4[capacity];

    public void Sample(in ReadOnlyFrame frame, Similarity gridToUpright, int width, int height)
    {
        (Width, Height) = (width, height);
        Affine toStored = gridToUpright.Then(frame.Layout.UprightToStored);
        for (int y = 0; y < height; y++)
        {
            frame.SampleColors(toStored, y, Colors.AsSpan(y * width, width));
        }
    }

    /// <summary>From 0 to 1, whether features are those of the cheeks in more or less light.</summary>
    [MethodImpl(Kernel.Inline)]
    public static float SkinLikeness(Vector4 features, Vector4 cheeks) =>
        Kernel.Ramp(Kernel.SquaredLength((features - cheeks) * SkinSpread), 1, 0.3f);

    /// <summary>
    /// What is usual for some values on the cheeks and nose of a face, whose landmarks are in cells: the mean of their middle third.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public Vector4 OnCheeks(Vector4[] values, ReadOnlySpan<Vector2> face)
    {
        const int Across = 7, Samples = 3 * Across;
        Span<float> sorted = stackalloc float[Samples];
        Vector4 usual = default;
        for (int channel = 0; channel < 4; channel++)
        {
            for (int i = 0; i < Samples; i++)
            {
                float along = i % Across / (Across - 1f);
                Vector2 upper = Kernel.Lerp(face[41], face[46], along), lower = Kernel.Lerp(face[48], face[54], along);
                sorted[i] = values[IndexOf(Kernel.Lerp(upper, lower, 0.25f + (0.15f * (i / Across))))][channel];
            }

            Kernel.SortFew(sorted);
            foreach (float value in sorted[Across..^Across])
            {
                usual[channel] += value / Across;
            }
        }

        return usual;
    }

    /// <summary>The cell nearest to a point, which may lie outside.</summary>
    private int IndexOf(Vector2 point) =>
        (Math.Clamp((int)(point.Y + 0.5f), 0, Height - 1) * Width) + Math.Clamp((int)(point.X + 0.5f), 0, Width - 1);

    /// <summary>Finds the features from the colours.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Describe(float skinLuma)
    {
        // The floor keeps the noise of dark cells from counting as hue.
        float floor = 6 + (0.12f * skinLuma), unit = 1 / (skinLuma + floor);
        Vector4[] features = Features;
        for (int i = 0, count = Count; i < count; i++)
        {
            Vector4 color = Colors[i];
            float luma = Rgba.Luma(color) + floor, hue = 1.5f / (luma + floor);
            features[i] = new(MathF.Sqrt(luma * unit), (color.X - color.Y) * hue, (color.Y - color.Z) * hue, 0);
        }

        FindEdges();

        // A lone edge is thin, and does not survive the minimum. Hair is busy all over.
        GridFilter.Least(_texture, _texture, _scratch, Width, Height);
        GridFilter.Blur(_texture, _scratch, Width, Height, 2);
        for (int i = 0, count = Count; i < count; i++)
        {
            features[i].W = 0.45f * _texture[i] / (_texture[i] + 0.035f);
        }
    }

    /// <summary>The largest step in lightness and hue to a neighbour.</summary>
    [MethodImpl(Kernel.Hot)]
    private void FindEdges()
    {
        var (features, width) = (Features, Width);
        Span<int> largest = System.Runtime.InteropServices.MemoryMarshal.Cast<float, int>(_texture.AsSpan(0, Count));
        largest.Clear();
        for (int y = 0, i = 0; y < Height; y++)
        {
            int down = y + 1 < Height ? width : 0;
            for (int x = 0; x < width; x++, i++)
            {
                int right = x + 1 < width ? 1 : 0;
                int across = SquaredStep(features[i] - features[i + right]), below = SquaredStep(features[i] - features[i + down]);
                largest[i + right] = Kernel.Max(largest[i + right], across);
                largest[i + down] = Kernel.Max(largest[i + down], below);
                _texture[i] = MathF.Sqrt(BitConverter.Int32BitsToSingle(Kernel.Max(largest[i], Kernel.Max(across, below))));
            }
        }
    }

    // As bits, which sort as the values do and can be compared without a branch.
    [MethodImpl(Kernel.Inline)]
    private static int SquaredStep(Vector4 step) =>
        BitConverter.SingleToInt32Bits((step.X * step.X) + (step.Y * step.Y) + (step.Z * step.Z));
}
