namespace Likewise.StyleBlit;

/// <summary>All that painting a whole person needs from a painting, at one scale. Any number of threads may share it.</summary>
internal sealed class PersonStyle
{
    public PersonStyle(PaintingCells painting)
    {
        // A part that the painting lacks is painted as its skin is: a bald head has no hair, and many drawings end at the chin.
        float[] skin = painting.SkinOrFace(), figure = Array.ConvertAll(painting.Share(Part.Background), share => 1 - share);
        Vector4? paper = painting.Examples(Part.Background) is { } background ? painting.Mean(background) : null;
        float[]? hair = painting.Examples(Part.Hair), clothes = painting.Examples(Part.Clothes, paper);
        Material[] materials =
        [
            new(painting, hair ?? skin, figure, borrowing: hair is null ? 0 : 0.03f, tolerance: 3),
            new(painting, skin, figure, borrowing: 0.01f, tolerance: 1.4f),
            new(painting, clothes ?? skin, figure, borrowing: clothes is null ? 0 : 0.001f, tolerance: 2.2f),
        ];
        Swatches =
            new(painting, materials[(int)Part.Hair], materials[(int)Part.Skin], clothes is null ? null : materials[(int)Part.Clothes]);
        FaceSize = painting.FaceSize * PaintingCells.Side;
        Lacking = Array.FindAll([Part.Hair, Part.Clothes], part => (part == Part.Hair ? hair : clothes) is null);
        Palettes = Array.ConvertAll(materials, material => material.Palette);
        Ink = Darkest(painting, figure);
        Outline = MeasureOutline(painting, figure);
    }

    /// <summary>By <see cref="Part"/>, without the background.</summary>
    public PartPalette[] Palettes { get; }

    public Part[] Lacking { get; }

    public Swatches Swatches { get; }

    /// <summary>In pixels.</summary>
    public float FaceSize { get; }

    /// <summary>The colour of the painter's darkest marks.</summary>
    public Vector4 Ink { get; }

    /// <summary>From 0 to 1, how firmly the painter draws a line around the sitter.</summary>
    public float Outline { get; }

    [MethodImpl(Kernel.Hot)]
    private static Vector4 Darkest(PaintingCells painting, float[] figure)
    {
        var sums = new Vector4[256];
        float total = 0;
        for (int cell = 0; cell < figure.Length; cell++)
        {
            Vector4 color = Rgba.Unpack(
                painting.Painting.Nearest(cell % painting.Columns * PaintingCells.Side, cell / painting.Columns * PaintingCells.Side));
            float weight = figure[cell] * color.W / 255;
            sums[Math.Min(255, (int)Rgba.Luma(color))] += (color with { W = 1 }) * weight;
            total += weight;
        }

        Vector4 sum = new(0, 0, 0, 1e-3f);
        for (int luma = 0; luma < sums.Length && sum.W < 0.02f * total; luma++)
        {
            sum += sums[luma];
        }

        return (sum / sum.W) with { W = 255 };
    }

    /// <summary>A line is a valley of luma across the outline, lower than both the background and the figure a little way in.</summary>
    [MethodImpl(Kernel.Hot)]
    private float MeasureOutline(PaintingCells painting, float[] figure)
    {
        int reach = Math.Max(3, (int)(0.16f * FaceSize));
        float sum = 0, count = 0, ink = Rgba.Luma(Ink);
        for (int cell = 1; cell < figure.Length; cell++)
        {
            var (y, x) = Math.DivRem(cell, painting.Columns);
            float LumaAt(int step) =>
                Rgba.Luma(Rgba.Unpack(painting.Painting.Nearest((x * PaintingCells.Side) + step, y * PaintingCells.Side)));
            float sides = Math.Min(LumaAt(-reach), LumaAt(reach));
            if (x > 0 && (figure[cell] > 0.5f) != (figure[cell - 1] > 0.5f) && sides > ink + 40)
            {
                float valley = sides;
                for (int step = -reach / 2; step <= reach / 2; step++)
                {
                    valley = Math.Min(valley, LumaAt(step));
                }

                (sum, count) = (sum + ((sides - valley) / (sides - ink)), count + 1);
            }
        }

        return Kernel.Ramp(sum / (count + 4), 0.15f, 0.7f);
    }
}
