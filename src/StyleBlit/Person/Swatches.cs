namespace Likewise.StyleBlit;

/// <summary>
/// Squares of a painting's strokes, one above the other, with the guides by which chunks are cut from them. The colour under the
/// strokes is left out, since it follows the sitter. Hair is there as painted, at four angles, to follow the sitter's. Skin and
/// clothes, whose clean examples are small, each have a patchwork from their shadows and one from their lights.
/// </summary>
internal sealed class Swatches
{
    /// <summary>The guide of a cell that is no example of anything.</summary>
    public const uint Unusable = 0xFF000000;

    private const int HairTurns = 4;
    private const float SideInFaces = 2.1f;
    private const int Tones = 4;
    private const int Directions = 9;
    private const int Choices = 24;

    private readonly int[] _seeds = new int[3 * Tones * Directions * Choices];

    public Swatches(PaintingCells painting, Material hair, Material skin, Material? clothes)
    {
        Columns = (int)(SideInFaces * painting.FaceSize) + 4;
        Rows = Columns * (HairTurns + 4);
        (Strokes, Guides) = (new(Columns * PaintingCells.Side, Rows * PaintingCells.Side), new uint[Columns * Rows]);
        DrawHair(painting, hair);
        DrawPatchworks(painting, skin, skin, Part.Skin, HairTurns);

        // A drawing that ends at the chin shows in its hair how it would make a dark coat.
        DrawPatchworks(painting, clothes ?? hair, clothes ?? skin, Part.Clothes, HairTurns + 2);
        ChooseSeeds();
    }

    public int Columns { get; }

    public int Rows { get; }

    public Picture Strokes { get; }

    /// <summary>For each cell, as <see cref="StrokeField"/> makes them.</summary>
    public uint[] Guides { get; }

    /// <summary>A cell that suits a guide and has room around it. Different numbers give different ones.</summary>
    [MethodImpl(Kernel.Inline)]
    public int Seed(uint guide, uint number)
    {
        int direction = Third((byte)(guide >> 8)) + (3 * Third((byte)(guide >> 16)));
        return _seeds[((((((int)(guide >> 24) * Tones) + ((byte)guide * Tones / ToneRange.Shades)) * Directions) + direction) * Choices)
            + (number % Choices)];
    }

    [MethodImpl(Kernel.Inline)]
    private static int Third(int direction) => direction < 128 - 7 ? 0 : direction > 128 + 7 ? 2 : 1;

    /// <summary>The example that has the most others around it.</summary>
    [MethodImpl(Kernel.Hot)]
    private static Vector2 Densest(PaintingCells painting, float[] examples)
    {
        float[] density = [.. examples];
        painting.Blur(density, BitOperations.Log2((uint)painting.FaceSize + 1) + 1);
        int best = 0;
        for (int i = 0; i < density.Length; i++)
        {
            best = density[i] * examples[i] > density[best] * examples[best] ? i : best;
        }

        return new(best % painting.Columns, best / painting.Columns);
    }

    private Box Square(int number) => new(0, number * Strokes.Width, Strokes.Width, (number + 1) * Strokes.Width);

    /// <summary>Chunks are read up to a cell off their place, so a square's rim is left out.</summary>
    [MethodImpl(Kernel.Inline)]
    private bool IsInside(int cell) => new Box(1, 1, Columns - 1, Columns - 1).Contains(cell % Columns, cell / Columns);

    [MethodImpl(Kernel.Hot)]
    private void DrawHair(PaintingCells painting, Material hair)
    {
        Vector2 middle = PaintingCells.ToPixels.Apply(Densest(painting, hair.Examples)), axis = Vector2.UnitX;
        var (field, painted) = (new StrokeField(Columns, Columns), new Box(1, 1, painting.Columns - 1, painting.Rows - 1));
        float[] luma = new float[4 * Columns * Columns];
        for (int square = 0; square < HairTurns; square++, axis = new Similarity(new(MathF.Sqrt(0.5f)), default).Turn(axis))
        {
            Similarity toPainting = Similarity.Placing(axis, new((Strokes.Width - 1) / 2f), middle);
            painting.DrawStrokes(Strokes, Square(square), toPainting, hair.Examples, hair.Wash);
            ((ReadOnlyFrame)Strokes.Frame).SampleLuma(
                Picture.Scaling(2).Then(new Similarity(Vector2.UnitX, new(0, Square(square).Top))), new(0, 0, 2 * Columns, 2 * Columns),
                    luma, 2 * Columns);
            field.Measure(luma);
            for (int cell = 0; cell < Columns * Columns; cell++)
            {
                Vector2 place = PaintingCells.ToCell(toPainting.Apply(PaintingCells.ToPixels.Apply(new(cell % Columns, cell / Columns))));
                bool isUsable = IsInside(cell) && painted.Contains((int)place.X, (int)place.Y)
                    && GridFilter.At(hair.Examples, painting.Columns, painting.Rows, place) > 0.6f;
                Guides[(square * Columns * Columns) + cell] = isUsable
                    ? field.HairGuide(
                    cell, hair.Palette.Tones.Shade(Rgba.Luma(GridFilter.At(hair.Wash, painting.Columns, painting.Rows, place)), reach: 2))
                    : Unusable;
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void DrawPatchworks(PaintingCells painting, Material dark, Material light, Part part, int firstSquare)
    {
        Patchwork? patchwork = null;
        for (int side = -1, square = firstSquare; side <= 1; side += 2, square++)
        {
            Material material = side < 0 ? dark : light;
            if (patchwork is null || light != dark)
            {
                patchwork = new(painting, material.Examples, material.Wash, spacingInFaces: 0.26f, candidates: 9);
            }

            var (tones, colors) = material.Palette;
            Vector4 wanted = colors[(int)Math.Clamp(tones.Mean + (side * tones.Spread), 0, 255)];
            patchwork.Fill(Strokes, Square(square), seed: 0, _ => wanted);
            for (int cell = 0; cell < Columns * Columns; cell++)
            {
                Guides[(square * Columns * Columns) + cell] =
                    IsInside(cell) ? StrokeField.PlainGuide((2 + side) * ToneRange.Shades / 4, part) : Unusable;
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void ChooseSeeds()
    {
        const int Tries = 16;
        float[] room = Array.ConvertAll(Guides, guide => guide == Unusable ? 0f : 1);
        GridFilter.Blur(room, new float[room.Length], Columns, Rows, 3);
        List<int>[] usable = [[], [], []];
        for (int cell = 0; cell < Guides.Length; cell++)
        {
            if (Guides[cell] != Unusable)
            {
                usable[Guides[cell] >> 24].Add(cell);
            }
        }

        for (int entry = 0; entry < _seeds.Length; entry++)
        {
            int direction = entry / Choices % Directions, tone = entry / (Choices * Directions) % Tones;
            List<int> cells = usable[entry / (Choices * Directions * Tones)];
            uint wanted = (uint)((((2 * tone) + 1) * ToneRange.Shades / (2 * Tones)) | ((112 + (16 * (direction % 3))) << 8)
                | ((112 + (16 * (direction / 3))) << 16));
            float least = float.MaxValue;
            _seeds[entry] = Columns + 1;
            for (int i = 0; i < Tries && cells.Count > 0; i++)
            {
                int cell = cells[(int)(Kernel.Hash(0, entry, i) % cells.Count)];
                if (GuideStyle.Distance(Guides[cell], wanted) - (60 * room[cell]) is var cost && cost < least)
                {
                    (least, _seeds[entry]) = (cost, cell);
                }
            }
        }
    }
}
