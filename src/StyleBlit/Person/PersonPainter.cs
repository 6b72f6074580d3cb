namespace Likewise.StyleBlit;

/// <summary>Paints the people in frames of one size, all but their faces: the underpainting, its strokes, and the background.</summary>
internal sealed class PersonPainter
{
    private const int Side = PaintingCells.Side;

    private readonly PersonStyle _style;
    private readonly Figures _figures;
    private readonly float _pixelSide;
    private readonly Underpainting _underpainting;
    private readonly StrokeMosaic _strokes;
    private readonly Picture _backdrop;

    // Only a frame that is enlarged needs the whole painting at once.
    private readonly Picture? _canvas;

    public PersonPainter(PersonStyle style, Backdrop backdrop, PortraitOptions options, Figures figures)
    {
        (_style, _figures, _pixelSide) = (style, figures, figures.CellSide / Side);
        (_underpainting, _strokes) =
            (new(style, options.Colors, figures), new(style.Swatches, options.Chunks, figures.Columns, figures.Rows));
        _backdrop = backdrop.Paint(figures.Columns * Side, figures.Rows * Side, options.Chunks.Seed);
        _canvas = _pixelSide > 1 ? new(_backdrop.Width, _backdrop.Height) : null;
    }

    public PersonStyle Style => _style;

    /// <summary>Takes in all that is needed from a frame whose figures are known. It may be painted over afterwards.</summary>
    public void Observe(in ReadOnlyFrame frame, ReadOnlySpan<FaceLandmarks> faces, ReadOnlySpan<FaceCanvas> canvases, bool isFresh)
    {
        _underpainting.Paint(frame, canvases, isFresh);
        ReadOnlySpan<Vector2> first = faces[0].Points;
        Vector2? eyes = faces.Length == 1 ? FaceShape.BetweenEyes(first) / _pixelSide : null;
        _strokes.Cover(_underpainting.Guides, eyes, FaceShape.Size(first) / _pixelSide, isFresh);
    }

    [MethodImpl(Kernel.Hot)]
    public unsafe void Draw(in Frame frame)
    {
        const int Tile = FrameWriter.TileStride;
        FrameLayout layout = frame.Layout;
        uint* tile = stackalloc uint[FrameWriter.TileArea];
        if (_canvas is not null)
        {
            Enlarge(frame, _canvas);
            return;
        }

        // Each tile of the frame is composed upright, where it need not start on a cell, and then turned.
        const int Span = Tile + Side;
        uint* upright = stackalloc uint[Span * Span];
        Affine toUpright = layout.StoredToUpright;
        bool isUpright = layout.Rotation == FrameRotation.None && !layout.IsMirrored;
        for (int top = 0; top < layout.Height; top += Tile)
        {
            for (int left = 0; left < layout.Width; left += Tile)
            {
                Box box = new Box(left, top, left + Tile, top + Tile).Within(layout.Width, layout.Height);
                if (isUpright)
                {
                    Compose(CellsOf(box), tile, Tile);
                }
                else
                {
                    Vector2 first = toUpright.Apply(new(left, top)), last = toUpright.Apply(new(box.Right - 1, box.Bottom - 1));
                    Vector2 low = Vector2.Min(first, last), high = Vector2.Max(first, last);
                    Box cells = CellsOf(new((int)low.X, (int)low.Y, (int)high.X + 1, (int)high.Y + 1));
                    Compose(cells, upright, Span);
                    FrameWriter.Turn(upright + (((int)first.Y - (cells.Top * Side)) * Span) + (int)first.X - (cells.Left * Side), Span,
                        toUpright, box, tile);
                }

                frame.WriteTile(box, tile, null, keepAlpha: false);
            }
        }
    }

    private static Box CellsOf(Box pixels) =>
        new(pixels.Left / Side, pixels.Top / Side, (pixels.Right + Side - 1) / Side, (pixels.Bottom + Side - 1) / Side);

    private unsafe void Enlarge(in Frame frame, Picture canvas)
    {
        fixed (uint* pixels = canvas.Pixels)
        {
            Compose(new(0, 0, _figures.Columns, _figures.Rows), pixels, canvas.Width);
        }

        var enlargement = new AffineWarp(frame.Layout.StoredToUpright.Then(Picture.Scaling(1 / _pixelSide)));
        TileWarp.Draw(frame, new(0, 0, frame.Layout.Width, frame.Layout.Height), FrameWriter.TileStride, canvas, enlargement, over: false);
    }

    /// <summary>Paints a box of cells: the underpainting enlarged, plus the strokes, over the background.</summary>
    [MethodImpl(Kernel.Hot)]
    private unsafe void Compose(Box cells, uint* result, nint stride)
    {
        nint width = _backdrop.Width, underWidth = _underpainting.Picture.Width, swatchWidth = _style.Swatches.Strokes.Width;
        var (offsets, guides, columns) = (_strokes.Mosaic.Offsets, _underpainting.Guides, _figures.Columns);
        var (head, body) = (_strokes.Remainder(Part.Hair), _strokes.Remainder(Part.Clothes));
        nint headShift = (head.Y * swatchWidth) + head.X, bodyShift = (body.Y * swatchWidth) + body.X;
        fixed (uint* backdrop = _backdrop.Pixels, under = _underpainting.Picture.Pixels, swatches = _style.Swatches.Strokes.Pixels)
        {
            for (int row = cells.Top; row < cells.Bottom; row++, result += Side * stride)
            {
                uint* to = result, ground = backdrop + (Side * ((row * width) + cells.Left));
                for (int column = cells.Left; column < cells.Right; column++, to += Side, ground += Side)
                {
                    int offset = offsets[(row * columns) + column];
                    if (offset == Mosaic.Outside)
                    {
                        for (nint line = 0; line < Side; line++)
                        {
                            Vector128.Load(ground + (line * width)).Store(to + (line * stride));
                        }

                        Kernel.Prefetch(ground + ((column & 3) * width) + (2 * FrameWriter.TileStride));
                        continue;
                    }

                    // Chunks lie on usable cells, which are a whole cell from the swatches' edge.
                    uint* strokes = swatches + (Side * (((row + Mosaic.Y(offset)) * swatchWidth) + column + Mosaic.X(offset)))
                        - (guides[(row * columns) + column] >> 24 == (uint)Part.Clothes ? bodyShift : headShift);
                    Kernel.Prefetch(strokes + ((column & 3) * swatchWidth) + (2 * FrameWriter.TileStride));
                    uint* from = under + (2 * ((row * underWidth) + column));
                    Widen(from, out Vector128<ushort> even0, out Vector128<ushort> odd0);
                    Widen(from + underWidth, out Vector128<ushort> even1, out Vector128<ushort> odd1);
                    Widen(from + (2 * underWidth), out Vector128<ushort> even2, out Vector128<ushort> odd2);
                    Widen(from + (3 * underWidth), out Vector128<ushort> even3, out Vector128<ushort> odd3);
                    Finish(Mix(even1, even0), Mix(odd1, odd0), strokes, ground).Store(to);
                    Finish(Mix(even1, even2), Mix(odd1, odd2), strokes + swatchWidth, ground + width).Store(to + stride);
                    Finish(Mix(even2, even1), Mix(odd2, odd1), strokes + (2 * swatchWidth), ground + (2 * width)).Store(to + (2 * stride));
                    Finish(Mix(even2, even3), Mix(odd2, odd3), strokes + (3 * swatchWidth), ground + (3 * width)).Store(to + (3 * stride));
                }
            }
        }
    }

    /// <summary>From a cell's two pixels and their neighbours, the four across the canvas, times 4.</summary>
    [MethodImpl(Kernel.Inline)]
    private static unsafe void Widen(uint* pixels, out Vector128<ushort> even, out Vector128<ushort> odd)
    {
        Vector128<uint> four = Vector128.Load(pixels);
        Vector128<uint> near = Vector128.Shuffle(four, Vector128.Create(1u, 1, 2, 2));
        Vector128<uint> far = Vector128.Shuffle(four, Vector128.Create(0u, 2, 1, 3));
        (even, odd) = (Mix(Rgba.Even(near), Rgba.Even(far)), Mix(Rgba.Odd(near), Rgba.Odd(far)));
    }

    [MethodImpl(Kernel.Inline)]
    private static Vector128<ushort> Mix(Vector128<ushort> near, Vector128<ushort> far) => near + near + near + far;

    /// <summary>Adds strokes to four pixels whose channels are times 16, and lays them over the background.</summary>
    [MethodImpl(Kernel.Inline)]
    private static unsafe Vector128<uint> Finish(Vector128<ushort> even, Vector128<ushort> odd, uint* strokes, uint* ground)
    {
        Vector128<uint> marks = Vector128.Load(strokes), alphas = odd.AsUInt32() >> 20;
        Vector128<uint> paint = (Add(even, Rgba.Even(marks)) | (Add(odd, Rgba.Odd(marks)) << 8)).AsUInt32() | Vector128.Create(Rgba.Opaque);
        return alphas == Vector128.Create(255u) ? paint : Rgba.Mix(Vector128.Load(ground), paint, alphas + (alphas >> 7));
    }

    [MethodImpl(Kernel.Inline)]
    private static Vector128<ushort> Add(Vector128<ushort> sixteenths, Vector128<ushort> marks) => Vector128.Min(
        Vector128.Max(((sixteenths >> 4) + marks).AsInt16() - Vector128.Create((short)128), Vector128<short>.Zero),
            Vector128.Create((short)255)).AsUInt16();

    private readonly struct AffineWarp(Affine toCanvas) : IWarp
    {
        [MethodImpl(Kernel.Inline)]
        public void Map(Vector128<float> x, Vector128<float> y, out Vector128<float> u, out Vector128<float> v, out Vector128<float> cover)
        {
            (u, v) = toCanvas.Apply(x, y);
            cover = Vector128.Create(1f);
        }
    }
}
