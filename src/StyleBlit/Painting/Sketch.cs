namespace Likewise.StyleBlit;

/// <summary>What each cell of a canvas, or of a style's swatches, shows. Shares run from 0 to 1.</summary>
/// <param name="capacity">The most cells.</param>
/// <param name="noFace">One plane of zeros to stand for all those of a face, if none will be marked.</param>
internal sealed class Sketch(int capacity, float[]? noFace = null)
{
    // The value of the brows and the nose among the features. The eyes and lips have 1.
    private const float LesserFeature = 0.9f;

    // The rows of the top and the bottom of a face's brows.
    private float _browTop, _browBottom;

    /// <summary>How much of it belongs to what is painted. The colours of the rest must not leak in.</summary>
    public float[] Cover { get; } = GridScale.NewPlane(capacity);

    /// <summary>How fully the paint hides what is under it.</summary>
    public float[] Opacity { get; } = GridScale.NewPlane(capacity);

    public float[] Skin { get; } = GridScale.NewPlane(capacity);

    public float[] Hair { get; } = GridScale.NewPlane(capacity);

    /// <summary>What is left after skin, hair and clothes is a scene.</summary>
    public float[] Clothes { get; } = GridScale.NewPlane(capacity);

    /// <summary>The skin between the jaw and the hairline.</summary>
    public float[] Face { get; } = noFace ?? GridScale.NewPlane(capacity);

    /// <summary>The face from the brows down, where it is measured. A forehead may lie under a hat or a fringe.</summary>
    public float[] Midface { get; } = noFace ?? GridScale.NewPlane(capacity);

    /// <summary>The eyes, brows, nose and lips, which carry the likeness.</summary>
    public float[] Features { get; } = noFace ?? GridScale.NewPlane(capacity);

    /// <summary>Whether this is a face, whose cells have places.</summary>
    public bool IsFace { get; private set; }

    /// <summary>The column of the style's face that a cell corresponds to.</summary>
    public float[] PlaceX { get; } = noFace ?? GridScale.NewPlane(capacity);

    /// <summary>And its row.</summary>
    public float[] PlaceY { get; } = noFace ?? GridScale.NewPlane(capacity);

    [MethodImpl(Kernel.Inline)]
    public static Vector<float> EyesAndLips(Vector<float> features) => Kernel.Ramp(features, LesserFeature, 1);

    /// <summary>0 on a face's forehead, and 1 below its brows.</summary>
    public float BelowBrows(int row) => Kernel.Ramp(row, _browTop, _browBottom);

    /// <summary>Marks a face whose skin is already sketched. Its landmarks and outline are in cells. It spoils the opacity.</summary>
    [MethodImpl(Kernel.Hot)]
    public void MarkFace(ReadOnlySpan<Vector2> face, ReadOnlySpan<Vector2> outline, int columns, int rows)
    {
        Face.AsSpan(0, columns * rows).Clear();
        Features.AsSpan(0, columns * rows).Clear();
        IsFace = true;
        float size = FaceShape.Size(face);
        for (int y = 0; y < rows; y++)
        {
            var (left, right) = Polygon.Extent(outline, y, y);
            float inset = 0.08f * size;
            if (right - left > 2 * inset)
            {
                int first = (int)Math.Clamp(left + inset + 1, 0, columns), end = (int)Math.Clamp(right - inset + 1, first, columns);
                Face.AsSpan(y * columns, columns)[first..end].Fill(1);
            }
        }

        GridFilter.Blur(Face, Opacity, columns, rows, BitOperations.Log2((uint)(size / 6)));
        Polygon.Fill(face[FaceShape.LeftBrow], 0.05f * size, 0.12f * size, Features, columns, rows);
        Polygon.Fill(face[FaceShape.RightBrow], 0.05f * size, 0.12f * size, Features, columns, rows);
        Polygon.Fill([face[29], face[35], face[33], face[31]], 0.07f * size, 0.14f * size, Features, columns, rows);

        // So that a moustache is the sitter's, and never the model's.
        Polygon.Fill([face[31], face[35], face[53], face[49]], 0.07f * size, 0.14f * size, Features, columns, rows);
        for (int cell = 0; cell < columns * rows; cell += Vector<float>.Count)
        {
            (new Vector<float>(Features, cell) * LesserFeature).CopyTo(Features, cell);
            (new Vector<float>(Face, cell) * new Vector<float>(Skin, cell)).CopyTo(Face, cell);
            (Vector<float>.One - new Vector<float>(Skin, cell)).CopyTo(Hair, cell);
        }

        Face.AsSpan(0, columns * rows).CopyTo(Midface);
        _browTop = Math.Min(face[19].Y, face[24].Y);
        _browBottom = _browTop + (0.15f * size);
        Midface.AsSpan(0, columns * (int)Math.Clamp(_browTop, 0, rows)).Clear();
        Polygon.Fill(face[FaceShape.LeftEye], 0.08f * size, 0.12f * size, Features, columns, rows);
        Polygon.Fill(face[FaceShape.RightEye], 0.08f * size, 0.12f * size, Features, columns, rows);
        Polygon.Fill(face[FaceShape.Lips], 0.09f * size, 0.12f * size, Features, columns, rows);
    }
}
