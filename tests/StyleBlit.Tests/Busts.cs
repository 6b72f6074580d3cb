namespace Likewise.StyleBlit.Tests;

/// <summary>Heads on shoulders, whose parts are known.</summary>
internal static class Busts
{
    public const uint Shirt = 0xFF405020;

    private static readonly Lazy<PortraitStyle> SharedStyle = new(() => StyleOf(Parts(380, 560, PaintedFace)));

    public static FaceLandmarks PaintedFace => Faces.At(190, 190, 90);

    /// <summary>Red hair in stripes, green skin, blue clothes and a yellow background, all grainy.</summary>
    public static PortraitStyle Style => SharedStyle.Value;

    /// <summary>A place well inside each part, in the head's coordinates.</summary>
    public static (Part Part, Vector2 Place)[] Places =>
        [(Part.Hair, new(0, -1.42f)), (Part.Skin, new(0, 2.05f)), (Part.Clothes, new(1.1f, 3.3f)), (Part.Background, new(-1.75f, 0.9f))];

    public static PortraitStyle StyleOf(Picture parts)
    {
        var painting = new Picture(parts.Width, parts.Height);
        for (int i = 0; i < painting.Pixels.Length; i++)
        {
            Vector4 shares = PartMap.Shares(parts.Pixels[i]);
            painting.Pixels[i] = Rgba.Pack((shares.X * new Vector4(i / 4 % 2 == 0 ? 170 : 130, 30, 30, 255))
                + (shares.Y * new Vector4(70, 170, 70, 255)) + (shares.Z * new Vector4(40, 60, 190, 255))
                + (shares.W * new Vector4(230, 220, 40, 255)));
        }

        return PortraitStyle.Create(Faces.Noisy(painting, 14, seed: 1).Frame, PaintedFace, PortraitStyle.DefaultAppearanceWeight, parts);
    }

    public static Picture Photo(int width, int height, FaceLandmarks face)
    {
        Picture photo = Faces.Photo(width, height);
        photo.Pixels.AsSpan().Fill(0xFFE0D8D0);
        DrawBody(photo, face, 0xFF88A4D4, Shirt);
        return Faces.WithHeads(photo, face);
    }

    public static Picture Parts(int width, int height, FaceLandmarks face, uint hair = 0xFF0000FF)
    {
        var (parts, head) = (new Picture(width, height), FaceShape.HeadToPicture(face.Points));
        DrawBody(parts, face, 0xFF00FF00, 0xFFFF0000);
        Faces.Oval(parts, head, new(0, -0.5f), new(1.2f, 1.15f), 0.01f, hair);
        Faces.Oval(parts, head, new(0, 0.3f), new(1.06f, 1.45f), 0.01f, 0xFF00FF00);
        return parts;
    }

    public static Box Around(FaceLandmarks face, Vector2 place) => Box.Around([FaceShape.HeadToPicture(face.Points).Apply(place)]).Grown(4);

    public static Vector4 Mean(Picture picture) => picture.Pixels.Select(Rgba.Unpack).Aggregate(Vector4.Add) / picture.Pixels.Length;

    /// <summary>The part of the style whose hue a box has.</summary>
    public static Part HueOf(Picture picture, Box box) => Mean(picture.Crop(box)) switch
    {
        var mean when Math.Min(mean.X, mean.Y) > mean.Z + 100 => Part.Background,
        var mean when mean.X > Math.Max(mean.Y, mean.Z) + 25 => Part.Hair,
        var mean when mean.Y > Math.Max(mean.X, mean.Z) + 25 => Part.Skin,
        var mean when mean.Z > Math.Max(mean.X, mean.Y) + 25 => Part.Clothes,
        var mean => throw new InvalidOperationException($"{mean} is the colour of no part."),
    };

    public static double Grain(Picture picture, Box box) =>
        Faces.Difference(picture.Crop(box), picture.Crop(box with { Left = box.Left + 2, Right = box.Right + 2 }));

    private static void DrawBody(Picture picture, FaceLandmarks face, uint skin, uint shirt)
    {
        Similarity head = FaceShape.HeadToPicture(face.Points);
        Faces.Oval(picture, head, new(0, 4.6f), new(2.4f, 2.5f), 0.01f, shirt);
        Faces.Oval(picture, head, new(0, 1.6f), new(0.66f, 1.1f), 0.01f, skin);
    }
}
