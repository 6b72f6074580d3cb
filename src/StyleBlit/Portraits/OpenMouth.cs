namespace Likewise.StyleBlit;

/// <summary>
/// A painting with closed lips has no teeth to copy. Between parted lips, the target's own light and shade are painted instead,
/// in the darkest and middle colours of the painting's mouth and the lightest of its eyes.
/// </summary>
internal sealed class OpenMouth
{
    private readonly uint[] _ramp = new uint[256];
    private readonly float _styleGap;

    public OpenMouth(Picture painting, ReadOnlySpan<Vector2> face)
    {
        uint[] mouth = ByLuma(painting, face[FaceShape.Lips]), eyes = ByLuma(painting, face[FaceShape.LeftEye], face[FaceShape.RightEye]);
        var (dark, middle, light) = (mouth[mouth.Length / 100], mouth[mouth.Length / 4], eyes[eyes.Length * 96 / 100]);
        for (uint level = 0; level < _ramp.Length; level++)
        {
            _ramp[level] = level < 64 ? Rgba.Mix(dark, middle, level * 4) : Rgba.Mix(middle, light, (level - 64) * 4 / 3);
        }

        _styleGap = FaceShape.LipGap(face);
    }

    [MethodImpl(Kernel.Hot)]
    public void Paint(FaceCanvas face, Picture colors)
    {
        float strength = Math.Clamp((FaceShape.LipGap(face.Handles) - (2 * _styleGap) - 0.02f) / 0.04f, 0, 1) * 0.9f;
        ReadOnlySpan<Vector2> lips = face.Handles.AsSpan(FaceShape.InnerLips);
        Box box = Box.Around(lips).Grown(2).Within(face.Area.Grown(-2));
        if (strength == 0 || box.Width == 0 || box.Height == 0)
        {
            return;
        }

        // Teeth are about as light as the cheeks, and the throat is the darkest part of the mouth.
        int width = face.Level.Width;
        float cheeks = (LumaNear(face, 2) + LumaNear(face, 14)) / 2;
        float black = 0.25f * cheeks, gain = 255 / Math.Max(16, (0.95f * cheeks) - black);
        float feather = Math.Max(0.7f, 0.01f * face.Level.EyeDistance);
        for (int y = 2 * box.Top; y < 2 * box.Bottom; y++)
        {
            Span<uint> row = colors.Row(y);
            for (int left = 2 * box.Left; left < 2 * box.Right; left += 4)
            {
                Vector128<float> depth = Polygon.Depth(
                    lips, (Vector128.Create(0f, 1, 2, 3) + Vector128.Create(left - 0.5f)) / 2, Vector128.Create((y - 0.5f) / 2));
                for (int x = left; x < left + 4 && x < 2 * box.Right; x++)
                {
                    // A pixel lies a quarter of a cell from its own cell's middle.
                    int at = (y / 2 * width) + (x / 2), across = (x % 2 * 2) - 1, down = ((y % 2 * 2) - 1) * width;
                    float luma =
                        ((9 * face.Luma[at]) + (3 * (face.Luma[at + across] + face.Luma[at + down])) + face.Luma[at + across + down]) / 16;
                    float share = Math.Clamp((luma - black) * gain / 255, 0, 1);
                    uint paint = _ramp[(int)(255 * share * share * (3 - (2 * share)))];
                    row[x] = Rgba.Mix(row[x], paint, (uint)(Rgba.Whole * strength * Math.Clamp((depth[x - left] / feather) + 0.5f, 0, 1)));
                }
            }
        }
    }

    private static float LumaNear(FaceCanvas face, int jawPoint)
    {
        Vector2 cheek = Kernel.Lerp(face.Handles[jawPoint], face.Handles[30], 0.5f);
        Box area = face.Area;
        return face.Luma[(Math.Clamp((int)cheek.Y, area.Top, area.Bottom - 1) * face.Level.Width)
            + Math.Clamp((int)cheek.X, area.Left, area.Right - 1)];
    }

    private static uint[] ByLuma(Picture painting, ReadOnlySpan<Vector2> part, ReadOnlySpan<Vector2> other = default)
    {
        uint[] colors = [.. painting.Crop(Box.Around(part)).Pixels, .. other.IsEmpty ? [] : painting.Crop(Box.Around(other)).Pixels];
        return [.. colors.Where((_, i) => i % 3 == 0).OrderBy(color => Rgba.Luma(Rgba.Unpack(color)))];
    }
}
