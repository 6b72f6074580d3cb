namespace Likewise.StyleBlit.Tests;

/// <summary>Faces drawn from their landmarks.</summary>
internal static class Faces
{
    public const uint Wall = 0xFF907060;

    private static readonly Lazy<PortraitStyle> SharedStyle = new(() => PortraitStyle.Create(Painting().Frame, PaintedFace));

    public static FaceLandmarks PaintedFace => At(190, 200, 128);

    public static PortraitStyle Style => SharedStyle.Value;

    public static FaceLandmarks At(float x, float y, float eyeDistance, float degrees = 0, float lipGap = 0)
    {
        static Vector2[] Points(params float[] values) => [.. values.Chunk(2).Select(pair => new Vector2(pair))];
        static Vector2[] Mirrored(Vector2[] points) => [.. Enumerable.Reverse(points).Select(point => point with { X = -point.X })];
        Vector2[] jaw = Points(-1.04f, .05f, -1.02f, .33f, -.98f, .6f, -.91f, .86f, -.79f, 1.11f, -.62f, 1.33f, -.43f, 1.53f, -.23f, 1.68f);
        Vector2[] brow = Points(-.89f, -.23f, -.74f, -.33f, -.56f, -.35f, -.37f, -.32f, -.19f, -.27f), nose = Points(-.2f, .7f, -.1f, .73f);
        Vector2[] eye = Points(-.725f, 0, -.58f, -.08f, -.42f, -.08f, -.275f, .02f, -.42f, .07f, -.58f, .07f);
        Vector2[] upper = Points(-.38f, 1.07f, -.23f, 1.02f, -.08f, .98f), lower = Points(-.1f, 1.23f + lipGap, -.24f, 1.19f + lipGap);
        Vector2[] inner = Points(-.33f, 1.08f, -.1f, 1.08f);
        Vector2[] points =
        [
            .. jaw, new(0, 1.73f), .. Mirrored(jaw), .. brow, .. Mirrored(brow),
            .. Points(0, -.03f, 0, .17f, 0, .37f, 0, .56f), .. nose, new(0, .76f), .. Mirrored(nose),
            .. eye, .. Mirrored(eye[..4]), .. Mirrored(eye[4..]),
            .. upper, new(0, 1), .. Mirrored(upper), .. Mirrored(lower), new(0, 1.24f + lipGap), .. lower,
            .. inner, new(0, 1.09f), .. Mirrored(inner), .. Points(.1f, 1.08f + lipGap, 0, 1.09f + lipGap, -.1f, 1.08f + lipGap),
        ];
        new Similarity(eyeDistance * new Vector2(float.CosPi(degrees / 180), float.SinPi(degrees / 180)), new(x, y)).Apply(points, points);
        return new(points);
    }

    /// <summary>A grainy green face on a yellow ground.</summary>
    public static Picture Painting()
    {
        Picture painting = Noisy(Photo(380, 480, PaintedFace), 14, seed: 1);
        foreach (ref uint pixel in painting.Pixels.AsSpan())
        {
            Vector4 color = Rgba.Unpack(pixel);
            pixel = Rgba.Pack(
                color.Z > color.X + 15 ? new(color.Z + 90, color.Z + 80, 0, 255) : new(color.Z / 2, color.X, color.Z / 2, 255));
        }

        return painting;
    }

    public static bool IsPaintedSkin(uint pixel) => Rgba.Unpack(pixel) is var color && color.Y > color.X + 30;

    public static Vector2 Cheek(FaceLandmarks face) => Vector2.Lerp(face.Points[2], face.Points[30], 0.5f);

    public static uint At(this Picture picture, Vector2 point) => picture.Nearest((int)MathF.Round(point.X), (int)MathF.Round(point.Y));

    public static Picture Photo(int width, int height, params FaceLandmarks[] faces)
    {
        var photo = new Picture(width, height);
        photo.Pixels.AsSpan().Fill(Wall);
        return WithHeads(photo, faces);
    }

    public static Picture WithHeads(Picture photo, params FaceLandmarks[] faces)
    {
        foreach (FaceLandmarks face in faces)
        {
            var toPicture = new Similarity(FaceShape.Across(face.Points), FaceShape.BetweenEyes(face.Points));
            float gap = Math.Max(0, toPicture.Inverse().Turn(face.Points[66] - face.Points[62]).Y);
            void Blob(float x, float y, float wide, float high, float softness, uint color) =>
                Oval(photo, toPicture, new(x, y), new(wide, high), softness, color);
            Blob(0, -0.5f, 1.2f, 1.15f, 0.05f, 0xFF202830);
            Blob(0, 0.3f, 1.06f, 1.45f, 0.04f, 0xFF7090C0);
            Blob(0, 0.25f, 0.95f, 1.4f, 0.4f, 0xFFA0BCE8);
            foreach (int side in new[] { -1, 1 })
            {
                Blob(0.48f * side, -0.06f, 0.42f, 0.26f, 0.8f, 0xFF607CA8);
                Blob(0.54f * side, -0.31f, 0.36f, 0.06f, 0.5f, 0xFF283040);
                Blob(0.5f * side, 0, 0.24f, 0.09f, 0.2f, 0xFF303848);
                Blob(0.5f * side, 0.008f, 0.2f, 0.06f, 0.2f, 0xFFC8D0E0);
                Blob(0.5f * side, -0.005f, 0.095f, 0.085f, 0.2f, 0xFF181C28);
                Blob(0.12f * side, 0.71f, 0.13f, 0.06f, 0.9f, 0xFF384870);
            }

            Blob(0, 1.1f + (gap / 2), 0.4f, 0.14f + (gap / 2), 0.3f, 0xFF6068B0);
            Blob(0, 1.085f + (gap / 2), 0.38f, 0.025f + (gap / 2), 0.4f, gap > 0 ? 0xFFE0E8F0 : 0xFF282850);
        }

        return photo;
    }

    public static Picture Noisy(Picture picture, int amount, int seed)
    {
        var random = new Random(seed);
        return new(picture.Width, picture.Height, Array.ConvertAll(
            picture.Pixels, pixel => Rgba.Pack(Rgba.Unpack(pixel) + new Vector4(new Vector3(random.Next(-amount, amount + 1)), 0))));
    }

    /// <summary>The mean difference of a colour channel.</summary>
    public static double Difference(Picture first, Picture second) =>
        first.Pixels.Zip(second.Pixels, GuideStyle.Distance).Average() / 3;

    public static Picture Stylize(this PortraitStylizer stylizer, Picture target, params FaceLandmarks[] faces)
    {
        var result = new Picture(target.Width, target.Height);
        stylizer.Stylize(target.Frame, faces, result.Frame);
        return result;
    }

    /// <summary>The same picture in a buffer of another format and rotation, with padded rows.</summary>
    public static (FrameLayout Layout, byte[] Bytes) Stored(
        Picture picture, PixelFormat format, FrameRotation rotation = default, bool isMirrored = false)
    {
        var (width, height) = (int)rotation % 180 == 0 ? (picture.Width, picture.Height) : (picture.Height, picture.Width);
        var layout = new FrameLayout(width, height, format) { Rotation = rotation, IsMirrored = isMirrored };
        layout = layout with { Stride = layout.RowBytes + 12 };
        byte[] bytes = new byte[layout.ByteCount];
        new Frame(layout, bytes).CopyFrom(picture.Frame);
        return (layout, bytes);
    }

    public static void Oval(Picture picture, Similarity toPicture, Vector2 center, Vector2 radii, float softness, uint color)
    {
        Vector2 middle = toPicture.Apply(center), reach = new(toPicture.Scale * Math.Max(radii.X, radii.Y));
        var (box, toFace) = (Box.Around([middle - reach, middle + reach]).Within(picture.Width, picture.Height), toPicture.Inverse());
        for (int y = box.Top; y < box.Bottom; y++)
        {
            for (int x = box.Left; x < box.Right; x++)
            {
                float cover = Math.Clamp((1 - ((toFace.Apply(new(x, y)) - center) / radii).Length()) / softness, 0, 1);
                picture.Row(y)[x] = Rgba.Mix(picture.Row(y)[x], color, (uint)(cover * Rgba.Whole));
            }
        }
    }
}
