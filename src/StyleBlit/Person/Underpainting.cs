namespace Likewise.StyleBlit;

/// <summary>
/// The sitter's shapes in the painter's colours, at half the canvas's resolution and without strokes: simplified light and shade,
/// dark lines (after Winnemöller et al. 2006) and an outline. It also finds the guides by which the strokes are chosen.
/// </summary>
internal sealed class Underpainting
{
    /// <summary>The guide of a cell that shows only the background.</summary>
    public const uint Bare = (uint)Part.Background << 24;

    // A part with this share of a cell has all of it.
    private const float Pure = 0.68f;

    private readonly PersonStyle _style;
    private readonly PortraitColors _colors;
    private readonly Figures _figures;
    private readonly ToneMap _tones;
    private readonly StrokeField _field;
    private readonly int _width;
    private readonly int _height;
    private readonly float[] _luma;
    private readonly float[] _fine;
    private readonly float[] _wide;
    private readonly float[] _scratch;
    private readonly float[] _reach;
    private readonly Vector4[] _shares;

    public Underpainting(PersonStyle style, PortraitColors colors, Figures figures)
    {
        (_style, _colors, _figures, _tones, _field) = (style, colors, figures, new(style, colors), new(figures.Columns, figures.Rows));
        (_width, _height, _reach, Guides) =
            (2 * figures.Columns, 2 * figures.Rows, new float[figures.Cover.Length], new uint[figures.Cover.Length]);
        int length = Kernel.WholeVectors(_width * _height);
        (_luma, _fine, _wide, _scratch) = (new float[length], new float[length], new float[length], new float[length]);
        (Picture, _shares) = (new(_width + 2, _height + 2), new Vector4[figures.Columns]);
    }

    /// <summary>The colours inside a border of one pixel. Alpha is how much they cover the background.</summary>
    public Picture Picture { get; }

    /// <summary>For each cell, as <see cref="StrokeField"/> makes them, or <see cref="Bare"/>.</summary>
    public uint[] Guides { get; }

    public void Paint(in ReadOnlyFrame frame, ReadOnlySpan<FaceCanvas> faces, bool isFresh)
    {
        Similarity cellsToUpright = Picture.Scaling(_figures.CellSide);
        frame.SampleLuma(
            Picture.Scaling(0.5f).Then(cellsToUpright).Then(frame.Layout.UprightToStored), new(0, 0, _width, _height), _fine, _width);
        ToFullRange(frame.Layout);
        if (isFresh)
        {
            _fine.CopyTo(_luma, 0);
        }

        GridFilter.Steady(_luma, _fine, 0, _luma.Length, FaceCanvas.CameraNoise);
        _field.Measure(_luma);
        _tones.Update(_figures, isFresh);
        Simplify();
        foreach (FaceCanvas face in faces)
        {
            DrawJaw(face, cellsToUpright.Inverse().Then(Picture.Scaling(2)));
        }

        GridFilter.Greatest(_figures.Cover, _reach, _scratch, _figures.Columns, _figures.Rows);
        for (int y = 0; y < _figures.Rows; y++)
        {
            PaintRow(y);
        }

        Picture.Row(1).CopyTo(Picture.Row(0));
        Picture.Row(_height).CopyTo(Picture.Row(_height + 1));
    }

    [MethodImpl(Kernel.Hot)]
    private void ToFullRange(in FrameLayout layout)
    {
        for (int at = 0; layout.IsYuv && layout.IsVideoRange && at < _fine.Length; at += Vector<float>.Count)
        {
            ((new Vector<float>(_fine, at) - new Vector<float>(16)) * (255f / 219)).CopyTo(_fine, at);
        }
    }

    /// <summary>Leaves the simplified luma in the fine plane, and the strength of the lines in the wide one.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Simplify()
    {
        _luma.CopyTo(_fine, 0);
        GridFilter.Blur(_fine, _scratch, _width, _height, 1);
        _fine.CopyTo(_wide, 0);
        GridFilter.Blur(_wide, _scratch, _width, _height, _style.FaceSize > 110 ? 3 : 2, firstPass: 1);
        float ink = 0.25f + (0.55f * _style.Outline);
        for (int at = 0; at < _luma.Length; at += Vector<float>.Count)
        {
            // Faint detail is dropped, since the strokes replace it. Strong edges stay sharp.
            Vector<float> wide = new(_wide, at), detail = new Vector<float>(_fine, at) - wide;
            Vector<float> contrast = detail / (Kernel.Min(wide, new(150)) + new Vector<float>(30));
            Vector<float> kept = Kernel.Saturate((Vector.Abs(contrast) * 14) - new Vector<float>(0.15f));
            (Kernel.Saturate((wide + ((new Vector<float>(_luma, at) - wide) * kept)) * (1f / 255)) * 255).CopyTo(_fine, at);
            (Kernel.Saturate((contrast * -9) - new Vector<float>(0.4f)) * ink).CopyTo(_wide, at);
        }
    }

    /// <summary>A photo often has no edge between chin and neck, but a painter draws one, wherever the jaw shows.</summary>
    [MethodImpl(Kernel.Hot)]
    private void DrawJaw(FaceCanvas face, Similarity fromUpright)
    {
        Similarity toBlocks = face.UprightToCells.Then(face.Level.CellsToBlocks);
        Vector2[] jaw = face.Upright;
        Vector2 middle = jaw[30];
        float size = FaceShape.Size(jaw) * fromUpright.Scale, radius = 1 + (0.008f * size);
        for (int i = 1; i < FaceShape.Jaw.End.Value - 1; i++)
        {
            for (float t = 0, step = 5 / Math.Clamp(size, 5, 2000); t < 1; t += step)
            {
                // A quadratic B-spline, just outside the face's fading edge.
                Vector2 point = Kernel.Lerp(Kernel.Lerp(jaw[i - 1], jaw[i], (1 + t) / 2), Kernel.Lerp(jaw[i], jaw[i + 1], t / 2), t);
                float shown = face.Matte.At(face.Level, toBlocks.Apply(Kernel.Lerp(point, middle, 0.07f)));
                float strength =
                    (0.22f + (0.45f * _style.Outline)) * Kernel.Ramp(shown, 0.5f, 0.9f) * Kernel.Ramp(Math.Abs(i + t - 8.5f), 7, 4);
                Vector2 center = fromUpright.Apply(Kernel.Lerp(point, middle, -0.015f));
                Box box = Box.Around([center]).Grown((int)Math.Min(radius, 8)).Within(_width, _height);
                for (int y = box.Top; y < box.Bottom; y++)
                {
                    for (int x = box.Left; x < box.Right; x++)
                    {
                        float line = strength * Kernel.Ramp((new Vector2(x, y) - center).Length(), radius, 0.3f * radius);
                        _wide[(y * _width) + x] = Math.Max(_wide[(y * _width) + x], line);
                    }
                }
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void PaintRow(int row)
    {
        int columns = _figures.Columns;
        Span<uint> upper = Picture.Row((2 * row) + 1), lower = Picture.Row((2 * row) + 2);
        Vector128<uint> ink = Vector128.Create(Rgba.Pack(_style.Ink));
        _figures.SharesOfRow(row, _shares);
        for (int column = 0, cell = row * columns; column < columns; column++, cell++)
        {
            Vector128<uint> pixels = default;
            Guides[cell] = Bare;
            if (_reach[cell] >= 0.4f)
            {
                Vector4 shares = _shares[column];
                Part part = shares.Y >= shares.X && shares.Y >= shares.Z ? Part.Skin : shares.X > shares.Z ? Part.Hair : Part.Clothes;
                bool isInside = _figures.Cover[cell] > 0.97f;
                int at = (2 * row * _width) + (2 * column) + (isInside ? 0 : Inward(column, row)), table = (int)part * 256;
                Vector128<int> lumas = Kernel.Round(Four(_fine, at));
                Guides[cell] = part == Part.Hair
                    ? _field.HairGuide(cell, _tones.Shades[table + lumas[0]])
                    : StrokeField.PlainGuide(_tones.Shades[table + lumas[0]], part);
                pixels = _colors == PortraitColors.Photo ? InOwnColors(column, row, lumas)
                    : shares.X > Pure || shares.Y > Pure || shares.Z > Pure ? InColorsOf(table, lumas)
                    : InMixedColors(column, row, lumas);
                pixels = isInside ? Rgba.Mix(pixels, ink, Weights(Four(_wide, at)))
                    : WithOutline(column, row, pixels, ink, Four(_wide, at));
            }

            Unsafe.WriteUnaligned(ref Unsafe.As<uint, byte>(ref upper.Slice((2 * column) + 1, 2)[0]), pixels.AsUInt64()[0]);
            Unsafe.WriteUnaligned(ref Unsafe.As<uint, byte>(ref lower.Slice((2 * column) + 1, 2)[0]), pixels.AsUInt64()[1]);
        }

        (upper[0], upper[^1], lower[0], lower[^1]) = (upper[1], upper[^2], lower[1], lower[^2]);
    }

    [MethodImpl(Kernel.Inline)]
    private static Vector128<uint> Weights(Vector128<float> shares) => Kernel.Round(shares * Rgba.Whole).AsUInt32();

    /// <summary>A cell's four values, row by row.</summary>
    [MethodImpl(Kernel.Inline)]
    private Vector128<float> Four(float[] plane, int at) =>
        Vector128.Create(plane[at], plane[at + 1], plane[at + _width], plane[at + _width + 1]);

    /// <summary>How much the cover grows from the cell before to the one after, each way.</summary>
    [MethodImpl(Kernel.Inline)]
    private Vector2 Slope(int column, int row)
    {
        var (cover, columns, cell) = (_figures.Cover, _figures.Columns, (row * _figures.Columns) + column);
        return new(
            cover[column + 1 < columns ? cell + 1 : cell] - cover[column > 0 ? cell - 1 : cell],
            cover[row + 1 < _figures.Rows ? cell + columns : cell] - cover[row > 0 ? cell - columns : cell]);
    }

    /// <summary>From a cell on the outline, whose pixels hold some of the photo's background, the step to pixels further in.</summary>
    [MethodImpl(Kernel.Hot)]
    private int Inward(int column, int row)
    {
        Vector2 slope = Slope(column, row);
        Vector2 step = slope * (5 * (0.97f - _figures.Cover[(row * _figures.Columns) + column]) / (slope.Length() + 0.05f));
        Vector128<int> whole = Kernel.Round(step.AsVector128());
        return ((Math.Clamp((2 * row) + whole[1], 0, _height - 2) - (2 * row)) * _width)
            + Math.Clamp((2 * column) + whole[0], 0, _width - 2) - (2 * column);
    }

    [MethodImpl(Kernel.Inline)]
    private Vector128<uint> InColorsOf(int table, Vector128<int> lumas)
    {
        uint[] colors = _tones.Colors;
        return Vector128.Create(colors[table + lumas[0]], colors[table + lumas[1]], colors[table + lumas[2]], colors[table + lumas[3]]);
    }

    /// <summary>On a border between parts, each pixel leans to the part that its luma suits.</summary>
    [MethodImpl(Kernel.Hot)]
    private Vector128<uint> InMixedColors(int column, int row, Vector128<int> lumas)
    {
        Vector4 own = _shares[column];
        Vector4 across = (_shares[Math.Min(_figures.Columns - 1, column + 1)] - _shares[Math.Max(0, column - 1)]) / 8;
        Vector4 down = _figures.SharesAt(new(column, row + 0.25f)) - own;
        Vector4 a = Figures.Sharpen((own - across - down) * _tones.Fits[lumas[0]]);
        Vector4 b = Figures.Sharpen((own + across - down) * _tones.Fits[lumas[1]]);
        Vector4 c = Figures.Sharpen((own - across + down) * _tones.Fits[lumas[2]]);
        Vector4 d = Figures.Sharpen((own + across + down) * _tones.Fits[lumas[3]]);
        Vector128<float> hair = Vector128.Create(a.X, b.X, c.X, d.X), skin = Vector128.Create(a.Y, b.Y, c.Y, d.Y);
        Vector128<uint> head =
            Rgba.Mix(InColorsOf(0, lumas), InColorsOf(256, lumas), Weights(skin / (hair + skin + Vector128.Create(1e-9f))));
        return Rgba.Mix(InColorsOf(512, lumas), head, Weights(Kernel.Clamp(hair + skin, 1)));
    }

    [MethodImpl(Kernel.Hot)]
    private Vector128<uint> InOwnColors(int column, int row, Vector128<int> lumas)
    {
        CellGrid grid = _figures.Coarse;
        Vector4 color = GridFilter.At(grid.Colors, grid.Width, grid.Height, _figures.CellsToCoarse.Apply(new(column, row)));
        Vector4 hue = (color - new Vector4(Rgba.Luma(color))) / (Rgba.Luma(color) + 30);
        uint At(float luma) => Rgba.Pack(new Vector4(luma) + (hue * (luma + 30))) | Rgba.Opaque;
        return Vector128.Create(At(lumas[0]), At(lumas[1]), At(lumas[2]), At(lumas[3]));
    }

    [MethodImpl(Kernel.Hot)]
    private Vector128<uint> WithOutline(int column, int row, Vector128<uint> pixels, Vector128<uint> ink, Vector128<float> lines)
    {
        Vector2 slope = Slope(column, row) / 8;
        Vector128<float> one = Vector128.Create(1f), cover = Vector128.Create(_figures.Cover[(row * _figures.Columns) + column])
            + (Vector128.Create(-1f, 1, -1, 1) * slope.X) + (Vector128.Create(-1f, -1, 1, 1) * slope.Y);
        Vector128<float> outline = Kernel.Clamp((Vector128.Create(0.8f) - cover) * 5.5f, 1) * (0.85f * _style.Outline);
        pixels = Rgba.Mix(pixels, ink, Weights(one - ((one - outline) * (one - lines))));
        Vector128<int> alphas = Kernel.Round(Kernel.Clamp((cover - Vector128.Create(0.42f)) * 5, 1) * 255);
        return (pixels & Vector128.Create(~Rgba.Opaque)) | (alphas.AsUInt32() << 24);
    }
}
