namespace Likewise.StyleBlit;

/// <summary>The sitter in the painter's tones, contrast and hues, without any strokes. It is what the strokes follow.</summary>
/// <param name="palette">The painter's.</param>
/// <param name="colors">Whose colours it has.</param>
/// <param name="capacity">The cells of the largest canvas.</param>
/// <param name="columns">The width of the widest.</param>
internal sealed class Underpainting(Palette palette, PortraitColors colors, int capacity, int columns)
{
    // The limits of the gain in each band. Beyond them a smooth face would look haggard, and its pores would be drawn.
    // Darks never lose, or a beard would fade.
    private static readonly Vector4 LeastLightGain = new(1, 1, 0.8f, 0.6f);
    private static readonly Vector4 MostDarkGain = new(3.2f, 2.3f, 1.7f, 1.5f);
    private static readonly Vector4 MostLightGain = new(1.4f, 2.3f, 2.3f, 1.5f);

    // The same for the steps of the histogram. Only its middle may be flattened, which spares brows and teeth.
    private const float LeastSlope = 0.5f;
    private const float MostSlope = 2.3f;

    // Some of a face's darkness is only its lighting, which a painter would make up for.
    private const float TowardsModel = 0.38f;

    // The share of the face's broadest light and shade that is the model's.
    private const float ModelLighting = 0.45f;

    // The share of both that the eyes and lips are spared, or eyes would sink into their sockets.
    private const float EyesSpared = 0.35f;

    // A step of tone gains less as it nears this, or a strong edge would get a halo.
    private const float StrongEdge = 28;

    // The share of the gain that is left off the face.
    private const float GainElsewhere = 0.85f;

    // Hues within this distance of the cheeks' are mixed as the painter mixes skin.
    private const float SkinReach = 0.2f;

    // Shade only deepens the hue of skin, so what is greyer is more likely something else, such as a grey beard.
    private const float GrayWeight = 2.2f;

    // The share of that mixing that hair and clothes of the same hue get, and how all hues are strengthened.
    private const float SkinHueElsewhere = 0.25f;
    private const float Saturation = 1.1f;

    // Skin keeps more of its own hue the further its lightness is from the model's, up to a limit.
    private const float OwnHuePerLightness = 2.5f;
    private const float MostOwnHue = 0.7f;

    private static readonly Curve Unchanged = new([0, 255], [0, 255]);

    private readonly Curve _histogram = new(ToneRanks.Count + 2);
    private readonly float[] _shade = GridScale.NewPlane(capacity);
    private readonly float[] _plainSkin = GridScale.NewPlane(capacity);
    private readonly HuePlane _washedHues = new(capacity);
    private readonly float[][] _rows = [GridScale.NewRow(columns), GridScale.NewRow(columns), GridScale.NewRow(columns)];
    private Vector2 _cheeks;
    private float _ownShare;

    /// <summary>The tone of each dot.</summary>
    public float[] Tones { get; } = GridScale.NewPlane(4 * capacity);

    /// <summary>The mean and the wash of <see cref="Tones"/>.</summary>
    public Bands Bands { get; } = new(capacity);

    public HuePlane Hues { get; } = new(capacity);

    /// <summary>For each cell, how much lighter the sitter's skin is than the model's. Strokes are lightened as much.</summary>
    public float[] Lightness { get; } = GridScale.NewPlane(capacity);

    /// <summary>For each cell, from 0 to 1, whether it has the colour of the cheeks, as lips, teeth and a beard have not.</summary>
    public float[] LikeCheeks { get; } = GridScale.NewPlane(capacity);

    public void Paint(Canvas canvas, Sketch sketch, Sitter sitter)
    {
        Bands.Begin(sketch.Cover, canvas.Columns, canvas.Rows, canvas.Swatches.Scale.EyeDistance);
        MapTones(canvas, sitter.Exposure);
        Bands.Split(Tones, sketch.Skin);
        if (sketch.IsFace)
        {
            sitter.Follow(Bands.Measure(Tones, sketch), canvas.Swatches.FaceContrast, canvas.IsFresh);
        }

        float lightness = SkinLightness(sitter);
        Contrast gains = Gains(sitter, lightness);
        Shade(canvas, sketch, gains, lightness);
        if (sketch.IsFace && colors != PortraitColors.Photo)
        {
            BorrowLighting(canvas, sketch, gains.Middle, lightness);
        }

        DrawLines(canvas, sketch, gains);
        if (sketch.IsFace)
        {
            sitter.Ranks.Measure(Tones, sketch.Midface, canvas.Columns, canvas.Rows, canvas.IsFresh ? 1 : Sitter.Pace);
            sitter.ModelRanks.CopyFrom(canvas.Swatches.FaceRanks);
        }

        MatchHistogram(sitter, lightness);
        Finish(canvas, sketch);
        Bands.FindWash(Tones);
        MixHues(canvas, sketch, sitter.SkinHue, lightness);
    }

    /// <summary>
    /// Hues of the model's skin as the painter would mix them for the sitter's. Each is drawn towards the cheeks', since the yellow
    /// of a light on fair skin would be olive on dark.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    public Hues OnSitter(Hues model) => model + (palette.Mix(new Hues(_cheeks) - model) * new Vector<float>(_ownShare));

    /// <summary>What a band gains: its darks by one factor and its lights by another.</summary>
    [MethodImpl(Kernel.Inline)]
    private static Vector<float> Gain(Vector<float> band, float darks, float lights)
    {
        Vector<int> isDark = Vector.LessThan(band, Vector<float>.Zero);
        Vector<float> gain = Vector.ConditionalSelect(isDark, new(darks - 1), new Vector<float>(lights - 1));
        return band * gain * StrongEdge / (new Vector<float>(StrongEdge) + Vector.Abs(band));
    }

    /// <summary>How much lighter the sitter's skin is painted than the model's.</summary>
    private float SkinLightness(Sitter sitter)
    {
        const float Darkest = 0.3f;
        float OfTone(float tone) => (tone + 10) / (palette.SkinTone + 10);
        float lightness = OfTone(sitter.Contrast.Middle);
        if (colors == PortraitColors.Photo)
        {
            return Math.Clamp(lightness, Darkest, 2.5f);
        }

        lightness += (1 - lightness) * TowardsModel;
        if (colors == PortraitColors.Natural)
        {
            lightness = Math.Min(lightness, OfTone(palette.Tones.At(sitter.FairestSkin)));
        }

        // No skin is lighter than the painter's paper.
        return Math.Clamp(lightness, Darkest, Math.Clamp(palette.White / (palette.SkinTone + 10), 1, 1.5f));
    }

    /// <summary>The factors that give each band of the sitter's face the contrast that it has in the model's.</summary>
    private Contrast Gains(Sitter sitter, float lightness)
    {
        var faint = new Vector4(0.2f);
        Vector4 darks =
            Vector4.Clamp(((sitter.Model.Darks * lightness) + faint) / (sitter.Contrast.Darks + faint), Vector4.One, MostDarkGain);
        Vector4 lights =
            Vector4.Clamp(((sitter.Model.Lights * lightness) + faint) / (sitter.Contrast.Lights + faint), LeastLightGain, MostLightGain);
        if (colors == PortraitColors.Photo)
        {
            // The photo's tones stay, and only its lines are drawn more firmly.
            (darks, lights) = (Vector4.One with { X = darks[Contrast.Lines] }, Vector4.One);
        }

        return new(darks, lights, sitter.Contrast.Middle);
    }

    [MethodImpl(Kernel.Hot)]
    private void MapTones(Canvas canvas, float exposure)
    {
        Curve curve = colors == PortraitColors.Photo ? Unchanged : palette.Tones;
        var (luma, tones) = (canvas.Luma, Tones);
        for (int dot = 0, dots = 4 * canvas.Columns * canvas.Rows; dot < dots; dot += Vector<float>.Count)
        {
            curve.At(new Vector<float>(luma, dot) * exposure).CopyTo(tones, dot);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Shade(Canvas canvas, Sketch sketch, Contrast gains, float lightness)
    {
        var (darks, lights) = (gains.Darks, gains.Lights);
        for (int cell = 0, cells = canvas.Columns * canvas.Rows; cell < cells; cell += Vector<float>.Count)
        {
            Vector<float> soft = new(Bands.Soft, cell), wash = new(Bands.Wash, cell), broad = new(Bands.Broad, cell);
            Vector<float> face = new(sketch.Face, cell);
            Vector<float> modeling = Gain(soft - wash, darks[Contrast.Strokes], lights[Contrast.Strokes])
                + Gain(wash - broad, darks[Contrast.Features], lights[Contrast.Features]);
            Vector<float> lighting = Gain(broad - new Vector<float>(gains.Middle), darks[Contrast.Lighting], lights[Contrast.Lighting]);
            Vector<float> plain = Vector<float>.One - (Sketch.EyesAndLips(new(sketch.Features, cell)) * EyesSpared);
            (new Vector<float>(sketch.Skin, cell) * plain).CopyTo(_plainSkin, cell);
            modeling *= plain * Kernel.Lerp(new(GainElsewhere), Vector<float>.One, face);
            (soft + modeling + (lighting * face)).CopyTo(_shade, cell);
            Kernel.Lerp(Vector<float>.One, new(lightness), new(sketch.Skin, cell)).CopyTo(Lightness, cell);
        }
    }

    /// <summary>Lights the face partly as the model's is lit, so that the painter's strokes fit where the painter put them.</summary>
    [MethodImpl(Kernel.Hot)]
    private void BorrowLighting(Canvas canvas, Sketch sketch, float middle, float lightness)
    {
        var (lighting, columns, rows) = (canvas.Swatches.Lighting, canvas.Columns, canvas.Rows);
        float share = ModelLighting / Math.Max(1, canvas.Swatches.Scale.Likeness);
        for (int cell = 0; cell < columns * rows; cell++)
        {
            int x = Math.Min(columns - 1, Kernel.Truncate(sketch.PlaceX[cell]));
            int y = Math.Min(rows - 1, Kernel.Truncate(sketch.PlaceY[cell]));
            float weight = share * sketch.Face[cell] * (1 - sketch.Features[cell])
                * Kernel.Ramp(Bands.Soft[cell] / (middle + 1), Leeway.DarkMark, Leeway.FaintMark);
            _shade[cell] += ((lighting[(y * columns) + x] * lightness) - (Bands.Broad[cell] - middle)) * weight;
        }
    }

    /// <summary>Adds the finest band to the shade.</summary>
    [MethodImpl(Kernel.Hot)]
    private void DrawLines(Canvas canvas, Sketch sketch, Contrast gains)
    {
        var (shades, softs, covers, tones) = (_rows[0], _rows[1], _rows[2], Tones);
        float darks = gains.Darks[Contrast.Lines], lights = gains.Lights[Contrast.Lines];
        for (int y = 0; y < 2 * canvas.Rows; y++)
        {
            RowRun run = canvas.CellsOn(y);
            int start = run.Doubled, width = 2 * run.Length;
            GridScale.DoubleRow(_shade, run, shades);
            GridScale.DoubleRow(Bands.Soft, run, softs);
            GridScale.DoubleRow(sketch.Cover, run, covers);
            for (int x = 0; x < width; x += Vector<float>.Count)
            {
                Vector<float> line = new Vector<float>(tones, start + x) - new Vector<float>(softs, x);
                (new Vector<float>(shades, x) + ((line + Gain(line, darks, lights)) * Bands.Inside(new(covers, x)))).CopyTo(shades, x);
            }

            shades.AsSpan(0, width).CopyTo(tones.AsSpan(start));
        }
    }

    /// <summary>
    /// Sets the curve that gives the skin the model's histogram at the sitter's own lightness. Beyond its ends it keeps all steps.
    /// </summary>
    private void MatchHistogram(Sitter sitter, float lightness)
    {
        const int Median = ToneRanks.Median + 1;
        ReadOnlySpan<float> own = sitter.Ranks.Tones, model = sitter.ModelRanks.Tones;
        Span<float> knots = stackalloc float[ToneRanks.Count + 2], values = stackalloc float[knots.Length];
        knots[0] = own[0] - 255;
        for (int i = 1; i < knots.Length; i++)
        {
            bool isEnd = i == 1 || i == knots.Length - 1;
            float run = isEnd ? 255 : own[i - 1] - own[i - 2] + 0.01f;
            float slope = isEnd || colors == PortraitColors.Photo ? 1 : lightness * (model[i - 1] - model[i - 2]) / run;
            slope = Math.Clamp(slope, i is Median or Median + 1 ? LeastSlope : 1, MostSlope);
            (knots[i], values[i]) = (knots[i - 1] + run, values[i - 1] + (run * slope));
        }

        float shift = (colors == PortraitColors.Photo ? knots[Median] : lightness * model[ToneRanks.Median]) - values[Median];
        foreach (ref float value in values)
        {
            value += shift;
        }

        _histogram.Set(knots, values);
    }

    /// <summary>Applies that curve to the skin, keeps all within the painter's tones, and draws the line around the figure.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Finish(Canvas canvas, Sketch sketch)
    {
        var (skins, covers, tones) = (_rows[0], _rows[1], Tones);
        bool isPhoto = colors == PortraitColors.Photo;
        Vector<float> ink = new(isPhoto ? 0 : palette.Ink), white = new(isPhoto ? 255 : palette.White);
        float outline = 0.8f * palette.Outline;
        for (int y = 0; y < 2 * canvas.Rows; y++)
        {
            RowRun run = canvas.CellsOn(y);
            int start = run.Doubled, width = 2 * run.Length;
            GridScale.DoubleRow(_plainSkin, run, skins);
            GridScale.DoubleRow(sketch.Cover, run, covers);
            for (int x = 0; x < width; x += Vector<float>.Count)
            {
                Vector<float> tone = new(tones, start + x);
                Vector<float> skin = Kernel.Ramp(new Vector<float>(skins, x), 0.05f, 0.95f);
                if (skin != Vector<float>.Zero)
                {
                    tone = Kernel.Lerp(tone, _histogram.At(tone), skin);
                }

                tone = Kernel.Min(Kernel.Max(tone, ink), white);
                Kernel.Lerp(tone, ink, Kernel.Ramp(new Vector<float>(covers, x), 0.85f, 0.65f) * outline).CopyTo(skins, x);
            }

            skins.AsSpan(0, width).CopyTo(tones.AsSpan(start));
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void MixHues(Canvas canvas, Sketch sketch, Vector2 skinHue, float lightness)
    {
        // At the figure's edge the hue comes from further in. A face has no such edge.
        HuePlane inner = sketch.IsFace ? canvas.Hues : _washedHues;
        if (!sketch.IsFace)
        {
            Bands.Blur(canvas.Hues.Blue, inner.Blue);
            Bands.Blur(canvas.Hues.Red, inner.Red);
        }

        var cheeks = new Hues(skinHue);
        _cheeks = skinHue;
        _ownShare = colors == PortraitColors.Style ? 0 : Math.Min(MostOwnHue, OwnHuePerLightness * Math.Abs(1 - lightness));
        for (int cell = 0, cells = canvas.Columns * canvas.Rows; cell < cells; cell += Vector<float>.Count)
        {
            Hues own = inner[cell] + ((canvas.Hues[cell] - inner[cell]) * Bands.Inside(new(sketch.Cover, cell)));
            Vector<float> graying = Kernel.Max(cheeks.Red - own.Red, Vector<float>.Zero) * GrayWeight;
            Vector<float> unlike = ((own - cheeks).SquaredLength + (graying * graying)) / (SkinReach * SkinReach);
            Vector<float> likeCheeks = Vector<float>.One / (Vector<float>.One + unlike);
            likeCheeks *= likeCheeks;
            likeCheeks.CopyTo(LikeCheeks, cell);
            if (colors == PortraitColors.Photo)
            {
                Hues[cell] = own;
                continue;
            }

            Vector<float> tone = new Vector<float>(Bands.Wash, cell) / new Vector<float>(Lightness, cell), skin = new(sketch.Skin, cell);
            Vector<float> asSkin = likeCheeks * Kernel.Lerp(new(SkinHueElsewhere), Vector<float>.One, skin);
            Hues paintedSkin = palette.Skin.At(tone), usual = palette.Figure.At(tone);
            usual += (paintedSkin - usual) * skin;
            Hues wanted = (own * new Vector<float>(Saturation))
                + ((OnSitter(paintedSkin) - (cheeks * new Vector<float>(Saturation))) * asSkin);
            Hues mixed = usual + palette.Mix(wanted - usual);
            if (colors == PortraitColors.Style)
            {
                Vector<float> hair = new(sketch.Hair, cell), clothes = new(sketch.Clothes, cell);
                mixed += ((palette.Hair.At(tone) - mixed) * hair) + ((palette.Clothes.At(tone) - mixed) * clothes);
            }

            Hues[cell] = mixed;
        }
    }
}
