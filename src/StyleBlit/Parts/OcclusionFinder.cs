namespace Likewise.StyleBlit;

/// <summary>
/// Finds what stands in front of a face by two races of geodesic floods (Bai and Sapiro 2007), one flood in each lane of a vector.
/// In the first, a flood from the nose is slowed by colours that are foreign to the face, and one from outside by skin: that
/// finds hair and things. The second is decided by edges: a hand is skin that is reached from outside without crossing the jaw's.
/// </summary>
/// <param name="capacity">The blocks of the largest canvas.</param>
internal sealed class OcclusionFinder(int capacity)
{
    // The costs of going one eye distance: through foreign colours for a flood of skin, and through skin for one from outside.
    private const float ForeignCost = 24;
    private const float SkinCost = 2.4f;

    // What the outside, and a hand, must win by.
    private const float FaceLead = 1.2f;
    private const float FaceLeadOnHands = 1.6f;

    // No hand costs more than this, however many wrinkles part a chin from the nose.
    private const float HandReach = 7;

    private const float Unreached = 1e6f;

    private readonly CellGrid _grid = new(capacity);
    private readonly float[] _depths = new float[capacity + 4];
    private readonly float[] _features = new float[capacity];
    private readonly float[] _found = new float[capacity];
    private readonly float[] _scratch = new float[capacity];
    private readonly Vector4[] _weights = new Vector4[capacity];
    private readonly Vector4[] _costs = new Vector4[capacity];
    private readonly Vector4[] _distances = new Vector4[capacity];
    private readonly int[] _cells = new int[capacity];
    private readonly byte[] _labels = new byte[capacity];
    private readonly Vector2[] _face = new Vector2[FaceLandmarks.Count];

    /// <summary>Brings a canvas's matte up to date. Where the parts are given, their skin is the face.</summary>
    public void Update(in ReadOnlyFrame frame, FaceCanvas canvas, PartMap? given)
    {
        var (level, matte) = (canvas.Level, canvas.Matte);

        // The matte is pinned to the face and changes slowly, so it rests in every second frame.
        if (matte.IsResting = !canvas.IsFresh && !matte.IsResting)
        {
            return;
        }

        Similarity toBlocks = canvas.UprightToCells.Then(level.CellsToBlocks), toUpright = toBlocks.Inverse();
        toBlocks.Apply(canvas.Upright, _face);
        _grid.Sample(frame, toUpright, level.BlockColumns, level.BlockRows);
        _grid.Colors.AsSpan(0, _grid.Count).CopyTo(matte.Colors);
        matte.Eyewear.Update(frame, canvas.Upright, canvas.IsFresh);
        if (given is not null)
        {
            for (int i = 0; i < _grid.Count; i++)
            {
                matte.Shown[i] = given.At(toUpright.Apply(new(i % _grid.Width, i / _grid.Width)))[(int)Part.Skin];
            }

            return;
        }

        float skinLuma = Rgba.Luma(_grid.OnCheeks(_grid.Colors, _face));
        _grid.Describe(skinLuma);
        Vector4 skin = _grid.OnCheeks(_grid.Features, _face);
        ReadOnlySpan<int> cells = Outline();
        MarkFeatures(matte.Eyewear);
        matte.Clusters.Assign(_grid.Features, cells, _labels, canvas.IsFresh);
        if (canvas.IsFresh)
        {
            matte.Shown.AsSpan().Fill(1);
        }

        for (int round = canvas.IsFresh ? 0 : 2; round < 3; round++)
        {
            Weigh(cells, matte.Shown, skin);
            matte.Clusters.Learn(cells, _labels, _weights);
            Start(cells, matte.Clusters.Likelihoods, skin);
            Flood();
            Judge(matte.Shown, canvas.IsFresh ? 1 : 0.6f);
        }
    }

    /// <summary>Finds each block's depth inside the largest outline that the face may have, and lists the blocks in and near it.</summary>
    [MethodImpl(Kernel.Hot)]
    private ReadOnlySpan<int> Outline()
    {
        Span<Vector2> outline = stackalloc Vector2[FaceOutline.Corners];
        FaceOutline.Trace(_face, FaceOutline.FullReach, outline);
        for (int i = 0; i < outline.Length / 2; i++)
        {
            // Every second corner is exact enough here.
            outline[i] = outline[2 * i];
        }

        outline = outline[..(outline.Length / 2)];
        float unit = 1 / FaceShape.Size(_face);
        int count = 0;
        for (int y = 0; y < _grid.Height; y++)
        {
            for (int x = 0; x < _grid.Width; x += 4)
            {
                (Polygon.Depth(outline, Vector128.Create(0f, 1, 2, 3) + Vector128.Create((float)x), Vector128.Create((float)y)) * unit)
                    .CopyTo(_depths, (y * _grid.Width) + x);
            }
        }

        for (int i = 0; i < _grid.Count; i++)
        {
            _cells[count] = i;
            count += _depths[i] > -0.35f ? 1 : 0;
        }

        return _cells.AsSpan(0, count);
    }

    /// <summary>Eyes, brows, nose and lips are foreign to the skin and full of edges, but belong to whichever flood gets there.</summary>
    private void MarkFeatures(Eyewear eyewear)
    {
        _features.AsSpan(0, _grid.Count).Clear();
        float size = FaceShape.Size(_face);
        void Mark(ReadOnlySpan<Vector2> outline, float swell) =>
            Polygon.Fill(outline, (swell * size) + 0.5f, 1, _features, _grid.Width, _grid.Height);
        Mark([_face[27], _face[31], _face[33], _face[35]], 0.1f);
        Mark(_face.AsSpan(FaceShape.Lips), 0.05f);
        if (eyewear.Kind == EyewearKind.Sunglasses)
        {
            return;
        }

        // A brow's tail is left out, since hair falls over it more often than it is lost to the hair beside it.
        Mark([_face[18], _face[20], _face[21], _face[39], _face[40], _face[41], _face[36]], 0.06f);
        Mark([_face[22], _face[23], _face[25], _face[45], _face[46], _face[47], _face[42]], 0.06f);
        if (eyewear.Kind == EyewearKind.Glasses)
        {
            Span<Vector2> lenses = stackalloc Vector2[Eyewear.Corners];
            Eyewear.Outline(_face, lenses);
            Mark(lenses, 0);
        }
    }

    /// <summary>For each block: how surely it is face (X) and outside (Y), its height (Z), and whether a neck may be there (W).</summary>
    [MethodImpl(Kernel.Hot)]
    private void Weigh(ReadOnlySpan<int> cells, float[] shown, Vector4 skin)
    {
        Similarity toHead = FaceShape.HeadToPicture(_face).Inverse();
        float left = toHead.Apply(_face[2]).X, right = toHead.Apply(_face[14]).X;
        foreach (int cell in cells)
        {
            var (row, column) = Math.DivRem(cell, _grid.Width);
            Vector2 place = toHead.Apply(new(column, row));
            float neck = Kernel.Ramp(place.Y, 0.8f, 1.2f) * Kernel.Ramp(Math.Min(place.X - left, right - place.X), -0.15f, 0);
            float inside = Kernel.Ramp(_depths[cell], 0, 0.45f) * Kernel.Ramp(place.Y, -1, -0.3f) * (1 - _features[cell]);

            // However much of the face it covers, what has another hue or is far darker is a poor example of it.
            Vector4 features = _grid.Features[cell];
            inside *= 0.02f + (Kernel.Ramp(CellGrid.HueDistance(features, skin), 0.22f * 0.22f, 0.12f * 0.12f)
                * (0.1f + (0.9f * Kernel.Ramp(features.X - skin.X, -0.48f, -0.36f))));
            float outside = Math.Max(Kernel.Ramp(_depths[cell], -0.03f, -0.1f) * (1 - neck), 0.5f * (1 - shown[cell]));
            _weights[cell] = new(inside * (0.25f + shown[cell]), outside, -place.Y, neck);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Start(ReadOnlySpan<int> cells, Vector4[] likelihoods, Vector4 skin)
    {
        float step = 1 / FaceShape.Size(_face);
        _costs.AsSpan(0, _grid.Count).Fill(new(Unreached, 0, Unreached, Unreached));
        _distances.AsSpan(0, _grid.Count).Fill(new(Unreached, 0, Unreached, Unreached));
        foreach (int cell in cells)
        {
            var block = new Block(
                _grid.Features[cell], _grid.Edges[cell], _depths[cell], _weights[cell].Z, _weights[cell].W, 1 - _features[cell]);
            var (face, outside, outsideStart) = RaceOfColors(block, likelihoods[_labels[cell]], skin, step);
            var (faceByEdges, hand, handStart) = RaceOfEdges(block, skin, step);
            (_costs[cell], _distances[cell]) = (new(face, outside, faceByEdges, hand), new(Unreached, outsideStart, Unreached, handStart));
        }

        Vector2 brows = (_face[21] + _face[22]) / 2;
        foreach (Vector2 seed in (ReadOnlySpan<Vector2>)[_face[28], _face[29], Kernel.Lerp(_face[27], brows, 0.5f)])
        {
            _distances[_grid.IndexOf(seed)] *= new Vector4(0, 1, 0, 1);
        }
    }

    /// <summary>What a block costs the face's flood and the outside's, and the outside's distance there at the start.</summary>
    [MethodImpl(Kernel.Inline)]
    private static (float Face, float Outside, float Start) RaceOfColors(Block block, Vector4 likelihood, Vector4 skin, float step)
    {
        var (features, edge, depth, height, neck, plain) = block;

        // The deeper in the face, the likelier skin is; the higher above the brows, the likelier hair.
        float odds = (1 + (5 * Kernel.Ramp(depth, 0.02f, 0.55f))) * (1 - (0.85f * Kernel.Ramp(height, 0.5f, 1.4f)));
        float foreign = Kernel.Ramp(likelihood.Y / (likelihood.Y + (odds * likelihood.X)), 0.35f, 0.8f);

        // Dark hair is foreign even where little of it lies outside the face to learn from.
        foreign = Math.Max(foreign, Kernel.Ramp(features.X - skin.X, -0.33f, -0.42f) * Kernel.Ramp(height, -0.8f, -0.5f));

        // Fair hair may have the skin's colour, but it is busier, and falls over the rim of the upper face.
        float busy = Kernel.Ramp(features.W - skin.W, 0, 0.07f) * Kernel.Ramp(depth, 0.6f, 0.3f) * Kernel.Ramp(height, -0.9f, -0.4f);
        foreign = Math.Max(foreign, 0.6f * busy * Kernel.Ramp(likelihood.Y / likelihood.X, 0.3f, 1));

        // Eyes and brows are excused their colours, unless the hue is far off. Lips may have any.
        float strange = Kernel.Ramp(CellGrid.HueDistance(features, skin), 0.18f * 0.18f, 0.28f * 0.28f) * Kernel.Ramp(height, -0.9f, -0.7f);
        float blame = Math.Max(0.25f + (0.75f * plain), strange);
        float strong = 2 * plain * Kernel.Ramp(edge, 0.05f, 0.27f);
        return (
            (strong * strong) + (blame * foreign * ForeignCost * step),
            (1 - foreign) * (((1 - busy) * strong * strong) + (SkinCost * step)),
            depth < -0.1f ? 2 * neck * (1 - foreign) : Unreached);
    }

    /// <summary>The same for the face's second flood and a hand's, which starts on smooth skin where neither neck nor ears are.</summary>
    [MethodImpl(Kernel.Inline)]
    private static (float Face, float Hand, float Start) RaceOfEdges(Block block, Vector4 skin, float step)
    {
        var (features, edge, depth, height, neck, plain) = block;

        // Every faint edge counts but those of the nose, which the face's flood must leave.
        float offNose = Math.Max(plain, Math.Max(Kernel.Ramp(depth, 0.8f, 0.6f), Kernel.Ramp(height, -0.7f, -0.85f)));
        float faint = 2 * offNose * Kernel.Ramp(edge, 0.02f, 0.09f), unlike = 1 - CellGrid.SkinLikeness(features, skin);
        float usual = Math.Max(neck, Kernel.Ramp(Math.Abs(height + 0.35f), 0.65f, 0.5f));
        float start = (HandReach * usual) + (8 * unlike) + (30 * Math.Max(0, features.W - Math.Max(0.22f, skin.W)));
        return (faint * faint, (0.22f * faint * faint) + ((SkinCost + (unlike * ForeignCost)) * step), depth < -0.2f ? start : Unreached);
    }

    /// <summary>The floods' distances, by sweeps in each direction. Three pairs carry them around a mouth or a strand of hair.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Flood()
    {
        int width = _grid.Width, height = _grid.Height;
        for (int sweep = 0; sweep < 6; sweep++)
        {
            int down = sweep % 2 == 0 ? 1 : -1, across = sweep is 0 or 3 or 4 ? 1 : -1;
            for (int y = down > 0 ? 1 : height - 2; (uint)y < (uint)height; y += down)
            {
                Vector128<int> beside = Vector128.Create(Unreached).AsInt32();
                for (int i = 0, at = (y * width) + (across > 0 ? 0 : width - 1); i < width; i++, at += across)
                {
                    Vector128<float> nearer = Vector128.Min(beside, _distances[at - (down * width)].AsVector128().AsInt32()).AsSingle();
                    beside = Vector128.Min(_distances[at].AsVector128().AsInt32(), (nearer + _costs[at].AsVector128()).AsInt32());
                    _distances[at] = beside.AsSingle().AsVector4();
                }
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Judge(float[] shown, float share)
    {
        for (int i = 0; i < _grid.Count; i++)
        {
            Vector4 distances = _distances[i];
            float outside = distances.X - distances.Y - FaceLead;
            float hand = Math.Min(distances.Z - FaceLeadOnHands, HandReach - 1) - distances.W;
            _found[i] = Kernel.Ramp(outside, 0.6f, -0.6f) * Kernel.Ramp(hand, 0.6f, -0.6f);
        }

        GridFilter.Blur(_found, _scratch, _grid.Width, _grid.Height, 1);
        for (int i = 0; i < _grid.Count; i++)
        {
            shown[i] += (_found[i] - shown[i]) * share;
        }
    }

    /// <param name="Features">As <see cref="CellGrid.Features"/>.</param>
    /// <param name="Edge">As <see cref="CellGrid.Edges"/>.</param>
    /// <param name="Depth">How far it lies inside the face's outline, in faces.</param>
    /// <param name="Height">How far it lies above the eyes, in faces.</param>
    /// <param name="Neck">From 0 to 1, whether a neck may be there.</param>
    /// <param name="Plain">0 on the eyes, brows, nose and lips, and 1 elsewhere.</param>
    private readonly record struct Block(Vector4 Features, float Edge, float Depth, float Height, float Neck, float Plain);
}
