namespace Likewise.StyleBlit;

/// <summary>
/// A piece of the target that is painted from one set of swatches, and carried from frame to frame: a face, or all the rest.
/// Hues and chunks are kept for each cell of 4x4 pixels, and tones for each dot of 2x2.
/// </summary>
/// <param name="capacity">The most cells that it will have.</param>
/// <param name="mostRows">The most rows.</param>
internal sealed class Canvas(int capacity, int mostRows)
{
    public const int CellSide = 4;

    // Changes from frame to frame that are surely not a camera's noise.
    private const float LumaNoise = 18;
    private const float HueNoise = 0.1f;

    private readonly (int First, int Length)[] _extents = new (int, int)[mostRows];
    private Swatches? _swatches;
    private Mosaic? _mosaic;

    public static Similarity CellsToPixels => Picture.Scaling(CellSide);

    public Swatches Swatches => _swatches!;

    public Mosaic Mosaic => _mosaic!;

    public int Columns => Mosaic.Width;

    public int Rows => Mosaic.Height;

    /// <summary>Whether nothing is left of the last frame.</summary>
    public bool IsFresh => Age == 0;

    /// <summary>The frames since it was fresh.</summary>
    public int Age { get; private set; }

    /// <summary>The target's luma at each dot.</summary>
    public float[] Luma { get; } = GridScale.NewPlane(4 * capacity);

    /// <summary>The target's hue in each cell.</summary>
    public HuePlane Hues { get; } = new(capacity);

    /// <summary>For each cell, the pixels by which its strokes have moved beyond whole cells, as an offset. Null is none.</summary>
    public int[]? Drift { get; init; }

    /// <summary>Takes in a frame, which may be painted over afterwards.</summary>
    /// <param name="frame">The target.</param>
    /// <param name="cellsToUpright">Where the canvas lies in it.</param>
    /// <param name="swatches">What it is painted from.</param>
    /// <param name="mosaic">Its chunks, which also give its size.</param>
    /// <param name="isFresh">Whether to forget the last frame.</param>
    /// <param name="scratch">A value for each dot.</param>
    public void Observe(in ReadOnlyFrame frame, Similarity cellsToUpright, Swatches swatches, Mosaic mosaic, bool isFresh, float[] scratch)
    {
        (_swatches, _mosaic, Age) = (swatches, mosaic, isFresh ? 0 : (Age % (int.MaxValue - 1)) + 1);
        Affine cellsToStored = cellsToUpright.Then(frame.Layout.UprightToStored);
        frame.SampleLuma(Picture.Scaling(0.5f).Then(cellsToStored), new(0, 0, 2 * Columns, 2 * Rows), scratch, 2 * Columns);
        if (frame.Layout.IsYuv && frame.Layout.IsVideoRange)
        {
            ToFullRange(scratch);
        }

        Keep(scratch, Luma, 0, 4 * Columns * Rows, LumaNoise);
        SampleHues(frame, cellsToStored, scratch);
    }

    /// <summary>Notes where each row's painted cells lie, once the mosaic says which are outside.</summary>
    public void FindExtents()
    {
        for (int row = 0; row < Rows; row++)
        {
            var (first, end) = Mosaic.Inside(row);
            _extents[row] = (first, end - first);
        }
    }

    /// <summary>The painted cells on a row of dots.</summary>
    public RowRun CellsOn(int y) => new(Columns, Rows, y, _extents[y / 2].First, _extents[y / 2].Length);

    /// <summary>The painted dots on a row of pixels.</summary>
    public RowRun DotsOn(int y) => new(2 * Columns, 2 * Rows, y, 2 * _extents[y / CellSide].First, 2 * _extents[y / CellSide].Length);

    [MethodImpl(Kernel.Hot)]
    private void ToFullRange(float[] luma)
    {
        for (int dot = 0, dots = 4 * Columns * Rows; dot < dots; dot += Vector<float>.Count)
        {
            ((new Vector<float>(luma, dot) - new Vector<float>(16)) * (255f / 219)).CopyTo(luma, dot);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void SampleHues(in ReadOnlyFrame frame, Affine cellsToStored, float[] scratch)
    {
        Span<Vector4> colors = stackalloc Vector4[Columns];
        int cells = Columns * Rows, plane = Kernel.WholeVectors(cells);
        for (int y = 0, cell = 0; y < Rows; y++)
        {
            frame.SampleColors(cellsToStored, y, colors);
            foreach (Vector4 color in colors)
            {
                (scratch[cell], scratch[plane + cell], scratch[(2 * plane) + cell]) = (color.Z, color.X, color.Y);
                cell++;
            }
        }

        for (int cell = 0; cell < cells; cell += Vector<float>.Count)
        {
            Hues hues = StyleBlit.Hues.Of(new(scratch, plane + cell), new(scratch, (2 * plane) + cell), new(scratch, cell));
            hues.Blue.CopyTo(scratch, cell);
            hues.Red.CopyTo(scratch, plane + cell);
        }

        Keep(scratch, Hues.Blue, 0, cells, HueNoise);
        Keep(scratch, Hues.Red, plane, cells, HueNoise);
    }

    private void Keep(float[] current, float[] kept, int start, int length, float noise)
    {
        if (IsFresh)
        {
            current.AsSpan(start, length).CopyTo(kept);
        }
        else
        {
            GridFilter.Steady(kept, current.AsSpan(start), length, noise);
        }
    }
}
