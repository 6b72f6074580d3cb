namespace Likewise.StyleBlit;

/// <summary>
/// Splits people into hair, skin and clothes. Each cell's place around the nearest face says what it may be; the cells whose place
/// leaves little doubt say what each part looks like; and the verdicts spread as far as the next edge.
/// </summary>
/// <param name="capacity">The cells of the largest grid.</param>
internal sealed class PartFinder(int capacity)
{
    // The prior of skin where a face shows, which no other place reaches.
    private const float OnFace = 4;

    private readonly Clusters _clusters = new();
    private readonly int[] _cells = new int[capacity];
    private readonly byte[] _labels = new byte[capacity];
    private readonly float[] _face = new float[capacity];
    private readonly float[] _falling = new float[capacity];
    private readonly float[] _nearest = new float[capacity];
    private readonly Vector4[] _priors = new Vector4[capacity];
    private readonly Vector4[] _seeds = new Vector4[capacity];
    private readonly Vector4[] _found = new Vector4[capacity];
    private readonly Vector2[] _links = new Vector2[capacity];
    private readonly Vector2[] _landmarks = new Vector2[FaceLandmarks.Count];

    public CellGrid Grid { get; } = new(capacity);

    /// <summary>How much of each cell is a person, from 0 to 1. The caller fills it in.</summary>
    public float[] Person { get; } = new float[capacity];

    /// <summary>The shares of hair, skin and clothes in each cell, which continue a little past the people's outline.</summary>
    public Vector4[] Shares { get; } = new Vector4[capacity];

    /// <summary>Finds the shares, once <see cref="Grid"/> is sampled and <see cref="Person"/> filled.</summary>
    /// <param name="frame">The picture.</param>
    /// <param name="faces">Its faces.</param>
    /// <param name="canvases">Their canvases, whose mattes say where each face shows. Without them it shows up to its hairline.</param>
    /// <param name="toGrid">From the upright picture.</param>
    /// <param name="motion">How much each cell has changed since the last frame, from 0 to 1, or null to forget that frame.</param>
    public void Find(
        in ReadOnlyFrame frame, ReadOnlySpan<FaceLandmarks> faces, ReadOnlySpan<FaceCanvas> canvases, Similarity toGrid, float[]? motion)
    {
        bool isFresh = motion is null;
        toGrid.Apply(faces[0].Points, _landmarks);
        float size = FaceShape.Size(_landmarks);
        Grid.Describe(Rgba.Luma(Grid.OnCheeks(Grid.Colors, _landmarks)));
        ReadOnlySpan<int> cells = ListPeople();
        _nearest.AsSpan(0, Grid.Count).Fill(float.MaxValue);
        for (int i = 0; i < faces.Length; i++)
        {
            toGrid.Apply(faces[i].Points, _landmarks);
            MarkFace(frame, faces[i], canvases.IsEmpty ? null : canvases[i], toGrid);
            Expect(cells);
        }

        Link(size);
        _clusters.Assign(Grid.Features, cells, _labels, isFresh);
        for (int round = isFresh ? 0 : 2; round < 3; round++)
        {
            _clusters.Learn(cells, _labels, round == 0 ? _seeds : Confirmed(cells));
            FollowHairDown(cells, size);
            Classify(cells);
            Spread();
            Settle(motion);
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

    /// <summary>1 where the face shows, -1 where something hides it, and 0 outside it.</summary>
    [MethodImpl(Kernel.Hot)]
    private void MarkFace(in ReadOnlyFrame frame, FaceLandmarks face, FaceCanvas? canvas, Similarity toGrid)
    {
        Span<Vector2> outline = stackalloc Vector2[FaceOutline.Corners];
        Span<float> reaches = stackalloc float[FaceOutline.Rays];
        reaches.Fill(1);
        if (canvas is null)
        {
            FaceOutline.FindHairline(frame, face.Points, reaches);
        }

        FaceOutline.Trace(_landmarks, reaches, outline);
        _face.AsSpan(0, Grid.Count).Clear();
        Polygon.Fill(outline, -0.5f, 1, _face, Grid.Width, Grid.Height);
        if (canvas is not { Level: var level })
        {
            return;
        }

        Box box = Box.Around(outline).Grown(1).Within(Grid.Width, Grid.Height);
        Similarity toBlocks = toGrid.Inverse().Then(canvas.UprightToCells).Then(level.CellsToBlocks);
        for (int y = box.Top; y < box.Bottom; y++)
        {
            for (int x = box.Left; x < box.Right; x++)
            {
                _face[(y * Grid.Width) + x] *= (2 * canvas.Matte.At(level, toBlocks.Apply(new(x, y)))) - 1;
            }
        }
    }

    /// <summary>Sets what the cells nearest to one face may be, whether hair may hang there (W), and how good an example each is.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Expect(ReadOnlySpan<int> cells)
    {
        Similarity toHead = FaceShape.HeadToPicture(_landmarks).Inverse();
        Vector2 chin = toHead.Apply(_landmarks[FaceShape.Chin]), ears = toHead.Apply((_landmarks[3] + _landmarks[13]) / 2);
        Vector2 leftEar = toHead.Apply(_landmarks[1]) - new Vector2(0.1f, 0);
        Vector2 rightEar = toHead.Apply(_landmarks[15]) + new Vector2(0.1f, 0);
        Vector4 cheeks = Grid.OnCheeks(Grid.Features, _landmarks);
        foreach (int cell in cells)
        {
            var (row, column) = Math.DivRem(cell, Grid.Width);
            Vector2 place = toHead.Apply(new(column, row));
            float aside = Math.Abs(place.X - ears.X), below = place.Y - chin.Y;

            // A body hangs below its head, so a face owns more of what is under it than of what is above.
            float distance = (aside * aside) + (place.Y * place.Y * (place.Y > 0 ? 0.25f : 1));
            if (distance >= _nearest[cell])
            {
                continue;
            }

            _nearest[cell] = distance;
            Vector4 features = Grid.Features[cell];
            float shown = Math.Max(0, _face[cell]), hidden = Math.Max(0, -_face[cell]);
            float skinLike = CellGrid.SkinLikeness(features, cheeks), smooth = Kernel.Ramp(features.W - cheeks.W, 0.08f, -0.02f);
            float neck = Kernel.Ramp(aside, 0.9f, 0.6f) * Kernel.Ramp(place.Y, 0.8f, 1.2f) * Kernel.Ramp(below, 1.6f, 0.4f);
            float ear = Kernel.Ramp(Math.Min(OvalDistance(place - leftEar), OvalDistance(place - rightEar)), 1.3f, 0.7f);
            float head = Kernel.Ramp(aside, 3, 2) * Kernel.Ramp(below, -0.2f, -1);
            float hair =
                Kernel.Ramp(aside, 3.2f, 1.8f) * Kernel.Ramp(below, 3, -0.8f) * (1 - (0.8f * neck * Kernel.Ramp(below, 0.1f, 0.4f)));
            float clothes = Math.Max(Kernel.Ramp(below, -1.2f, 0.4f), Kernel.Ramp(aside, 2, 3.2f))
                * (1 - (neck * (0.6f + (0.35f * Kernel.Ramp(below, 0.5f, 0.2f)))));

            // Ears and neck are often in deep shade, so there the hue is enough.
            float shaded = Math.Max(neck, ear) * CellGrid.SkinLikeness(features with { X = features.X + 0.3f }, cheeks);
            float skin = ((0.04f + (0.5f * (1 - head) * (1 + smooth)) + (0.6f * smooth)) * (0.06f + skinLike)) + (0.08f * (neck + ear))
                + (1.2f * shaded);
            Vector4 prior = new(
                (hair * hair) + 0.002f, skin * (1 - (0.5f * hidden)), clothes + 0.01f, Kernel.Ramp(aside + Math.Max(0, below), 0.4f, 0.7f));
            _priors[cell] = Kernel.Lerp(prior, new(0.01f, OnFace, 0.001f, 0), shown);

            // Bare shoulders are no example of clothes, nor a bald head of hair.
            float sure = Kernel.Ramp(Person[cell], 0.7f, 0.95f), bare = skinLike * smooth;
            _seeds[cell] = sure * new Vector4(
                head * (1 - shown) * (1 - ear) * (1 - bare) * (1 - neck),
                (0.5f * shown) + (1.2f * shaded) + (0.3f * bare * (1 - head)),
                Kernel.Ramp(below, -0.2f, 1.2f) * (1 - neck) * (1 - Math.Max(bare, 0.8f * skinLike)) * (1 - (0.7f * hair)), 0);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static float OvalDistance(Vector2 step) => (step.X * step.X / (0.25f * 0.25f)) + (step.Y * step.Y / (0.5f * 0.5f));

    /// <summary>The examples that the last verdict bears out.</summary>
    [MethodImpl(Kernel.Hot)]
    private Vector4[] Confirmed(ReadOnlySpan<int> cells)
    {
        foreach (int cell in cells)
        {
            Vector4 seeds = _seeds[cell] * new Vector4(1, 1, 1 - _falling[cell], 0);
            _found[cell] = (seeds * (Shares[cell] + new Vector4(0.15f))) + (Shares[cell] * 0.05f);
        }

        return _found;
    }

    /// <summary>
    /// Long hair is whatever hangs in one piece from the head's and looks like it. A dark jacket under short dark hair does not,
    /// since the background or the neck parts them.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private void FollowHairDown(ReadOnlySpan<int> cells, float faceSize)
    {
        float decay = 1 - (0.12f / faceSize), recovery = 3 / faceSize;
        int width = Grid.Width;
        _falling.AsSpan(0, Grid.Count).Clear();
        foreach (int cell in cells)
        {
            Vector4 likelihood = _clusters.Likelihoods[_labels[cell]];
            float likeness = Kernel.Ramp(likelihood.X / (likelihood.X + (0.5f * likelihood.Y) + (0.3f * likelihood.Z)), 0.2f, 0.5f);
            float above = cell <= width ? 0
                : Math.Max(_falling[cell - width], 0.97f * Math.Max(_falling[cell - width - 1], _falling[cell - width + 1]));

            // A strand of another shade may lie across it, but not for long.
            _falling[cell] = Math.Max(_seeds[cell].X * likeness, above * decay * (1 - (recovery * (1 - likeness)))) * _priors[cell].W;
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Classify(ReadOnlySpan<int> cells)
    {
        _found.AsSpan(0, Grid.Count).Fill(new(1e-6f, 1e-6f, 1e-6f, 0));
        foreach (int cell in cells)
        {
            // A cell on the outline has some of the background's colour, and takes its part from those further in.
            Vector4 prior =
                (_priors[cell] * new Vector4(1, 1, 1 - (0.85f * _falling[cell]), 0)) + new Vector4(1.2f * _falling[cell], 0, 0, 0);
            Vector4 odds = prior * _clusters.Likelihoods[_labels[cell]];
            _found[cell] = odds * ((0.02f + Kernel.Ramp(Person[cell], 0.75f, 0.98f)) / Kernel.Total(odds));
        }
    }

    /// <summary>How much of a verdict passes to each cell from its left (X) and from above (Y).</summary>
    [MethodImpl(Kernel.Hot)]
    private void Link(float faceSize)
    {
        float most = 1 - (1 / (1 + (0.3f * faceSize)));
        for (int y = 0, i = 0; y < Grid.Height; y++)
        {
            for (int x = 0; x < Grid.Width; x++, i++)
            {
                Vector4 own = Grid.Features[i];
                var steps = new Vector2(
                    Kernel.SquaredLength(own - Grid.Features[x > 0 ? i - 1 : i]),
                    Kernel.SquaredLength(own - Grid.Features[y > 0 ? i - Grid.Width : i]));
                _links[i] = new Vector2(most) / (Vector2.One + (steps * (Person[i] > 0.75f ? 1 / (0.11f * 0.11f) : 0)));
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
    private void Settle(float[]? motion)
    {
        for (int i = 0; i < Grid.Count; i++)
        {
            float onFace = Person[i] > 0.5f ? Kernel.Ramp(_priors[i].Y, 0.8f * OnFace, OnFace) : 0;
            Vector4 found = Kernel.Lerp(_found[i] / Kernel.Total(_found[i]), Vector4.UnitY, onFace);
            Shares[i] = motion is null ? found : Kernel.Lerp(Shares[i], found, 0.15f + (0.7f * motion[i]));
        }
    }
}
