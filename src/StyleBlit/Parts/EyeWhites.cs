namespace Likewise.StyleBlit;

/// <summary>
/// The whites of a face's eyes lie in the same light as its skin, so they tell dark skin from fair skin in shade, which its luma cannot.
/// </summary>
internal static class EyeWhites
{
    private const int Across = 16, Down = 3;

    // The gap between the lids, as a share of the eye's width, under which no white shows.
    private const float Shut = 0.18f;

    // How far the whites stand out from the pupils in a usual light.
    private const float UsualWhite = 160;

    // Skin of this luma is not dark, however a retoucher has whitened the eyes.
    private const float SurelyFair = 140;

    /// <summary>
    /// The most luma that skin could have in a usual light, or null in a blink. Eyes that are shaded, or too small to show any
    /// white, set no limit.
    /// </summary>
    public static float? FairestSkin(in ReadOnlyFrame frame, ReadOnlySpan<Vector2> face, float skin)
    {
        if (LumaOf(frame, face[FaceShape.LeftEye]) is not { } left || LumaOf(frame, face[FaceShape.RightEye]) is not { } right)
        {
            return null;
        }

        float byEyes = skin * UsualWhite / (Math.Min(left, right) + 1), byItself = skin + (skin - SurelyFair);
        return Math.Min(byte.MaxValue, Math.Max(byEyes, byItself));
    }

    private static float? LumaOf(in ReadOnlyFrame frame, ReadOnlySpan<Vector2> eye)
    {
        Vector2 upperLid = (eye[1] + eye[2]) / 2, lowerLid = (eye[4] + eye[5]) / 2, width = eye[3] - eye[0], gap = lowerLid - upperLid;
        if (gap.Length() < Shut * width.Length())
        {
            return null;
        }

        // The grid leaves out the corners and the lashes.
        Vector2 right = 0.8f * width / Across, down = 0.7f * gap / Down;
        Vector2 first = ((upperLid + lowerLid) / 2) - (right * (Across - 1) / 2) - (down * (Down - 1) / 2);
        Affine toStored = new Affine(right, down, first).Then(frame.Layout.UprightToStored);
        Span<Vector4> row = stackalloc Vector4[Across];
        Span<float> lumas = stackalloc float[Across * Down];
        for (int y = 0; y < Down; y++)
        {
            frame.SampleColors(toStored, y, row);
            for (int x = 0; x < Across; x++)
            {
                lumas[(y * Across) + x] = Rgba.Luma(row[x]);
            }
        }

        // The lightest may be a catchlight. A reflection in glasses lightens the pupil as much as the white, and so drops out.
        Kernel.SortFew(lumas);
        return lumas[^(lumas.Length / 8)] - lumas[0];
    }
}
