namespace Likewise.StyleBlit;

/// <summary>
/// Carries a person's chunks from frame to frame. Those of hair and skin move with the head, and those of clothes trail it.
/// </summary>
/// <param name="mosaic">The chunks.</param>
internal sealed class StrokeAnchors(Mosaic mosaic)
{
    // Clothes hold still while the head nods, and follow when it goes further than this, in faces.
    private const float ClothesSlack = 0.5f;

    private const float LeastCover = 0.3f;

    private readonly int[] _before = new int[mosaic.Offsets.Length];
    private readonly Anchor[] _anchors = new Anchor[mosaic.Offsets.Length];
    private readonly Anchor[] _anchorsBefore = new Anchor[mosaic.Offsets.Length];

    // Where each anchor's strokes are pinned, and how far they have come since they were fresh, in pixels.
    private readonly (int X, int Y)[] _pins = new (int, int)[3];
    private readonly (int X, int Y)[] _travels = new (int, int)[3];
    private bool _isPinned;

    private enum Anchor : byte
    {
        Head,
        Body,
        Scene,
        None,
    }

    /// <inheritdoc cref="Canvas.Drift"/>
    public int[] Drift { get; } = new int[mosaic.Offsets.Length];

    /// <summary>Moves the chunks, empties the cells that have none to keep, and puts those that are not painted outside.</summary>
    /// <param name="sketch">The cells' parts.</param>
    /// <param name="person">How much of each cell is a person.</param>
    /// <param name="painted">The most cover in or beside each cell.</param>
    /// <param name="head">Where the one sitter's head is and its size, in the canvas's pixels. With several the strokes stay put.</param>
    /// <param name="isFresh">Whether the last frame's chunks are forgotten.</param>
    [MethodImpl(Kernel.Hot)]
    public void Carry(Sketch sketch, float[] person, float[] painted, (Vector2 Place, float Size)? head, bool isFresh)
    {
        if (isFresh)
        {
            _anchors.AsSpan().Fill(Anchor.None);
            _travels.AsSpan().Clear();
            _isPinned = false;
        }

        Span<(int X, int Y)> moves = stackalloc (int, int)[3];
        if (head is var (place, size))
        {
            moves[(int)Anchor.Head] = Drag(Anchor.Head, place, 1);
            moves[(int)Anchor.Body] = Drag(Anchor.Body, place, ClothesSlack * size);
        }

        _isPinned = head is not null;
        Span<int> drifts = [DriftOf(Anchor.Head), DriftOf(Anchor.Body), 0];
        var (offsets, columns, rows) = (mosaic.Offsets, mosaic.Width, mosaic.Height);
        offsets.CopyTo(_before, 0);
        _anchors.CopyTo(_anchorsBefore, 0);
        for (int y = 0, cell = 0; y < rows; y++)
        {
            for (int x = 0; x < columns; x++, cell++)
            {
                if (painted[cell] < LeastCover)
                {
                    (_anchors[cell], offsets[cell]) = (Anchor.None, Mosaic.Outside);
                    continue;
                }

                Anchor anchor = sketch.Hair[cell] + sketch.Skin[cell] > 0.5f ? Anchor.Head : Anchor.Body;
                anchor = person[cell] < 0.1f ? Anchor.Scene : anchor;
                var (dx, dy) = moves[(int)anchor];
                int from = cell - (dy * columns) - dx;
                bool isKept = (uint)(x - dx) < columns && (uint)(y - dy) < rows && _anchorsBefore[from] != Anchor.None;
                offsets[cell] = isKept ? Mosaic.Offset(Mosaic.X(_before[from]) - dx, Mosaic.Y(_before[from]) - dy) : Mosaic.Empty;
                (_anchors[cell], Drift[cell]) = (anchor, drifts[(int)anchor]);
            }
        }
    }

    private static int WholeCells(int pixels) => (pixels + (Canvas.CellSide / 2)) >> 2;

    private int DriftOf(Anchor anchor)
    {
        var (x, y) = _travels[(int)anchor];
        return Mosaic.Offset(x - (Canvas.CellSide * WholeCells(x)), y - (Canvas.CellSide * WholeCells(y)));
    }

    /// <summary>Keeps a pin within some slack of a place, and returns the whole cells by which its strokes move.</summary>
    private (int X, int Y) Drag(Anchor anchor, Vector2 place, float slack)
    {
        var (pin, before) = (_isPinned ? _pins[(int)anchor] : ((int)place.X, (int)place.Y), _travels[(int)anchor]);
        int x = (int)MathF.Round(Math.Clamp(pin.Item1, place.X - slack, place.X + slack));
        int y = (int)MathF.Round(Math.Clamp(pin.Item2, place.Y - slack, place.Y + slack));
        (int X, int Y) after = (before.X + x - pin.Item1, before.Y + y - pin.Item2);
        (_pins[(int)anchor], _travels[(int)anchor]) = ((x, y), after);
        return (WholeCells(after.X) - WholeCells(before.X), WholeCells(after.Y) - WholeCells(before.Y));
    }
}
