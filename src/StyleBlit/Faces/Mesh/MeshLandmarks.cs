namespace Likewise.StyleBlit;

/// <summary>
/// Reads the 68 landmarks off the mesh. They must mean what iBUG's do, since a style's may have come from any detector.
/// </summary>
internal static class MeshLandmarks
{
    private const int ForeheadTop = 10;
    private const int NoseBase = 2;

    // For each landmark, the nearest point of the mesh and the usual step from there, in hundredths of the eye distance.
    private static ReadOnlySpan<short> Table =>
    [
        127, 1, 1, 234, 2, 9, 132, 1, -13, 58, 0, -10, 172, -2, -3, 136, 4, 6, 149, -3, 2, 148, -8, 3, 152, 0, 5, // Jaw
        377, 8, 3, 378, 3, 2, 365, -4, 6, 397, 2, -3, 288, 0, -10, 361, -1, -13, 454, -2, 9, 356, -1, 1,
        70, 0, 9, 63, 4, 3, 105, 8, 3, 66, 9, 6, 107, 5, 12, 336, -5, 12, 296, -9, 6, 334, -8, 3, 293, -4, 3, 300, 0, 9, // Brows
        168, 0, 4, 197, 0, -3, 5, 0, -6, 4, 0, 0, 75, -1, 3, 97, 1, -2, 2, 0, 1, 326, -1, -2, 305, 1, 3, // Nose
        33, 0, 2, 160, 3, 0, 158, 2, 0, 133, 0, 2, 153, -1, 2, 144, 0, 2, // Eyes
        362, 0, 2, 385, -2, 0, 387, -3, 0, 263, 0, 2, 373, 0, 2, 380, 1, 2,
        61, -1, 1, 39, -1, 3, 37, 2, 2, 0, 0, 3, 267, -2, 2, 269, 1, 3, 291, 1, 1, // Lips
        405, 3, -1, 314, -1, -1, 17, 0, -1, 84, 1, -1, 181, -3, -1,
        78, 1, 2, 82, -2, 1, 13, 0, 2, 312, 2, 1, 308, -1, 2, 317, 2, 1, 14, 0, 2, 87, -2, 1, // Between the lips
    ];

    public static void Convert(ReadOnlySpan<Vector2> mesh, Span<Vector2> face)
    {
        // The two axes have their own scales, so that the steps foreshorten as the head turns.
        Vector2 across = (mesh[263] + mesh[362] - mesh[33] - mesh[133]) / 2, down = new(-across.Y, across.X);
        Vector2 height = mesh[NoseBase] - mesh[ForeheadTop];
        down *= ((height.X * down.X) + (height.Y * down.Y)) / (1.8f * down.LengthSquared());
        for (int i = 0; i < face.Length; i++)
        {
            face[i] = mesh[Table[3 * i]] + (((across * Table[(3 * i) + 1]) + (down * Table[(3 * i) + 2])) / 100);
        }

        MoveToSilhouette(mesh, face[FaceShape.Jaw]);
    }

    /// <summary>In a turned head the mesh's far jaw is hidden behind the cheek, whose edge the landmarks follow.</summary>
    [MethodImpl(Kernel.Hot)]
    private static void MoveToSilhouette(ReadOnlySpan<Vector2> mesh, Span<Vector2> jaw)
    {
        Span<Vector2> before = stackalloc Vector2[jaw.Length];
        jaw.CopyTo(before);
        for (int i = 0; i < jaw.Length; i++)
        {
            Vector2 along = before[Math.Min(jaw.Length - 1, i + 1)] - before[Math.Max(0, i - 1)];
            Vector2 outward = new Vector2(-along.Y, along.X) / along.Length();
            float own = (jaw[i].X * outward.X) + (jaw[i].Y * outward.Y), farthest = own;
            foreach (Vector2 point in mesh)
            {
                float reach = (point.X * outward.X) + (point.Y * outward.Y);
                farthest = reach > farthest ? reach : farthest;
            }

            jaw[i] += outward * (farthest - own);
        }
    }
}
