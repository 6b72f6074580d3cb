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
        (Whole, WholeLandmarks, EyeDistance) = (Sharpen(whole), landmarks, FaceShape.EyeDistance(landmarks));
        BlurRadius = Math.Max(1, (int)MathF.Round(EyeDistance * 0.025f));
        PositionWeight = (int)MathF.Round((2 << ErrorShift) * PositionWeightPerEyeDistance / EyeDistance);
        AppearanceWeight = (int)MathF.Round(appearanceWeight * (1 << ErrorShift));

        Span<Vector2> outline = stackalloc Vector2[FaceOutline.Corners];
        FaceOutline.Trace(landmarks, [.. Enumerable.Repeat(1f, FaceOutline.Rays)], outline);
        Box window = Box.Around(outline).Grown((int)(0.45f * EyeDistance) + WindowMargin);
        (Width, Height) = (((window.Width / 2) + 3) & ~3, ((window.Height / 2) + 3) & ~3);
        Colours = Whole.Crop(window with { Right = window.Left + (2 * Width), Bottom = window.Top + (2 * Height) });
        Landmarks = [.. landmarks.Select(point => (point - new Vector2(window.Left, window.Top) - new Vector2(0.5f)) / 2)];
        Usable = new Box(0, 0, Width, Height).Grown(-(2 * BlurRadius) - 4);

        var face = new Mosaic(Width, Height, new int[Width * Height]);
        FaceOutline.Trace(Landmarks, hairline, outline);
        face.Confine(outline, 0, Usable);
        float[] luma = new float[Width * Height];
        ((ReadOnlyFrame)Colours.Frame).SampleLuma(CellsToPixels, new(0, 0, Width, Height), luma, Width);
        var guide = new AppearanceGuide(luma.Length);
        guide.Extract(luma, Width, Usable, BlurRadius);
        Shares = guide.Stretch(face, Usable, Appearance = new byte[luma.Length]);
        _table = BuildTable();
    }

    public static Similarity CellsToPixels => Picture.Scaling(2);

    /// <summary>All of the painting, with its border.</summary>
    public Picture Whole { get; }

    public Vector2[] WholeLandmarks { get; }

    /// <summary>In pixels.</summary>
    public float EyeDistance { get; }

    /// <summary>The window's width in cells, a multiple of 4.</summary>
    public int Width { get; }

    public int Height { get; }

    /// <summary>The window's pixels.</summary>
    public Picture Colours { get; }

    /// <summary>In the window's cells.</summary>
    public Vector2[] Landmarks { get; }

    /// <summary>The cells that are far enough from the window's edge for every filter.</summary>
    public Box Usable { get; }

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

    /// <summary>Adds the contrast that drawing with bilinear samples takes away again, on average.</summary>
    [MethodImpl(Kernel.Hot)]
    private static Picture Sharpen(Picture picture)
    {
        const float Amount = 0.1f;
        var sharp = new Picture(picture.Width, picture.Height);
        for (int y = 0; y < picture.Height; y++)
        {
            Span<uint> above = picture.Row(Math.Max(0, y - 1));
            Span<uint> row = picture.Row(y), below = picture.Row(Math.Min(picture.Height - 1, y + 1));
            Span<uint> result = sharp.Row(y);
            Vector4 left = Rgba.Unpack(row[0]), own = left;
            for (int x = 0; x < row.Length; x++)
            {
                Vector4 right = Rgba.Unpack(row[Math.Min(row.Length - 1, x + 1)]);
                Vector4 around = left + right + Rgba.Unpack(above[x]) + Rgba.Unpack(below[x]);
                result[x] = Rgba.Pack(own + (((own * 4) - around) * Amount));
                (left, own) = (own, right);
            }
        }

        return sharp;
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
