namespace Likewise.StyleBlit.Tests;

/// <summary>What is the sitter's stays in the picture, and what is the model's does not.</summary>
public class LikenessTests
{
    private static readonly FaceLandmarks Face = Faces.At(200, 190, 120);
    private static readonly Similarity Head = FaceShape.HeadToPicture(Face.Points);
    private static readonly Vector2 Cheek = new(-0.6f, 0.65f), UpperLip = new(0, 0.87f);

    // Warm skin with a moustache, dark hair, a red scarf and blue clothes.
    private static readonly Lazy<Picture> Painting = new(() =>
    {
        Picture painting = Busts.Photo(380, 560, Busts.PaintedFace);
        Similarity head = FaceShape.HeadToPicture(Busts.PaintedFace.Points);
        Faces.Oval(painting, head, UpperLip, new(0.45f, 0.09f), 0.2f, 0xFF181820);
        Faces.Oval(painting, head, new(0, 4.8f), new(2.4f, 2f), 0.01f, 0xFFB06020);
        Faces.Oval(painting, head, new(0, 2.9f), new(1.4f, 0.35f), 0.01f, 0xFF2030B0);
        return Faces.Noisy(painting, 10, seed: 1);
    });

    [Theory]
    [InlineData(PortraitMode.Face)]
    [InlineData(PortraitMode.Person)]
    public void Glasses_and_a_beard_are_painted(PortraitMode mode)
    {
        Picture photo = Photo();
        Faces.Oval(photo, Head, new(0, 1.5f), new(0.55f, 0.24f), 0.1f, 0xFF283038);
        for (int degrees = 0; degrees < 720; degrees += 3)
        {
            Vector2 around = new(0.38f * float.CosPi(degrees / 180f), 0.3f * float.SinPi(degrees / 180f));
            Faces.Oval(photo, Head, around + new Vector2(degrees < 360 ? -0.5f : 0.5f, 0.08f), new(0.04f), 0.01f, 0xFF202020);
        }

        Picture result = Paint(photo, new() { Mode = mode });

        Assert.All(new Vector2[] { new(-0.5f, 0.38f), new(0.5f, 0.38f), new(0, 1.5f) }, dark =>
            Assert.InRange(Luma(result, dark), 0, 0.6 * Luma(result, Cheek)));
    }

    [Fact]
    public void Fingers_in_front_of_the_face_stay_fingers()
    {
        Picture photo = Photo();
        for (int finger = 0; finger < 3; finger++)
        {
            Faces.Oval(photo, Head, new(0.9f, 0.6f + (0.22f * finger)), new(0.7f, 0.14f), 0.05f, 0xFF384870);
            Faces.Oval(photo, Head, new(0.9f, 0.6f + (0.22f * finger)), new(0.66f, 0.09f), 0.05f, 0xFF98B4E0);
        }

        Picture result = Paint(photo, new() { Mode = PortraitMode.Person });

        Assert.InRange(Luma(result, new(0.7f, 0.71f)), 0, Luma(result, new(0.7f, 0.82f)) - 30);
    }

    [Fact]
    public void The_models_moustache_shows_only_at_a_low_identity()
    {
        float Share(float weight)
        {
            Picture result = Paint(Photo(), new(), weight);
            return Luma(result, UpperLip) / Luma(result, Cheek);
        }

        Assert.InRange(Share(0), 0, 0.5);
        Assert.InRange(Share(PortraitStyle.DefaultAppearanceWeight), 0.75, 1.3);
    }

    [Fact]
    public void The_models_dark_red_forehead_is_not_the_sitters()
    {
        var forehead = new Vector2(0, -0.7f);
        Picture banded = Marked(forehead, new(0.9f, 0.35f), 0xFF1030A0);

        Picture plain = Paint(Photo(), new()), result = new PortraitStylizer(Style(banded)).Stylize(Photo(), Face);

        Assert.InRange(Vector4.Distance(Mean(result, forehead), Mean(plain, forehead)), 0, 40);
    }

    [Fact]
    public void A_yellow_light_on_the_model_does_not_turn_dark_skin_olive()
    {
        Picture lit = Marked(Cheek, new(0.4f, 0.35f), 0xFF78D0F0), photo = DarkenedSitter(110);

        Picture result = new PortraitStylizer(Style(lit)).Stylize(photo, Face);

        Assert.InRange(Vector2.Distance(Hues.Of(Mean(result, Cheek)), Hues.Of(Mean(photo, Cheek))), 0, 0.13);
    }

    [Fact]
    public void An_open_mouth_shows_teeth_that_the_painting_lacks()
    {
        FaceLandmarks face = Faces.At(150, 150, 90, lipGap: 0.2f);

        Picture result = new PortraitStylizer(Faces.Style).Stylize(Faces.Photo(300, 340, face), face);

        Assert.InRange((byte)(result.At((face.Points[62] + face.Points[66]) / 2) >> 8), 180, 255);
    }

    [Fact]
    public void Dark_skin_stays_dark_unless_the_styles_colors_are_asked_for()
    {
        Picture fair = Photo(), dark = DarkenedSitter(140);
        float Kept(PortraitOptions options) =>
            (Luma(Paint(fair, options), Cheek) - Luma(Paint(dark, options), Cheek)) / (Luma(fair, Cheek) - Luma(dark, Cheek));

        Assert.InRange(Kept(new()), 0.4, 1.1);
        Assert.InRange(Kept(new() { Colors = PortraitColors.Style }), -0.2, 0.2);
    }

    [Fact]
    public void Skin_of_one_luma_is_painted_darker_beside_bright_eyes_than_in_shade_or_behind_a_glare()
    {
        float Painted(uint white, uint pupil)
        {
            Picture photo = DarkenedSitter(85);
            foreach (float side in new[] { -0.5f, 0.5f })
            {
                Faces.Oval(photo, Head, new(side, 0), new(0.24f, 0.12f), 0.01f, white);
                Faces.Oval(photo, Head, new(side, 0), new(0.08f), 0.01f, pupil);
            }

            return Luma(Paint(photo, new()), Cheek);
        }

        float inShade = Painted(0xFF707070, 0xFF101010);

        Assert.InRange(Painted(0xFFF0F0F0, 0xFF101010), 0, 0.85 * inShade);
        Assert.InRange(Painted(0xFFF0F0F0, 0xFF909090), 0.95 * inShade, 1.05 * inShade);
    }

    [Fact]
    public void Eyes_and_hair_keep_their_color_where_the_painter_has_any()
    {
        Vector2 iris = new(-0.5f, 0), hair = new(0, -1.42f);
        Picture photo = Photo(), gray = new(380, 560, Array.ConvertAll(
            Painting.Value.Pixels, pixel => Rgba.Pack(new(Rgba.Luma(Rgba.Unpack(pixel)))) | Rgba.Opaque));
        Faces.Oval(photo, Head, iris, new(0.09f), 0.1f, 0xFFC07030);
        Faces.Oval(photo, Head, hair, new(0.5f, 0.18f), 0.1f, 0xFF2040A0);
        var options = new PortraitOptions { Mode = PortraitMode.Person };

        Picture painted = Paint(photo, options), drawn = new PortraitStylizer(Style(gray), options).Stylize(photo, Face);

        Assert.InRange(Mean(painted, iris).Z - Mean(painted, iris).X, 25, 255);
        Assert.InRange(Mean(painted, hair).X - Mean(painted, hair).Z, 25, 255);
        Assert.All(drawn.Pixels, pixel => Assert.InRange((byte)pixel - (byte)(pixel >> 16), -3, 3));
    }

    private static Picture Photo() => Busts.Photo(400, 480, Face);

    /// <summary>The painting with an oval on the model's face.</summary>
    private static Picture Marked(Vector2 place, Vector2 radii, uint color)
    {
        Picture painting = Picture.From(Painting.Value.Frame);
        Faces.Oval(painting, FaceShape.HeadToPicture(Busts.PaintedFace.Points), place, radii, 0.2f, color);
        return painting;
    }

    /// <summary>Darker by so many 256ths, before the same background.</summary>
    private static Picture DarkenedSitter(uint amount)
    {
        Picture photo = Photo();
        uint background = photo.Pixels[0];
        return new(photo.Width, photo.Height, Array.ConvertAll(
            photo.Pixels, pixel => pixel == background ? pixel : Rgba.Mix(pixel, Rgba.Opaque, amount)));
    }

    private static PortraitStyle Style(Picture painting, float weight = PortraitStyle.DefaultAppearanceWeight) =>
        PortraitStyle.Create(painting.Frame, Busts.PaintedFace, weight, Busts.Parts(380, 560, Busts.PaintedFace));

    private static Picture Paint(Picture photo, PortraitOptions options, float weight = PortraitStyle.DefaultAppearanceWeight) =>
        new PortraitStylizer(Style(Painting.Value, weight), options).Stylize(photo, Face);

    private static Vector4 Mean(Picture picture, Vector2 place) => Busts.Mean(picture.Crop(Box.Around([Head.Apply(place)]).Grown(1)));

    private static float Luma(Picture picture, Vector2 place) => Rgba.Luma(Mean(picture, place));
}
