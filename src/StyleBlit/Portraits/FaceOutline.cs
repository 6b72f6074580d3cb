namespace Likewise.StyleBlit;

/// <summary>The outline of a face's skin. Landmarks end at the brows, so the forehead is traced along rays.</summary>
internal static class FaceOutline
{
    public const int Rays = 11;
    public const int JawCorners = 17;
    public const int Corners = JawCorners + Rays;

    /// <summary>How far along its rays a usual forehead reaches.</summary>
    public const float UsualReach = 0.6f;

    private const int Steps = 40;

    /// <summary>The reaches of the highest forehead.</summary>
    public static ReadOnlySpan<float> FullReach => [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1];

    /// <summary>The point of a ray, from just above the brows (0) to the highest hairline (1). Ray 0 is on the left.</summary>
    public static Vector2 OnRay(ReadOnlySpan<Vector2> face, int ray, float reach)
    {
        Vector2 up = FaceShape.Up(face), ears = (face[0] + face[16]) / 2, eyes = FaceShape.BetweenEyes(face);
        Vector2 brow = ray < 5 ? face[17 + ray] : ray > 5 ? face[16 + ray] : (face[21] + face[22]) / 2;

        // The rays end on a rounded square that stands on the ears and is centred, at its top, over the eyes.
        ReadOnlySpan<float> sideways = [1.08f, 1.04f, 0.9f, 0.66f, 0.35f, 0], upwards = [0.3f, 0.56f, 0.79f, 0.93f, 0.99f, 1];
        int fromSide = Math.Min(ray, Rays - 1 - ray);
        Vector2 toTop = (up * 1.6f) + (up * Vector2.Dot(eyes - ears, up) / up.LengthSquared()) + ((eyes - ears) * 0.2f);
        Vector2 end = ears + ((face[ray < 5 ? 0 : 16] - ears) * sideways[fromSide]) + (toTop * upwards[fromSide]);
        return Kernel.Lerp(brow + (up * 0.16f), end, reach);
    }

    /// <summary>The jaw from left to right, and then the hairline back again.</summary>
    public static void Trace(ReadOnlySpan<Vector2> face, ReadOnlySpan<float> reaches, Span<Vector2> outline)
    {
        face[FaceShape.Jaw].CopyTo(outline);
        for (int ray = 0; ray < Rays; ray++)
        {
            outline[Corners - 1 - ray] = OnRay(face, ray, reaches[ray]);
        }
    }

    /// <summary>Finds how far a matte shows skin along each ray or just beside it. The landmarks are in the matte's cells.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void ReadHairline(float[] matte, int width, int height, ReadOnlySpan<Vector2> face, Span<float> reaches)
    {
        reaches.Clear();
        for (int ray = 0; ray < Rays; ray++)
        {
            Vector2 from = OnRay(face, ray, 0), to = OnRay(face, ray, 1);
            int step = Steps;
            while (step > 0 && GridFilter.At(matte, width, height, Kernel.Lerp(from, to, (float)step / Steps)) < 0.5f)
            {
                step--;
            }

            for (int near = Math.Max(0, ray - 1); near <= ray + 1 && near < Rays; near++)
            {
                reaches[near] = Math.Max(reaches[near], (near == ray ? 1 : 0.9f) * step / Steps);
            }
        }
    }
}
