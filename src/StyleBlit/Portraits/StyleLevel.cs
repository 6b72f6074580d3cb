namespace Likewise.StyleBlit;

/// <summary>
/// A portrait at one scale, with its guides and lookup table. Guides cover a window around the face in cells of 2x2 pixels,
/// and a target's face is painted on a canvas of the same size.
/// </summary>
internal sealed class StyleLevel
{
    /// <summary>Errors are summed in quarters, so that the weights can be whole numbers.</summary>
    public const int ErrorShift = 2;

    // The thesis weighs position by 10 for each of 256 steps across a portrait 4.4 eye distances wide and 5.9 high.
    private const float PositionWeightPerEyeDistance = 500;

    // Room for the corners of tiles that cross the outline.
    private const int WindowMargin = 24;

    private const int AppearanceBins = 32;
    private const int BinShift = 3;

    private readonly SeedTable _table;

    public StyleLevel(Picture whole, Vector2[] landmarks, ReadOnlySpan<float> hairline, float appearanceWeight)
    {
        (WholeLandmarks, EyeDistance) = (landmarks, FaceShape.EyeDistance(landmarks));
        BlurRadius = Math.Max(1, (int)MathF.Round(EyeDistance * 0.025f));
        PositionWeight = (int)MathF.Round((2 << ErrorShift) * PositionWeightPerEyeDistance / EyeDistance);
        AppearanceWeight = (int)MathF.Round(appearanceWeight * (1 << ErrorShift));

        Span<Vector2> outline = stackalloc Vector2[FaceOutline.Corners];
        FaceOutline.Trace(landmarks, FaceOutline.FullReach, outline);
        Box window = Box.Around(outline).Grown((int)(0.45f * EyeDistance) + WindowMargin);
        (Width, Height) = (((window.Width / 2) + 3) & ~3, ((window.Height / 2) + 3) & ~3);
        Colors = whole.Crop(window with { Right = window.Left + (2 * Width), Bottom = window.Top + (2 * Height) });
        Colors.Sharpen();
        Landmarks = [.. landmarks.Select(point => (point - new Vector2(window.Left, window.Top) - new Vector2(0.5f)) / 2)];
        Usable = new Box(0, 0, Width, Height).Grown(-(2 * BlurRadius) - 4);

        var face = new Mosaic(Width, Height, new int[Width * Height]);
        FaceOutline.Trace(Landmarks, hairline, outline);
        face.Confine(outline, 0, Usable);
        float[] luma = new float[Width * Height];
        ((ReadOnlyFrame)Colors.Frame).SampleLuma(CellsToPixels, new(0, 0, Width, Height), luma, Width);
        var guide = new AppearanceGuide(luma.Length);
        guide.Extract(luma, Width, Usable, BlurRadius);
        Shares = guide.Stretch(face, Usable, Appearance = new byte[luma.Length]);
        _table = BuildTable();
    }

    public static Similarity CellsToPixels => Picture.Scaling(2);

    /// <summary>In the pixels of the whole painting at this scale.</summary>
    public Vector2[] WholeLandmarks { get; }

    /// <summary>In pixels.</summary>
    public float EyeDistance { get; }

    /// <summary>The window's width in cells, a multiple of 4.</summary>
    public int Width { get; }

    public int Height { get; }

    /// <summary>The window's pixels.</summary>
    public Picture Colors { get; }

    /// <summary>In the window's cells.</summary>
    public Vector2[] Landmarks { get; }

    /// <summary>The cells that are far enough from the window's edge for every filter.</summary>
    public Box Usable { get; }

    /// <summary>The side, in cells, of the blocks in which a face's matte is found: about twenty to the eye distance.</summary>
    public int BlockSide => Math.Max(1, (int)((EyeDistance / 40) + 0.5f));

    public int BlockColumns => (Width + BlockSide - 1) / BlockSide;

    public int BlockRows => (Height + BlockSide - 1) / BlockSide;

    public Similarity CellsToBlocks => Picture.Scaling(1f / BlockSide);

    public byte[] Appearance { get; }

    /// <summary>The cumulative histogram of <see cref="Appearance"/> within the face.</summary>
    public float[] Shares { get; }

    public int BlurRadius { get; }

    /// <summary>The error of one cell's distance.</summary>
    public int PositionWeight { get; }

    /// <summary>The error of one level of appearance.</summary>
    public int AppearanceWeight { get; }

    /// <summary>The cell near a given one that best has the given appearance.</summary>
    [MethodImpl(Kernel.Inline)]
    public (int X, int Y) Nearest(int x, int y, int appearance)
    {
        var (row, column) = Math.DivRem(_table.Find(x / 2, y / 2, appearance >> BinShift), Width);
        return (column, row);
    }

    [MethodImpl(Kernel.Hot)]
    private SeedTable BuildTable()
    {
        var table = new SeedTable(Width / 2, Height / 2, AppearanceBins, (Usable.Top * Width) + Usable.Left);
        for (int y = Usable.Top; y < Usable.Bottom; y++)
        {
            for (int x = Usable.Left; x < Usable.Right; x++)
            {
                int level = Appearance[(y * Width) + x], offMiddle = Math.Abs((level % (1 << BinShift)) - (1 << (BinShift - 1)));
                table.Offer(x / 2, y / 2, level >> BinShift, (offMiddle * AppearanceWeight) >> ErrorShift, (y * Width) + x);
            }
        }

        table.Spread((2 * PositionWeight) >> ErrorShift, (AppearanceWeight << BinShift) >> ErrorShift);
        return table;
    }
}
