namespace Likewise.StyleBlit;

internal enum EyewearKind
{
    None,
    Glasses,
    Sunglasses,
}

/// <summary>Tells whether a face wears glasses, by the line that their bridge draws across the nose (after Jiang et al. 2000).</summary>
internal sealed class Eyewear
{
    public const int Corners = 8;

    private const int Columns = 8;
    private const int Rows = 28;

    private float _bridge;
    private float _darkness;

    public EyewearKind Kind { get; private set; }

    /// <summary>The area that frames may take up.</summary>
    public static void Outline(ReadOnlySpan<Vector2> face, Span<Vector2> outline)
    {
        Vector2 up = FaceShape.Up(face) * (FaceShape.Size(face) / FaceShape.EyeDistance(face));
        Vector2 left = Similarity.Center(face[FaceShape.LeftEye]), right = Similarity.Center(face[FaceShape.RightEye]);
        Vector2 aside = (right - left) * 0.42f;
        ReadOnlySpan<Vector2> corners =
        [
            face[0] + (up * 0.34f), (left + right) / 2 + (up * 0.4f), face[16] + (up * 0.34f), face[16] - (up * 0.2f),
            right + aside - (up * 0.64f), face[29] - (up * 0.15f), left - aside - (up * 0.64f), face[0] - (up * 0.2f),
        ];
        corners.CopyTo(outline);
    }

    [MethodImpl(Kernel.Hot)]
    public void Update(in ReadOnlyFrame frame, ReadOnlySpan<Vector2> face, bool isFresh)
    {
        // A strip down the nose, from between the brows.
        Span<float> luma = stackalloc float[Columns * Rows];
        Vector2 axis = FaceShape.HeadToPicture(face).Axis / 48;
        Similarity toUpright = Similarity.Placing(axis, new((Columns - 1) / 2f, 14), face[27]);
        frame.SampleLuma(toUpright.Then(frame.Layout.UprightToStored), new(0, 0, Columns, Rows), luma, Columns);
        float mean = 0, darker = 0, lighter = 0;
        for (int at = 0; at < luma.Length; at++)
        {
            mean += luma[at] / luma.Length;
        }

        // A bar has an edge each way. A wrinkle is fainter, and a shadow has one edge.
        for (int y = 0; y + 2 < Rows; y++)
        {
            float step = 0;
            for (int x = 0; x < Columns; x++)
            {
                step += (luma[((y + 2) * Columns) + x] - luma[(y * Columns) + x]) / Columns;
            }

            (darker, lighter) = (Math.Max(darker, -step), Math.Max(lighter, step));
        }

        float share = isFresh ? 1 : 0.25f;
        _bridge += ((Math.Min(darker, lighter) / (mean + 10)) - _bridge) * share;
        _darkness += (LensDarkness(frame, face) - _darkness) * share;
        bool isWorn = _bridge > (Kind == EyewearKind.None || isFresh ? 0.2f : 0.13f);
        Kind = !isWorn ? EyewearKind.None : _darkness > 0.55f ? EyewearKind.Sunglasses : EyewearKind.Glasses;
    }

    /// <summary>How much darker the skin just below the eyes is than the cheeks, on the side where that is less.</summary>
    private static float LensDarkness(in ReadOnlyFrame frame, ReadOnlySpan<Vector2> face)
    {
        Affine toStored = frame.Layout.UprightToStored;
        Vector2 down = -FaceShape.Up(face), across = FaceShape.Across(face);
        float least = 1;
        foreach (int lid in (ReadOnlySpan<int>)[41, 46])
        {
            float lens = 0, cheek = 0;
            for (int i = -2; i <= 2; i++)
            {
                Vector2 start = face[lid] + (across * (0.06f * i));
                lens += Rgba.Luma(Rgba.Unpack(frame.ColorAt(toStored.Apply(start + (down * 0.14f)))));
                cheek += Rgba.Luma(Rgba.Unpack(frame.ColorAt(toStored.Apply(start + (down * 0.7f)))));
            }

            least = Math.Min(least, 1 - (lens / (cheek + 1)));
        }

        return least;
    }
}
