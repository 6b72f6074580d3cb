namespace Likewise.StyleBlit;

/// <summary>
/// Fills any area with the strokes of some examples, however small and scattered those are. A patch is centred on each corner of a
/// grid, and the four of a square mix in a way that keeps their contrast (Heitz and Neyret 2018, equation 2), so no seam shows.
/// </summary>
internal sealed class Patchwork
{
    private const int Side = Canvas.CellSide;
    private const int MostLayers = 4;

    private readonly int _columns;
    private readonly Vector4[] _wash;
    private readonly float[] _room;
    private readonly int[] _seeds;
    private readonly int _spacing;
    private readonly int _candidates;
    private readonly float[] _nearness;

    // The box around the examples, from its first cell. Alpha is how far a pixel lies inside them.
    private readonly (int X, int Y) _corner;
    private readonly Picture _strokes;

    /// <param name="painting">The painting.</param>
    /// <param name="examples">The cells to copy from.</param>
    /// <param name="wash">The colour under their strokes.</param>
    /// <param name="spacingInFaces">The distance from patch to patch.</param>
    /// <param name="candidates">The places that are tried for each patch. More match the wanted wash better, and repeat more.</param>
    [MethodImpl(Kernel.Hot)]
    public Patchwork(PaintingCells painting, float[] examples, Vector4[] wash, float spacingInFaces, int candidates)
    {
        _candidates = candidates;
        (_columns, _wash, _room) = (painting.Columns, wash, [.. examples]);
        painting.Blur(_room, 3);
        _seeds = new int[examples.AsSpan().Count(1)];
        Vector2 low = new(float.MaxValue), high = default;
        for (int i = 0, count = 0; i < examples.Length; i++)
        {
            if (examples[i] == 1)
            {
                _seeds[count++] = i;
                var cell = new Vector2(i % _columns, i / _columns);
                (low, high) = (Vector2.Min(low, cell), Vector2.Max(high, cell));
            }
        }

        (_corner, _strokes) = (((int)low.X, (int)low.Y), new((int)(high.X - low.X + 1) * Side, (int)(high.Y - low.Y + 1) * Side));
        painting.DrawStrokes(_strokes, new(0, 0, _strokes.Width, _strokes.Height), new(Vector2.UnitX, low * Side), examples, wash);

        _spacing = Math.Max(8, (int)(spacingInFaces * painting.FaceSize * Side));
        _nearness = new float[_spacing + 1];
        for (int i = 0; i < _nearness.Length; i++)
        {
            float share = 1 - ((float)i / _spacing);
            _nearness[i] = share * share * share;
        }
    }

    /// <summary>The pixels from patch to patch. A box whose sides are multiples of this can be repeated without a seam.</summary>
    public int Spacing => _spacing;

    /// <summary>
    /// Fills a box with strokes around grey. Each patch is taken from where the wash is like the one wanted at its pixel.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public void Fill(Picture picture, Box box, int seed, Func<Vector2, Vector4> wanted)
    {
        var sums = new Vector4[_spacing * _spacing];
        for (int top = box.Top; top < box.Bottom; top += _spacing)
        {
            for (int left = box.Left; left < box.Right; left += _spacing)
            {
                sums.AsSpan().Fill(new(0, 0, 0, 1e-12f));

                // Where all four patches have run off the examples, fainter ones fill the hole. Only the last are mirrored.
                float strength = 1;
                for (int layer = 0; layer < MostLayers && (layer == 0 || HasHole(sums)); layer++, strength *= 0.3f)
                {
                    for (int corner = 0; corner < 4; corner++)
                    {
                        var (x, y) = (corner % 2 * _spacing, corner / 2 * _spacing);
                        var (patchX, patchY) = ((left + x - box.Left) % box.Width, box.Top + ((top + y - box.Top) % box.Height));
                        var patch = Choose(patchX, patchY, (seed * MostLayers) + layer, wanted(new(left + x, top + y)));
                        AddPatch(sums, x, y, patch, strength, mirrored: layer == MostLayers - 1 ? 1 : 0);
                    }
                }

                for (int y = 0; y < Math.Min(_spacing, box.Bottom - top); y++)
                {
                    Span<uint> row = picture.Row(top + y)[left..Math.Min(box.Right, left + _spacing)];
                    for (int x = 0; x < row.Length; x++)
                    {
                        Vector4 sum = sums[(y * _spacing) + x];
                        row[x] = Rgba.Pack((sum * (1 / MathF.Sqrt(sum.W))) + new Vector4(128)) | Rgba.Opaque;
                    }
                }
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static bool HasHole(Vector4[] sums)
    {
        foreach (Vector4 sum in sums)
        {
            if (sum.W < 1e-9f)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The best of a few random examples, by its room and its wash. Half are upside down, which keeps a hatching's slant.
    /// </summary>
    private (int X, int Y, int Direction) Choose(int x, int y, int seed, Vector4 wanted)
    {
        float most = float.MinValue;
        int best = 0;
        for (int i = 0; i < _candidates; i++)
        {
            int cell = _seeds[Kernel.Hash((seed * _candidates) + i, x, y) % _seeds.Length];
            if (_room[cell] - (MathF.Sqrt(Kernel.SquaredLength(_wash[cell] - wanted)) / 150) is var merit && merit > most)
            {
                (most, best) = (merit, cell);
            }
        }

        return (((best % _columns) - _corner.X) * Side, ((best / _columns) - _corner.Y) * Side, Kernel.Hash(seed, y, x) % 2 == 0 ? 1 : -1);
    }

    /// <summary>
    /// Adds a patch's weighted strokes to a square's sums, and its squared weights to their W. Past the box's edge it is mirrored, which
    /// the eye picks out at once, so that part has a weight of its own.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private void AddPatch(Vector4[] sums, int middleX, int middleY, (int X, int Y, int Direction) patch, float strength, float mirrored)
    {
        for (int y = 0; y < _spacing; y++)
        {
            int sourceY = patch.Y + (patch.Direction * (y - middleY));
            Span<uint> source = _strokes.Row(Picture.Fold(sourceY, _strokes.Height));
            Span<Vector4> row = sums.AsSpan(y * _spacing, _spacing);
            float down = strength * _nearness[Math.Abs(y - middleY)] * ((uint)sourceY < _strokes.Height ? 1 : mirrored) / 255;
            for (int x = 0; x < row.Length; x++)
            {
                int sourceX = patch.X + (patch.Direction * (x - middleX));
                Vector4 stroke = Rgba.Unpack(source[Picture.Fold(sourceX, source.Length)]);
                float weight = down * _nearness[Kernel.Abs(x - middleX)] * stroke.W * ((uint)sourceX < source.Length ? 1 : mirrored);
                row[x] += (((stroke - new Vector4(128)) * Rgba.ColorOnly) + (Vector4.UnitW * weight)) * weight;
            }
        }
    }
}
