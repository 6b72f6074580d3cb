namespace Likewise.StyleBlit;

/// <summary>Fits a painted canvas to its sitter: clears it where something stands in front, and gives it the photo's colours.</summary>
/// <param name="blocks">The blocks of the largest canvas.</param>
/// <param name="cells">Its cells.</param>
internal sealed class FaceFinisher(int blocks, int cells)
{
    // How much of the painter's changes of hue stay, over the photo's colours.
    private const float HueKept = 0.3f;

    private readonly float[][] _planes = [.. Enumerable.Range(0, 4).Select(_ => new float[blocks])];
    private readonly Vector4[] _gains = new Vector4[blocks];
    private readonly float[] _closed = new float[cells];
    private readonly float[] _spared = new float[cells];
    private readonly float[] _scratch = new float[cells];

    /// <summary>Multiplies the canvas's alpha by the face's matte.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void ApplyMatte(FaceCanvas face, Picture colors)
    {
        var (shown, columns, side) = (face.Matte.Shown, face.Level.BlockColumns, 2 * face.Level.BlockSide);
        var painted = new Box(2 * face.Area.Left, 2 * face.Area.Top, 2 * face.Area.Right, 2 * face.Area.Bottom);
        for (int row = 0; row + 1 < face.Level.BlockRows; row++)
        {
            for (int column = 0, at = row * columns; column + 1 < columns; column++, at++)
            {
                // The pixels between the middles of four blocks. The matte is steepened, so most lie wholly in or out.
                Vector128<float> corners = (Vector128.Create(shown[at], shown[at + 1], shown[at + columns], shown[at + columns + 1]) * 3.5f)
                    - Vector128.Create(1.1f);
                if (Vector128.GreaterThanOrEqualAll(corners, Vector128.Create(1f)))
                {
                    continue;
                }

                int left = (column * side) + (side / 2), top = (row * side) + (side / 2);
                Box box = new Box(left, top, left + side, top + side).Within(painted);
                bool isHidden = Vector128.LessThanOrEqualAll(corners, Vector128<float>.Zero);
                for (int y = box.Top; y < box.Bottom && box.Width > 0; y++)
                {
                    if (isHidden)
                    {
                        colors.Row(y)[box.Left..box.Right].Clear();
                        continue;
                    }

                    float down = (y - top + 0.5f) / side, start = corners[0] + ((corners[2] - corners[0]) * down);
                    float step = (corners[1] + ((corners[3] - corners[1]) * down) - start) / side;
                    float cover = start + (step * (box.Left - left + 0.5f));
                    foreach (ref uint pixel in colors.Row(y)[box.Left..box.Right])
                    {
                        (pixel, cover) = (Fade(pixel, Kernel.Ramp(cover, 0, 1)), cover + step);
                    }
                }
            }
        }
    }

    /// <summary>Clears the frames of glasses: the thin dark lines around the eyes, which a morphological closing fills.</summary>
    [MethodImpl(Kernel.Hot)]
    public void ClearFrames(FaceCanvas face, Picture colors)
    {
        Span<Vector2> outline = stackalloc Vector2[Eyewear.Corners], points = stackalloc Vector2[FaceLandmarks.Count];
        Eyewear.Outline(face.Handles, outline);
        Box box = Box.Around(outline).Grown(2).Within(face.Area);
        var (width, height, size) = (box.Width, box.Height, FaceShape.Size(face.Handles));
        if (width == 0 || height == 0)
        {
            return;
        }

        for (int y = 0; y < height; y++)
        {
            face.Luma.AsSpan(((box.Top + y) * face.Level.Width) + box.Left, width).CopyTo(_closed.AsSpan(y * width));
        }

        for (int reach = 1; reach == 1 || reach < 0.07f * size; reach *= 2)
        {
            GridFilter.Greatest(_closed, _closed, _scratch, width, height, reach);
        }

        for (int reach = 1; reach == 1 || reach < 0.07f * size; reach *= 2)
        {
            GridFilter.Least(_closed, _closed, _scratch, width, height, reach);
        }

        var toBox = new Similarity(Vector2.UnitX, -new Vector2(box.Left, box.Top));
        toBox.Apply(face.Handles.AsSpan(0, points.Length), points);
        toBox.Apply(outline, outline);
        _spared.AsSpan(0, width * height).Clear();
        _scratch.AsSpan(0, width * height).Clear();
        Polygon.Fill(points[FaceShape.LeftEye], 0.09f * size, 0.04f * size, _spared, width, height);
        Polygon.Fill(points[FaceShape.RightEye], 0.09f * size, 0.04f * size, _spared, width, height);
        Polygon.Fill(outline, 0, 2, _scratch, width, height);
        for (int i = 0; i < width * height; i++)
        {
            float luma = face.Luma[((box.Top + (i / width)) * face.Level.Width) + box.Left + (i % width)];
            _closed[i] = Kernel.Ramp((_closed[i] - luma) / (_closed[i] + 10), 0.18f, 0.36f) * _scratch[i] * (1 - _spared[i]);
        }

        for (int y = 0; y < 2 * height; y++)
        {
            Span<uint> row = colors.Row((2 * box.Top) + y).Slice(2 * box.Left, 2 * width);
            for (int x = 0; x < row.Length; x++)
            {
                row[x] = Fade(row[x], 1 - GridFilter.At(_closed, width, height, new Vector2(x - 0.5f, y - 0.5f) / 2));
            }
        }
    }

    /// <summary>Scales the paint so that its mean around each block is the photo's. The strokes stay, as changes of lightness.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Recolor(FaceCanvas face, Picture colors)
    {
        var (columns, rows, side) = (face.Level.BlockColumns, face.Level.BlockRows, face.Level.BlockSide);
        for (int i = 0; i < columns * rows; i++)
        {
            int x = Math.Min(face.Level.Width - 1, (i % columns * side) + (side / 2));
            int y = Math.Min(face.Level.Height - 1, (i / columns * side) + (side / 2));
            bool isPainted = face.Area.Grown(-1).Contains(x, y) && face.Mosaic.Row(y - 1)[x] != Mosaic.Outside
                && face.Mosaic.Row(y + 1)[x] != Mosaic.Outside && face.Mosaic.Row(y)[x - 1] != Mosaic.Outside
                && face.Mosaic.Row(y)[x + 1] != Mosaic.Outside;
            Vector4 paint = Rgba.Unpack(colors.Nearest(2 * x, 2 * y));
            Vector4 sums = ((face.Matte.Colors[i] - (paint * HueKept)) with { W = Rgba.Luma(paint) + 20 })
                * (isPainted ? face.Matte.Shown[i] + 0.01f : 0);
            for (int channel = 0; channel < _planes.Length; channel++)
            {
                _planes[channel][i] = sums[channel];
            }
        }

        foreach (float[] plane in _planes)
        {
            GridFilter.Blur(plane, _scratch, columns, rows, 3);
        }

        for (int i = 0; i < columns * rows; i++)
        {
            _gains[i] = new Vector4(_planes[0][i], _planes[1][i], _planes[2][i], 0) / (_planes[3][i] + 1e-6f);
        }

        var kept = new Vector4(HueKept, HueKept, HueKept, 1);
        for (int y = face.Area.Top; y < face.Area.Bottom; y++)
        {
            var (first, end) = face.Mosaic.Inside(y);
            for (int x = first; x < end; x++)
            {
                Vector4 gain = GridFilter.At(_gains, columns, rows, face.Level.CellsToBlocks.Apply(new(x, y)));
                for (int i = 0; i < 4; i++)
                {
                    ref uint pixel = ref colors.Pixels[(((2 * y) + (i / 2)) * colors.Width) + (2 * x) + (i % 2)];
                    Vector4 paint = Rgba.Unpack(pixel);
                    pixel = Rgba.Pack((paint * kept) + (gain * (Rgba.Luma(paint) + 20)));
                }
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static uint Fade(uint pixel, float cover) =>
        (pixel & ~Rgba.Opaque) | ((uint)Kernel.Truncate(((pixel >> 24) * cover) + 0.5f) << 24);
}
