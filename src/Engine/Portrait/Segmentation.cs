using System.Numerics;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.StyleBlit;

namespace Likewise.Engine.Portrait;

/// <summary>The segmentation guide of Fišer et al. (2017): a colour for each part of the head, with soft borders.</summary>
internal static class Segmentation
{
    // Parts that adjoin lie far apart in colour.
    public static readonly Vector3 Background = new(0, 0, 0);
    public static readonly Vector3 Hair = new(0, 0, 110);
    public static readonly Vector3 Skin = new(128, 128, 128);
    public static readonly Vector3 Brow = new(128, 30, 200);
    public static readonly Vector3 Nose = new(128, 190, 128);
    public static readonly Vector3 Eye = new(0, 255, 255);
    public static readonly Vector3 Lip = new(255, 128, 30);
    public static readonly Vector3 OralCavity = new(255, 255, 0);

    /// <summary>Draws a box of cells.</summary>
    /// <param name="handles">The landmarks and then the hairline.</param>
    /// <param name="box">The cells to draw.</param>
    public static Image Draw(ReadOnlySpan<Vector2> handles, Box box)
    {
        float eyes = FaceShape.EyeDistance(handles);
        Vector2 middle = FaceShape.BetweenEyes(handles);
        Vector2[] hairline = handles[FaceLandmarks.Count..].ToArray();
        Array.Reverse(hairline);
        Vector2[] hair = [handles[0], handles[16], .. hairline];
        var image = new Image(box.Width, box.Height, 3);
        Fill(image, box, Array.ConvertAll(hair, point => Kernel.Lerp(middle, point, 1.5f)), 0, 0.1f * eyes, Hair);
        Fill(image, box, [.. handles[FaceShape.Jaw], .. hairline], 0, 0.1f * eyes, Skin);
        Fill(image, box, [handles[27], .. handles[31..36]], 0.03f * eyes, 0.2f * eyes, Nose);
        Fill(image, box, handles[FaceShape.LeftBrow], 0.04f * eyes, 0.08f * eyes, Brow);
        Fill(image, box, handles[FaceShape.RightBrow], 0.04f * eyes, 0.08f * eyes, Brow);
        Fill(image, box, handles[FaceShape.LeftEye], 0, 0.04f * eyes, Eye);
        Fill(image, box, handles[FaceShape.RightEye], 0, 0.04f * eyes, Eye);
        Fill(image, box, handles[FaceShape.Lips], 0, 0.04f * eyes, Lip);
        Fill(image, box, handles[FaceShape.InnerLips], 0, 0.04f * eyes, OralCavity);
        return image;
    }

    private static void Fill(Image image, Box box, ReadOnlySpan<Vector2> outline, float swell, float softness, Vector3 color)
    {
        Box reach = Box.Around(outline).Grown((int)(swell + softness) + 1).Within(box);
        for (int y = reach.Top; y < reach.Bottom; y++)
        {
            for (int left = reach.Left; left < reach.Right; left += 4)
            {
                Vector128<float> depth =
                    Polygon.Depth(outline, Vector128.Create(0f, 1, 2, 3) + Vector128.Create((float)left), Vector128.Create((float)y));
                for (int x = left; x < Math.Min(left + 4, reach.Right); x++)
                {
                    float share = Math.Clamp(((depth[x - left] + swell) / softness) + 0.5f, 0, 1);
                    Span<byte> pixel = image.Pixel(x - box.Left, y - box.Top);
                    for (int channel = 0; channel < pixel.Length && share > 0; channel++)
                    {
                        pixel[channel] = (byte)(pixel[channel] + ((color[channel] - pixel[channel]) * share) + 0.5f);
                    }
                }
            }
        }
    }
}
