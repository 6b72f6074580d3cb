namespace Likewise.StyleBlit;

/// <summary>Which chunk of the swatches each cell of a person shows. Chunks stay while they fit, and move with their part.</summary>
internal sealed class StrokeMosaic(Swatches swatches, ChunkOptions options, int columns, int rows)
{
    private const int Side = PaintingCells.Side;

    // Clothes hold still while the head nods, and follow when it goes further than this, in faces.
    private const float ClothesSlack = 0.5f;

    private readonly ChunkGrower _grower = new(options, Side, columns * rows);
    private readonly int[] _before = new int[columns * rows];
    private readonly byte[] _partsBefore = new byte[columns * rows];

    // Where the head's strokes and the clothes' are pinned, in pixels.
    private (int X, int Y) _head;
    private (int X, int Y) _body;

    public Mosaic Mosaic { get; } = new(columns, rows, new int[columns * rows]);

    /// <summary>The pixels by which a part's strokes have moved beyond whole cells, from 0 to 3 each way.</summary>
    public (int X, int Y) Remainder(Part part) =>
        part == Part.Clothes ? (_body.X & (Side - 1), _body.Y & (Side - 1)) : (_head.X & (Side - 1), _head.Y & (Side - 1));

    /// <param name="guides">Each cell's guide.</param>
    /// <param name="eyes">Where the one sitter's head is, in the canvas's pixels. With several the strokes stay put, and it is
    /// null.</param>
    /// <param name="faceSize">The size of that face.</param>
    /// <param name="isFresh">Whether the last frame's chunks are forgotten.</param>
    public void Cover(uint[] guides, Vector2? eyes, float faceSize, bool isFresh)
    {
        if (isFresh)
        {
            _partsBefore.AsSpan().Fill((byte)Part.Background);
            _head = _body = ((int)(eyes?.X ?? 0), (int)(eyes?.Y ?? 0));
        }

        var (head, body) = (_head, _body);
        if (eyes is { } place)
        {
            (_head, _body) = (Drag(head, place, 1), Drag(body, place, ClothesSlack * faceSize));
        }

        Carry(guides, CellsMoved(head, _head), CellsMoved(body, _body));
        var pair = new Pair(swatches, guides, columns, options.Seed);
        _grower.Cover(Mosaic, new(0, 0, columns, rows), ref pair, isFresh);
    }

    private static (int X, int Y) Drag((int X, int Y) pin, Vector2 place, float slack) => (
        (int)MathF.Round(Math.Clamp(pin.X, place.X - slack, place.X + slack)),
            (int)MathF.Round(Math.Clamp(pin.Y, place.Y - slack, place.Y + slack)));

    private static (int X, int Y) CellsMoved((int X, int Y) from, (int X, int Y) to) =>
        ((to.X >> 2) - (from.X >> 2), (to.Y >> 2) - (from.Y >> 2));

    [MethodImpl(Kernel.Hot)]
    private void Carry(uint[] guides, (int X, int Y) head, (int X, int Y) body)
    {
        int[] offsets = Mosaic.Offsets;
        offsets.CopyTo(_before, 0);
        for (int y = 0, cell = 0; y < rows; y++)
        {
            for (int x = 0; x < columns; x++, cell++)
            {
                uint part = guides[cell] >> 24;
                var (dx, dy) = part == (uint)Part.Clothes ? body : head;
                int from = cell - (dy * columns) - dx;
                offsets[cell] = part == (uint)Part.Background ? Mosaic.Outside
                    : (uint)(x - dx) >= columns || (uint)(y - dy) >= rows || _partsBefore[from] != part ? Mosaic.Empty
                    : Mosaic.Offset(Mosaic.X(_before[from]) - dx, Mosaic.Y(_before[from]) - dy);
            }
        }

        for (int cell = 0; cell < guides.Length; cell++)
        {
            _partsBefore[cell] = (byte)(guides[cell] >> 24);
        }
    }

    private readonly struct Pair(Swatches swatches, uint[] guides, int columns, int seed) : IGuidePair
    {
        private const int OtherPart = 1000;

        private readonly uint[] _source = swatches.Guides;

        public Box Source { get; } = new(0, 0, swatches.Columns, swatches.Rows);

        [MethodImpl(Kernel.Inline)]
        public int Lookup(int x, int y)
        {
            var (row, column) = Math.DivRem(swatches.Seed(guides[(y * columns) + x], Kernel.Hash(seed, x, y)), Source.Right);
            return Mosaic.Offset(column - x, row - y);
        }

        [MethodImpl(Kernel.Inline)]
        public int Error(int x, int y, int sourceX, int sourceY)
        {
            uint own = guides[(y * columns) + x], other = _source[(sourceY * Source.Right) + sourceX];
            return (own ^ other) >> 24 == 0 ? GuideStyle.Distance(own, other) : OtherPart;
        }
    }
}
