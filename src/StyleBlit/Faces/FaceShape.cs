namespace Likewise.StyleBlit;

/// <summary>What the 68 landmarks mean. Left and right are as seen in the picture.</summary>
internal static class FaceShape
{
    public const int Chin = 8;

    private const float FarthestCoordinate = 2 * FrameLayout.MaxSide;

    public static Range Jaw => 0..17;

    public static Range LeftBrow => 17..22;

    public static Range RightBrow => 22..27;

    public static Range Nose => 27..36;

    public static Range LeftEye => 36..42;

    public static Range RightEye => 42..48;

    public static Range Lips => 48..60;

    public static Range InnerLips => 60..68;

    public static Range Mouth => 48..68;

    /// <summary>From the middle of the left eye to the middle of the right one.</summary>
    public static Vector2 Across(ReadOnlySpan<Vector2> face) => Similarity.Center(face[RightEye]) - Similarity.Center(face[LeftEye]);

    /// <summary>Towards the top of the head, one eye distance long.</summary>
    public static Vector2 Up(ReadOnlySpan<Vector2> face) => new Similarity(Across(face), default).Turn(-Vector2.UnitY);

    public static Vector2 BetweenEyes(ReadOnlySpan<Vector2> face) => Similarity.Center(face[LeftEye.Start..RightEye.End]);

    public static float EyeDistance(ReadOnlySpan<Vector2> face) => Across(face).Length();

    /// <summary>The eye distance that the face would have from the front. A turned head keeps its height.</summary>
    public static float Size(ReadOnlySpan<Vector2> face) =>
        Math.Max(EyeDistance(face), Vector2.Distance(BetweenEyes(face), face[Chin]) / 1.9f);

    /// <summary>Places coordinates that start between the eyes, with y towards the chin and the face's size as their unit.</summary>
    public static Similarity HeadToPicture(ReadOnlySpan<Vector2> face) =>
        new(Across(face) * (Size(face) / EyeDistance(face)), BetweenEyes(face));

    /// <summary>Lays one face over another. The mouth is left out, so that talking does not move the rest.</summary>
    public static Similarity Align(ReadOnlySpan<Vector2> from, ReadOnlySpan<Vector2> to) =>
        Similarity.Fit(from[..Mouth.Start], to[..Mouth.Start]);

    /// <summary>The mean distance between partners.</summary>
    [MethodImpl(Kernel.Hot)]
    public static float Gap(ReadOnlySpan<Vector2> first, ReadOnlySpan<Vector2> second)
    {
        float sum = 0;
        for (int i = 0; i < first.Length; i++)
        {
            sum += Vector2.Distance(first[i], second[i]);
        }

        return sum / first.Length;
    }

    /// <summary>
    /// Whether two sets of landmarks, perhaps a frame apart, lie on one face. A poor fit of a small or turned face can be more than an eye
    /// distance off, and the middles of two heads that touch are still about two faces apart.
    /// </summary>
    public static bool IsSameFace(ReadOnlySpan<Vector2> first, ReadOnlySpan<Vector2> second) =>
        Vector2.Distance(Similarity.Center(first), Similarity.Center(second)) < 1.4f * Math.Max(Size(first), Size(second));

    public static void Check(ReadOnlySpan<Vector2> face, string name)
    {
        if (Fault(face) is { } fault)
        {
            throw new ArgumentException($"The landmarks are not a face: {fault}.", name);
        }
    }

    /// <summary>Why the points cannot be a face on a picture of the given size, or null.</summary>
    public static string? FaultOn(ReadOnlySpan<Vector2> face, int width, int height) =>
        Fault(face) ?? (LiesOn(face, width, height) ? null : $"the face lies outside the picture, which is {width}x{height}");

    public static bool LiesOn(ReadOnlySpan<Vector2> face, int width, int height) =>
        Similarity.Center(face) is { X: >= 0, Y: >= 0 } middle && middle.X < width && middle.Y < height
            && EyeDistance(face) < Math.Min(width, height);

    /// <summary>Why the points cannot be a face, or null.</summary>
    public static string? Fault(ReadOnlySpan<Vector2> face)
    {
        if (face.Length != FaceLandmarks.Count)
        {
            return $"there are {face.Length} points instead of {FaceLandmarks.Count}";
        }

        float eyes = EyeDistance(face), farthest = 0;
        Vector2 middle = BetweenEyes(face), up = Up(face);
        foreach (Vector2 point in face)
        {
            if (!(Math.Abs(point.X) < FarthestCoordinate && Math.Abs(point.Y) < FarthestCoordinate))
            {
                return "a coordinate is not a number of pixels";
            }

            farthest = Math.Max(farthest, Vector2.Distance(point, middle));
        }

        return eyes < 4 ? "the eyes are under 4 pixels apart (coordinates are pixels, not fractions)"
            : farthest > 5 * eyes ? "a point lies far from the others"
            : Vector2.Dot(middle - face[Chin], up) < 0.3f * eyes * eyes
                ? "the chin is not below the eyes (x and y may be swapped, or the order mirrored)"
            : Vector2.Dot(face[16] - face[0], Across(face)) < eyes * eyes ? "the jaw is narrower than the eyes"
            : null;
    }
}
