namespace Likewise.StyleBlit;

/// <summary>
/// A painting in cells of 4x4 pixels: each cell's colour, and which cells are good examples of each part. One thread may use it at a time.
/// </summary>
internal sealed class PaintingCells
{
    private const int Side = Canvas.CellSide;

    // A part with less than this area, in squares of the face's size, is too small to paint from.
    private const float LeastArea = 0.2f;

    private const float PaperLikeness = 36;

    private readonly Vector2[] _face = new Vector2[FaceLandmarks.Count];
    private readonly Vector4[] _shares;
    private readonly float[][] _planes;

    [MethodImpl(Kernel.Hot)]
    public PaintingCells(Picture painting, ReadOnlySpan<Vector2> landmarks, PartMap parts)
    {
        (Painting, Columns, Rows) = (painting, (painting.Width + Side - 1) / Side, (painting.Height + Side - 1) / Side);
        Canvas.CellsToPixels.Inverse().Apply(landmarks, _face);
        (Colors, _shares) = (new Vector4[Columns * Rows], new Vector4[Columns * Rows]);
        _planes = [new float[Colors.Length], new float[Colors.Length], new float[Colors.Length]];
        for (int i = 0; i < Colors.Length; i++)
        {
            var (y, x) = Math.DivRem(i, Columns);
            for (int pixel = 0; pixel < Side * Side; pixel++)
            {
                Colors[i] += Rgba.Unpack(painting.Nearest((x * Side) + (pixel % Side), (y * Side) + (pixel / Side))) / (Side * Side);
            }

            _shares[i] = parts.At(Canvas.CellsToPixels.Apply(new(x, y)));
        }
    }

    public Picture Painting { get; }

    public int Columns { get; }

    public int Rows { get; }

    public Vector4[] Colors { get; }

    /// <summary>In cells.</summary>
    public float FaceSize => FaceShape.Size(_face);

    [MethodImpl(Kernel.Inline)]
    public static Vector2 ToCell(Vector2 pixel) => (pixel - new Vector2((Side - 1) / 2f)) / Side;

    /// <summary>The cell at a place that is given in the head's coordinates.</summary>
    public Vector2 OnHead(Vector2 place) => FaceShape.HeadToPicture(_face).Apply(place);

    [MethodImpl(Kernel.Hot)]
    public Vector4 Mean(float[] examples)
    {
        Vector4 sum = default;
        for (int i = 0; i < examples.Length; i++)
        {
            sum += Colors[i] * examples[i];
        }

        return sum / Math.Max(1, examples.AsSpan().Count(1));
    }

    /// <inheritdoc cref="GridFilter.Blur"/>
    public void Blur(float[] plane, int passes) => GridFilter.Blur(plane, _planes[0], Columns, Rows, passes);

    public float[] Share(Part part) => Array.ConvertAll(_shares, shares => ShareOf(part, shares));

    /// <summary>
    /// 1 in the cells that lie well inside a part, and 0 elsewhere. It is null if the painting has too little of the part.
    /// </summary>
    /// <param name="part">The part.</param>
    /// <param name="paper">A colour to leave out. Under a bust that trails off, the network takes bare paper for a body.</param>
    [MethodImpl(Kernel.Hot)]
    public float[]? Examples(Part part, Vector4? paper = null)
    {
        float[] features = Features(), inside = new float[Colors.Length];

        // Painters leave outlines and splashes around a head, so the background is taken from further away where there is room.
        foreach (float margin in (ReadOnlySpan<float>)[part == Part.Background ? 0.3f : 0.08f, 0.04f])
        {
            for (int i = 0; i < inside.Length; i++)
            {
                bool isPaper = paper is { } bare && Kernel.SquaredLength(Colors[i] - bare) < PaperLikeness * PaperLikeness;
                inside[i] = ShareOf(part, _shares[i]) > 0.75f && features[i] < 0.5f && !isPaper ? 1 : 0;
            }

            Erode(inside, Math.Max(1, (int)(margin * FaceSize)));
            if (inside.AsSpan().Count(1) >= (margin > 0.1f ? 5 : 1) * LeastArea * FaceSize * FaceSize)
            {
                return inside;
            }
        }

        return null;
    }

    /// <summary>The background's mean colour, if there is any.</summary>
    public Vector4? Paper => Examples(Part.Background) is { } background ? Mean(background) : null;

    /// <summary>1 in the cells between the jaw and the brows, and 0 elsewhere.</summary>
    public float[] Face()
    {
        float[] face = new float[Colors.Length];
        Fill([.. _face.AsSpan(FaceShape.Jaw), _face[25], _face[18]], 0, face);
        face[Math.Clamp(((int)_face[30].Y * Columns) + (int)_face[30].X, 0, face.Length - 1)] = 1;
        return Array.ConvertAll(face, cover => cover > 0.5f ? 1f : 0);
    }

    /// <summary>The same for the lips.</summary>
    public float[] Lips()
    {
        float[] lips = new float[Colors.Length];
        Fill(_face.AsSpan(FaceShape.Lips), 0, lips);
        return Array.ConvertAll(lips, cover => cover > 0.5f ? 1f : 0);
    }

    /// <summary>The same for the cells well inside the whole figure.</summary>
    public float[] Figure()
    {
        float[] figure = Array.ConvertAll(_shares, shares => shares[(int)Part.Background] < 0.25f ? 1f : 0), face = Face();
        Erode(figure, Math.Max(1, (int)(0.1f * FaceSize)));
        for (int cell = 0; cell < figure.Length; cell++)
        {
            figure[cell] = Math.Max(figure[cell], face[cell]);
        }

        return figure;
    }

    /// <summary>The skin's examples, or all of the face if it has none.</summary>
    public float[] SkinOrFace() => Examples(Part.Skin) ?? Face();

    /// <summary>
    /// The mean colour of the examples around each cell, over a reach in faces. Where there are none it comes from further away.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public Vector4[] Wash(float[] examples, float reach)
    {
        // A channel at a time, and the weights first, so that the same planes serve for all five.
        var wash = new Vector4[Colors.Length];
        var (plane, sums) = (_planes[1], _planes[2]);
        for (int channel = -1; channel < 4; channel++)
        {
            for (int i = 0; i < plane.Length; i++)
            {
                (plane[i], sums[i]) = (channel < 0 ? examples[i] : Colors[i][channel] * examples[i], 1e-30f);
            }

            SumBlurs(plane, sums, reach * FaceSize);
            for (int i = 0; i < plane.Length; i++)
            {
                if (channel < 0)
                {
                    wash[i] = new(1 / sums[i]);
                }
                else
                {
                    wash[i][channel] *= sums[i];
                }
            }
        }

        return wash;
    }

    /// <summary>
    /// The examples less those where the painter drew something: an ear, a collar or a signature stands out from its wash far more
    /// than the part's usual strokes do.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public float[] WithoutDetails(float[] examples, Vector4[] wash, float tolerance)
    {
        float[] unrest = _planes[1], calm = new float[examples.Length];
        int count = 0;
        for (int i = 0; i < unrest.Length; i++)
        {
            unrest[i] = examples[i] * MathF.Sqrt(Kernel.SquaredLength(Colors[i] - wash[i]));
        }

        Blur(unrest, 1);
        for (int i = 0; i < unrest.Length; i++)
        {
            if (examples[i] > 0)
            {
                _planes[2][count++] = unrest[i];
            }
        }

        Kernel.SortSizes(_planes[2].AsSpan(0, count));
        float limit = (tolerance * _planes[2][count / 2]) + 2;
        for (int i = 0; i < calm.Length; i++)
        {
            calm[i] = unrest[i] <= limit ? 1 : 0;
        }

        Erode(calm, 1);
        for (int i = 0; i < calm.Length; i++)
        {
            calm[i] *= examples[i];
        }

        return calm.AsSpan().Count(1) > count / 4 ? calm : examples;
    }

    /// <summary>
    /// Draws the strokes of some examples: the painting less its wash, around grey. They fade out, and so does alpha, off the examples.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public void DrawStrokes(Picture strokes, Box box, Similarity toPainting, float[] examples, Vector4[] wash)
    {
        var row = new Vector4[box.Width];
        Similarity toCells = toPainting.Then(Canvas.CellsToPixels.Inverse());
        for (int y = 0; y < box.Height; y++)
        {
            ((ReadOnlyFrame)Painting.Frame).SampleColors(toPainting, y, row);
            Span<uint> result = strokes.Row(box.Top + y).Slice(box.Left, box.Width);
            for (int x = 0; x < row.Length; x++)
            {
                Vector2 cell = toCells.Apply(new(x, y));
                float inside = GridFilter.At(examples, Columns, Rows, cell);
                Vector4 stroke = inside == 0 ? default : (row[x] - GridFilter.At(wash, Columns, Rows, cell)) * inside;
                result[x] = Rgba.Pack((stroke + new Vector4(128)) with { W = 255 * inside });
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static float ShareOf(Part part, Vector4 shares) => Kernel.Lane(shares.AsVector128(), (int)part);

    /// <summary>
    /// Adds up a plane's blurs from a reach on. Each counts a twentieth of the last, so it shows only where that has nothing.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private void SumBlurs(float[] plane, float[] sums, float reach)
    {
        float share = 1;
        for (int pass = 0, side = Math.Max(Columns, Rows); 1 << pass < 2 * side; pass++)
        {
            GridFilter.Blur(plane, _planes[0], Columns, Rows, pass + 1, pass);
            if (1 << pass >= Math.Min(reach, side))
            {
                for (int i = 0; i < plane.Length; i++)
                {
                    sums[i] += plane[i] * share;
                }

                share *= 0.05f;
            }
        }
    }

    private float[] Features()
    {
        float[] features = new float[Colors.Length];
        Fill([.. _face.AsSpan(17..27), _face[45], _face[46], _face[35], _face[33], _face[31], _face[41], _face[36]], 0.07f, features);
        Fill(_face.AsSpan(FaceShape.Lips), 0.1f, features);
        return features;
    }

    private void Fill(ReadOnlySpan<Vector2> outline, float swell, float[] plane) =>
        Polygon.Fill(outline, swell * FaceSize, 1, plane, Columns, Rows);

    private void Erode(float[] plane, int cells)
    {
        for (int reach = 1; cells > 0; cells -= reach, reach = Math.Min(cells, 2 * reach))
        {
            GridFilter.Least(plane, plane, _planes[0], Columns, Rows, reach);
        }
    }
}
