namespace Likewise.StyleBlit;

/// <summary>A square of the frame for a detector.</summary>
/// <param name="Center">Its middle, in upright pixels.</param>
/// <param name="Axis">Its top side, which gives its size and turn.</param>
/// <param name="IsNear">Whether it is for the short-range detector, which is the better one for faces that fill it.</param>
internal readonly record struct Tile(Vector2 Center, Vector2 Axis, bool IsNear);

/// <summary>
/// The squares in which to look for faces: the whole picture, and then ever smaller overlapping tiles, since a detector sees
/// only faces that are large in its square.
/// </summary>
internal readonly struct Tiling
{
    /// <summary>A detector finds faces that lean by up to 45 degrees, so four turns of a tile cover them all.</summary>
    public const int Turns = 4;

    /// <summary>The first tiles show the whole picture, one to each detector.</summary>
    public const int WholeTiles = 2;

    // The shares of a tile that its smallest face is wide, and that it has in common with the next tile.
    private const float SmallestShare = 0.085f;
    private const float Overlap = 0.2f;

    // Each level's tiles are this much smaller at most, so that a face too small for one level fits the next one's overlap.
    private const float LargestStep = Overlap / SmallestShare;

    private const float SmallestTile = 192;

    // A long strip gets larger tiles instead of more than this.
    private const int MostTilesInLine = 48;

    private readonly Vector2 _size;
    private readonly float _finest;

    public Tiling(in FrameLayout layout, float smallestFace)
    {
        _size = new(layout.UprightWidth, layout.UprightHeight);
        _finest = Math.Max(
            Math.Max(SmallestTile, LongSide / MostTilesInLine), Math.Min(_size.X, _size.Y) * smallestFace / SmallestShare);
        Count = WholeTiles;
        for (float side = FirstSide; side > 0; side = Finer(side))
        {
            Count += InLine(_size.X, side) * InLine(_size.Y, side);
        }
    }

    public int Count { get; }

    private float LongSide => Math.Max(_size.X, _size.Y);

    private float FirstSide => Finer(LongSide);

    /// <summary>One of the tiles, from the largest to the smallest, at one of its quarter turns.</summary>
    public Tile At(int index, int turn)
    {
        Vector2 direction = turn switch { 0 => Vector2.UnitX, 1 => Vector2.UnitY, 2 => -Vector2.UnitY, _ => -Vector2.UnitX };
        if (index < WholeTiles)
        {
            return new((_size - Vector2.One) / 2, direction * LongSide, IsNear: index == 0);
        }

        float side = FirstSide;
        for (index -= WholeTiles; index >= InLine(_size.X, side) * InLine(_size.Y, side); side = Finer(side))
        {
            index -= InLine(_size.X, side) * InLine(_size.Y, side);
        }

        var (row, column) = Math.DivRem(index, InLine(_size.X, side));
        return new(new(Place(column, _size.X, side), Place(row, _size.Y, side)), direction * side, IsNear: false);
    }

    private static int InLine(float length, float side) => 1 + (int)MathF.Ceiling(Math.Max(0, length - side) / ((1 - Overlap) * side));

    private static float Place(int index, float length, float side) =>
        (InLine(length, side) is var count and > 1 ? (side / 2) + ((length - side) * index / (count - 1)) : length / 2) - 0.5f;

    /// <summary>The next level's side, or 0 where it would gain too little. Levels are counted up from the finest.</summary>
    private float Finer(float side)
    {
        float finer = 0;
        for (float next = _finest; next * 1.2f < side; next *= LargestStep)
        {
            finer = next;
        }

        return finer;
    }
}
