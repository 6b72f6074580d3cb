namespace Likewise.StyleBlit;

/// <summary>
/// Splits people into hair, skin and clothes. Each cell's place around the nearest face says what it may be; the cells whose place
/// leaves little doubt say what each part looks like; and the verdicts spread as far as the next edge.
/// </summary>
/// <param name="capacity">The cells of the largest grid.</param>
internal sealed class PartFinder(int capacity)
{
    private const int Rounds = 3;

    // The step between features that lets half of a verdict pass, and how far a verdict spreads without any, in faces.
    private const float EdgeStep = 0.11f;
    private const float SpreadReach = 0.2f;

    // The share of a new verdict that is taken where nothing has moved.
    private const float StillPace = 0.15f;

    private readonly Clusters _clusters = new();
    private readonly int[] _cells = new int[capacity];
    private readonly byte[] _labels = new byte[capacity];
    private readonly float[] _surelyFace = new float[capacity];
    private readonly float[] _nearest = new float[capacity];
    private readonly Vector4[] _priors = new Vector4[capacity];
    private readonly Vector4[] _found = new Vector4[capacity];
    private readonly Vector2[] _links = new Vector2[capacity];
    private readonly Vector2[] _landmarks = new Vector2[FaceLandmarks.Count];

    public CellGrid Grid { get; } = new(capacity);

    /// <summary>How much of each cell is a person, from 0 to 1. The caller fills it in.</summary>
    public float[] Person { get; } = new float[capacity];

    /// <summary>Each cell's share of hair, which continues a little past the people's outline.</summary>
    public float[] Hair { get; } = new float[capacity];

    /// <summary>The same for skin. What is left is clothes.</summary>
    public float[] Skin { get; } = new float[capacity];

    /// <summary>Finds the shares, once <see cref="Grid"/> is sampled and <see cref="Person"/> filled.</summary>
    /// <param name="faces">The picture's faces.</param>
    /// <param name="toGrid">From the upright picture.</param>
    /// <param name="isFresh">Whether to forget the last frame.</param>
    /// <param name="motion">How much each cell has changed since that frame, from 0 to 1, or null for half.</param>
    public void Find(ReadOnlySpan<FaceLandmarks> faces, Similarity toGrid, bool isFresh, float[]? motion)
    {
        toGrid.Apply(faces[0].Points, _landmarks);
        Grid.Describe(Rgba.Luma(Grid.OnCheeks(Grid.Colors, _landmarks)));
        Link(FaceShape.Size(_landmarks));
        ReadOnlySpan<int> cells = ListPeople();
        _nearest.AsSpan(0, Grid.Count).Fill(float.MaxValue);
        _surelyFace.AsSpan(0, Grid.Count).Clear();
        foreach (FaceLandmarks face in faces)
        {
            toGrid.Apply(face.Points, _landmarks);
            Expect(cells);
        }

        _clusters.Assign(Grid.Features, cells, _labels, isFresh);
        for (int round = isFresh ? 0 : Rounds - 1; round < Rounds; round++)
        {
            ChooseExamples(cells, hasVerdicts: round > 0);
            _clusters.Learn(cells, _labels, _found);
            Classify(cells);
            Spread();
            Settle(isFresh, motion);
        }
    }

    /// <summary>Takes the shares from given parts instead.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Take(PartMap given, Similarity gridToUpright)
    {
        for (int cell = 0; cell < Grid.Count; cell++)
        {
            Vector4 shares = given.At(gridToUpright.Apply(new(cell % Grid.Width, cell / Grid.Width)));
            float person = 1 - shares[(int)Part.Background] + 1e-3f;
            (Hair[cell], Skin[cell]) = (shares[(int)Part.Hair] / person, shares[(int)Part.Skin] / person);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private ReadOnlySpan<int> ListPeople()
    {
        int count = 0;
        for (int i = 0; i < Grid.Count; i++)
        {
            _cells[count] = i;
            count += Person[i] > 0.5f ? 1 : 0;
        }

        return _cells.AsSpan(0, count);
    }

    /// <summary>Sets the priors of the cells that are nearest to one face.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Expect(ReadOnlySpan<int> cells)
    {
        // Eyes, lips and beards have colours of their own, but belong to the face.
        Span<Vector2> face = _landmarks;
        MarkFace([face[18], face[20], face[21], face[39], face[40], face[41], face[36]]);
        MarkFace([face[22], face[23], face[25], face[45], face[46], face[47], face[42]]);
        MarkFace([face[30], face[35], face[54], face[11], face[9], face[7], face[5], face[48], face[31]]);
        var prior = new PartPrior(face);
        Vector4 cheeks = Grid.OnCheeks(Grid.Features, face);
        foreach (int cell in cells)
        {
            var (row, column) = Math.DivRem(cell, Grid.Width);
            var (odds, distance) = prior.At(new(column, row));
            if (distance < _nearest[cell])
            {
                // What looks like the cheeks where clothes are expected is a hand or a shoulder.
                float likeness = CellGrid.SkinLikeness(Grid.Features[cell], cheeks);
                odds += PartPrior.Shares(hair: 0, skin: 70, clothes: -70) * (odds[(int)Part.Clothes] * likeness);

                // What does not, where skin is expected, may be hair that has fallen there.
                odds += PartPrior.Shares(hair: 45, skin: -55, clothes: 0) * (odds[(int)Part.Skin] * (1 - likeness));
                (_nearest[cell], _priors[cell]) = (distance, odds);
            }
        }
    }

    private void MarkFace(ReadOnlySpan<Vector2> outline) => Polygon.Fill(outline, 0.4f, 1, _surelyFace, Grid.Width, Grid.Height);

    /// <summary>
    /// A cell is an example of a part as far as its prior is sure of that, and the last verdict agrees. A feature is none.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private void ChooseExamples(ReadOnlySpan<int> cells, bool hasVerdicts)
    {
        foreach (int cell in cells)
        {
            Vector4 prior = _priors[cell], verdict = hasVerdicts ? new(Hair[cell], Skin[cell], 1 - Hair[cell] - Skin[cell], 0) : prior;
            _found[cell] = prior * prior * verdict * (WellInside(cell) * (1 - _surelyFace[cell]));
        }
    }

    /// <summary>A cell on the outline has some of the background's colour, and takes its part from those further in.</summary>
    [MethodImpl(Kernel.Inline)]
    private float WellInside(int cell) => Kernel.Ramp(Person[cell], 0.75f, 0.98f) + 0.02f;

    [MethodImpl(Kernel.Hot)]
    private void Classify(ReadOnlySpan<int> cells)
    {
        _found.AsSpan(0, Grid.Count).Fill(new(1e-6f, 1e-6f, 1e-6f, 0));
        foreach (int cell in cells)
        {
            Vector4 odds = _priors[cell] * _clusters.Likelihoods[_labels[cell]];
            _found[cell] = odds * (WellInside(cell) / Kernel.Total(odds));
        }
    }

    /// <summary>How much of a verdict passes to each cell from its left (X) and from above (Y).</summary>
    [MethodImpl(Kernel.Hot)]
    private void Link(float faceSize)
    {
        float most = 1 - (1 / (1 + (SpreadReach * faceSize)));
        for (int y = 0, i = 0; y < Grid.Height; y++)
        {
            for (int x = 0; x < Grid.Width; x++, i++)
            {
                Vector4 own = Grid.Features[i];
                var steps = new Vector2(
                    Kernel.SquaredLength(own - Grid.Features[x > 0 ? i - 1 : i]),
                    Kernel.SquaredLength(own - Grid.Features[y > 0 ? i - Grid.Width : i]));
                _links[i] = new Vector2(most) / (Vector2.One + (steps * (Person[i] > 0.75f ? 1 / (EdgeStep * EdgeStep) : 0)));
            }
        }
    }

    /// <summary>The recursive edge-aware filter of Gastal and Oliveira (2011, equation 21), twice over.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Spread()
    {
        var (found, links, width, count) = (_found, _links, Grid.Width, Grid.Count);
        for (int pass = 0; pass < 2; pass++)
        {
            for (int start = 0; start < count; start += width)
            {
                Vector4 carried = found[start];
                for (int i = start + 1; i < start + width; i++)
                {
                    found[i] = carried = (found[i] * (1 - links[i].X)) + (carried * links[i].X);
                }

                for (int i = start + width - 2; i >= start; i--)
                {
                    found[i] = carried = (found[i] * (1 - links[i + 1].X)) + (carried * links[i + 1].X);
                }
            }

            for (int i = width; i < count; i++)
            {
                found[i] = Kernel.Lerp(found[i], found[i - width], links[i].Y);
            }

            for (int i = count - width - 1; i >= 0; i--)
            {
                found[i] = Kernel.Lerp(found[i], found[i + width], links[i + width].Y);
            }
        }
    }

    /// <summary>Takes the new verdicts quickly where the picture has changed, and slowly where it has not.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Settle(bool isFresh, float[]? motion)
    {
        for (int cell = 0; cell < Grid.Count; cell++)
        {
            Vector4 found = Kernel.Lerp(_found[cell] / Kernel.Total(_found[cell]), PartPrior.Shares(0, skin: 100, 0), _surelyFace[cell]);

            // Squaring makes the parts meet at a line.
            found *= found;
            found /= Kernel.Total(found);
            float kept = isFresh ? 0 : (1 - StillPace) * (1 - (motion is null ? 0.5f : motion[cell]));
            Hair[cell] = (found[(int)Part.Hair] * (1 - kept)) + (Hair[cell] * kept);
            Skin[cell] = (found[(int)Part.Skin] * (1 - kept)) + (Skin[cell] * kept);
        }
    }
}
