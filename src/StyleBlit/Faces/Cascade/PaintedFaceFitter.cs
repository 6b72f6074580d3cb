namespace Likewise.StyleBlit;

/// <summary>
/// A slower fit for faces on which the trees disagree, as they do on paintings: they were trained on photographs, and read
/// single pixels. It smooths the brushwork away, and takes the median of fits from squares of several sizes and heights.
/// </summary>
internal sealed class PaintedFaceFitter(CascadeModel model, FaceFitter fitter)
{
    private const int Side = 192;
    private const int WindowSide = 120;
    private const int Starts = 9;

    private static readonly FrameLayout Layout = new(Side, Side, PixelFormat.Nv12);

    private readonly float[] _luma = new float[Side * Side];
    private readonly byte[] _patch = new byte[Layout.ByteCount];

    /// <summary>Fits a candidate, and returns the median scatter of its starts.</summary>
    public float Fit(in ReadOnlyFrame picture, FaceCandidate candidate, Span<Vector2> face)
    {
        Similarity toUpright = Similarity.Placing(candidate.Axis / WindowSide, new(Side / 2), candidate.Centre);
        picture.SampleLuma(toUpright.Then(picture.Layout.UprightToStored), new(0, 0, Side, Side), _luma, Side);
        for (int i = 0; i < _luma.Length; i++)
        {
            _patch[i] = (byte)_luma[i];
        }

        var patch = new ReadOnlyFrame(Layout, _patch);
        var fits = new Vector2[Starts][];
        float[] scatters = new float[Starts];
        for (int start = 0; start < Starts; start++)
        {
            Vector2 centre = new(Side / 2, (Side / 2) + (0.07f * WindowSide * ((start / 3) - 1)));
            Vector2 axis = new(WindowSide * (0.72f + (0.14f * (start % 3))), 0);
            fitter.Begin(patch, candidate with { Centre = centre, Axis = axis }, fits[start] = new Vector2[FaceLandmarks.Count]);
            scatters[start] = fitter.Refit(patch, fits[start], 4);
        }

        for (int i = 0; i < face.Length; i++)
        {
            face[i] = new(Median([.. fits.Select(fit => fit[i].X)]), Median([.. fits.Select(fit => fit[i].Y)]));
        }

        float scatter = Median(scatters);
        if (scatter > 0.035f && FaceShape.LipGap(face) > 0.1f)
        {
            CloseMouth(patch, face);
        }

        toUpright.Apply(face, face);
        return FaceShape.Fault(face) is null ? scatter : float.PositiveInfinity;
    }

    private static float Median(Span<float> values)
    {
        values.Sort();
        return values[values.Length / 2];
    }

    /// <summary>
    /// In a doubtful fit, a gaping mouth is more likely a shadow or a moustache. Closed lips go on the darkest line near it.
    /// </summary>
    private void CloseMouth(in ReadOnlyFrame patch, Span<Vector2> face)
    {
        Span<Vector2> usual = stackalloc Vector2[FaceLandmarks.Count];
        FaceShape.Align(model.Predictor.Mean, face).Apply(model.Predictor.Mean, usual);
        for (int upper = 61, lower = 67; upper <= 63; upper++, lower--)
        {
            // Each lip moves to the middle with its outer edge.
            Vector2 half = (usual[lower] - usual[upper]) / 2;
            (usual[upper], usual[upper - 11]) = (usual[upper] + half, usual[upper - 11] + half);
            (usual[lower], usual[lower - 9]) = (usual[lower] - half, usual[lower - 9] - half);
        }

        Vector2 up = FaceShape.Up(face), best = default, middle = Similarity.Centre(face[FaceShape.Mouth]) - usual[62];
        float darkest = float.MinValue;
        for (float rise = -0.3f; rise <= 0.25f; rise += 0.0125f)
        {
            float darkness = 0;
            for (float along = 0; along <= 1; along += 0.125f)
            {
                Vector2 point = Kernel.Lerp(usual[61], usual[63], (2 * along) - 0.5f) + middle + (up * rise);
                darkness += Math.Min(LumaAt(patch, point + (up * 0.05f)), LumaAt(patch, point - (up * 0.05f))) - LumaAt(patch, point);
            }

            (darkest, best) = darkness > darkest ? (darkness, middle + (up * rise)) : (darkest, best);
        }

        new Similarity(Vector2.UnitX, best).Apply(usual[FaceShape.Mouth], face[FaceShape.Mouth]);
    }

    private static float LumaAt(in ReadOnlyFrame patch, Vector2 point) => Rgba.Luma(Rgba.Unpack(patch.ColourAt(point)));
}
