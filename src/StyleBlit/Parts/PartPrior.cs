namespace Likewise.StyleBlit;

/// <summary>What a place around a face is likely to be, before its colour is known.</summary>
internal readonly struct PartPrior
{
    // The right half of a sitter, from the middle outwards. The edge of the face is at the fifth column, and a mark is at each anchor.
    private static readonly string[] Drawing =
    [
        "HHHHHHHHHHHHHH",
        "HHHHHHHHHHHHHH",
        "hhhHHHHHHHHHHH",
        "hhhhHHHHHHHHHH",
        "ssshhHHHHHHHHH",
        "SSsshHHHHHHHHH",
        "SSSshHHHHHHHHH",
        "SSSshHHHHHHHHH",
        "SSSshhHHHHHHHH", // The eyes
        "SSSSshHHHHHHHH",
        "SSSSshHHHHHHHH",
        "SSSSshHHHHHHHH",
        "SSSShhHHHHHHHH",
        "SSSshHHHHHHHHH",
        "SSSshllllllllc",
        "SSsnlllllllccc",
        "SssnlllllccccC", // The chin
        "ssnnllllcccCCC",
        "nnnnlllcccCCCC",
        "nnnclccccCCCCC",
        "nnccccccCCCCCC",
        "ncccccCCCCCCCC",
        "CCCcccCCCCCCCC",
        "CCCCCCCCCCCCCC",
    ];

    private const int EyeRow = 8;
    private const int ChinRow = 16;
    private const float EdgeColumn = 4.3f;

    // A turned head is as wide as this share of its size, though its face is narrower.
    private const float LeastHalfWidth = 0.9f;

    private static readonly Vector4[] Odds = Array.ConvertAll(string.Concat(Drawing).ToCharArray(), letter => letter switch
    {
        'H' => Shares(hair: 96, skin: 3, clothes: 1),
        'h' => Shares(hair: 58, skin: 41, clothes: 1),
        's' => Shares(hair: 14, skin: 83, clothes: 3),
        'S' => Shares(hair: 3, skin: 96, clothes: 1),
        'n' => Shares(hair: 8, skin: 52, clothes: 40),
        'l' => Shares(hair: 48, skin: 12, clothes: 40),
        'c' => Shares(hair: 14, skin: 16, clothes: 70),
        _ => Shares(hair: 1, skin: 12, clothes: 87),
    });

    private readonly Affine _toDrawing;

    /// <param name="face">The landmarks, in the coordinates that places will be given in.</param>
    public PartPrior(ReadOnlySpan<Vector2> face)
    {
        Similarity toHead = FaceShape.HeadToPicture(face).Inverse();
        float left = toHead.Apply(face[1]).X, right = toHead.Apply(face[15]).X;
        float across = EdgeColumn / Math.Max(LeastHalfWidth, (right - left) / 2);
        float down = (ChinRow - EyeRow) / toHead.Apply(face[FaceShape.Chin]).Y;
        _toDrawing = toHead.Then(new Affine(new(across, 0), new(0, down), new(-across * (left + right) / 2, EyeRow)));
    }

    /// <summary>A value for each <see cref="Part"/>, from percentages.</summary>
    public static Vector4 Shares(float hair, float skin, float clothes) => new Vector4(hair, skin, clothes, 0) / 100;

    /// <summary>The odds of each part at a place, and how far that is from the face. A body hangs below it, so down is nearer.</summary>
    [MethodImpl(Kernel.Inline)]
    public (Vector4 Odds, float Distance) At(Vector2 place)
    {
        place = _toDrawing.Apply(place);
        float below = place.Y - EyeRow, distance = (place.X * place.X) + (below * below * (below > 0 ? 0.25f : 1));
        return (GridFilter.At(Odds, Drawing[0].Length, Drawing.Length, new(Math.Abs(place.X), place.Y)), distance);
    }
}
