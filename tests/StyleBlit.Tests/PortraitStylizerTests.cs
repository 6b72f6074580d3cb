namespace Likewise.StyleBlit.Tests;

public class PortraitStylizerTests
{
    private static readonly FaceLandmarks Face = Faces.At(101, 110, 62, degrees: 8);
    private static readonly Picture Photo = Faces.Photo(203, 251, Face);

    [Fact]
    public void Face_mode_paints_the_skin_up_to_the_hair_and_nothing_else()
    {
        FaceLandmarks face = Faces.At(150, 150, 70);
        Picture photo = Faces.Photo(300, 320, face), result = Make().Stylize(photo, face);

        Assert.True(Faces.IsPaintedSkin(result.At(Faces.Cheek(face))));
        Assert.True(Faces.IsPaintedSkin(result.Nearest(150, 150 - 68)));
        Assert.Equal(photo.Nearest(150, 150 - 98), result.Nearest(150, 150 - 98));
        Assert.Equal(photo.Crop(new(0, 0, 65, 320)).Pixels, result.Crop(new(0, 0, 65, 320)).Pixels);
        Assert.Equal(photo.Crop(new(0, 282, 300, 320)).Pixels, result.Crop(new(0, 282, 300, 320)).Pixels);
    }

    [Fact]
    public void A_painting_in_its_own_style_is_itself()
    {
        Picture painting = Faces.Painting();

        // Its grain alone differs by 9 from a copy that is a pixel off.
        Assert.InRange(Faces.Difference(painting, Make(PortraitMode.Full).Stylize(painting, Faces.PaintedFace)), 0, 6);
    }

    [Fact]
    public void Full_mode_replaces_the_background_and_features_land_on_features()
    {
        Picture result = Make(PortraitMode.Full).Stylize(Photo, Face);

        Assert.InRange((byte)result.Pixels[0], 210, 255);
        foreach (Range eye in new[] { FaceShape.LeftEye, FaceShape.RightEye })
        {
            Assert.InRange((byte)(result.At(Similarity.Center(Face.Points[eye])) >> 8), 0, 90);
        }
    }

    [Fact]
    public void Full_mode_continues_the_backgrounds_grain_far_past_the_painting()
    {
        FaceLandmarks face = Faces.At(150, 120, 64);

        Picture result = Make(PortraitMode.Full).Stylize(Faces.Photo(700, 260, face), face);

        // The painting ends at 245.
        double own = Busts.Grain(result, new(222, 130, 240, 230));
        Assert.InRange(own, 1, 8);
        Assert.All(new[] { 250, 280, 310, 400, 660 }, left =>
        {
            var strip = new Box(left, 60, left + 24, 200);
            Assert.InRange(Busts.Mean(result.Crop(strip)).X, 228, 240);
            Assert.InRange(Busts.Grain(result, strip) / own, 0.75, 1.33);
        });
    }

    [Theory]
    [InlineData(0xFF203048, 0.55f, -0.6f, 0.35f, 1.1f, 0.55f, 0.26f)]
    [InlineData(0xFF202830, 0.55f, -0.6f, 0.35f, 1.1f, 0.55f, 0.26f)]
    public void Hair_in_front_of_the_face_is_left_alone(
        uint color, float x, float y, float wide, float high, float atX, float atY)
    {
        FaceLandmarks face = Faces.At(170, 150, 80);
        Similarity head = FaceShape.HeadToPicture(face.Points);
        Picture photo = Faces.Photo(360, 330, face);
        Assert.True(Faces.IsPaintedSkin(Make().Stylize(photo, face).At(head.Apply(new(atX, atY)))));
        Faces.Oval(photo, head, new(x, y), new(wide + 0.03f, high + 0.03f), 0.02f, Rgba.Mix(color, Rgba.Opaque, 80));
        Faces.Oval(photo, head, new(x, y), new(wide, high), 0.02f, color);

        Picture result = Make().Stylize(photo, face);

        Assert.Equal(color, result.At(head.Apply(new(atX, atY))));
        Assert.True(Faces.IsPaintedSkin(result.At(head.Apply(new(-0.55f, 0.45f)))));
    }

    [Theory]
    [InlineData(PortraitMode.Face, 1f)]
    [InlineData(PortraitMode.Face, 0.35f)]
    [InlineData(PortraitMode.Person, 0.6f)]
    public void The_photos_colors_keep_the_sitters_skin_tone_under_the_styles_grain(PortraitMode mode, float lightness)
    {
        FaceLandmarks face = Faces.PaintedFace;
        Picture photo = new(380, 480, Array.ConvertAll(
            Faces.Photo(380, 480, face).Pixels, pixel => Rgba.Pack(Rgba.Unpack(pixel) * lightness) | Rgba.Opaque));
        var cheek = new Box(120, 255, 150, 285);

        Picture result = new PortraitStylizer(Faces.Style, new() { Mode = mode, Colors = PortraitColors.Photo }).Stylize(photo, face);

        Assert.InRange(Vector4.Distance(Busts.Mean(photo.Crop(cheek)), Busts.Mean(result.Crop(cheek))), 0, 10);
        Assert.InRange(Busts.Grain(result, cheek) / lightness, 5, 20);
    }

    [Theory]
    [InlineData(PixelFormat.Bgra, FrameRotation.Clockwise180, PortraitMode.Face)]
    [InlineData(PixelFormat.Rgba, FrameRotation.Clockwise270, PortraitMode.Full)]
    [InlineData(PixelFormat.Nv12, FrameRotation.None, PortraitMode.Full)]
    [InlineData(PixelFormat.Nv21, FrameRotation.Clockwise90, PortraitMode.Face)]
    [InlineData(PixelFormat.I420, FrameRotation.Clockwise270, PortraitMode.Face, true)]
    [InlineData(PixelFormat.Bgra, FrameRotation.None, PortraitMode.Full, true)]
    [InlineData(PixelFormat.Nv12, FrameRotation.Clockwise90, PortraitMode.Person, true)]
    [InlineData(PixelFormat.Rgba, FrameRotation.Clockwise180, PortraitMode.Person)]
    public void Every_format_and_rotation_gives_the_same_picture(
        PixelFormat format, FrameRotation rotation, PortraitMode mode, bool isMirrored = false)
    {
        Picture expected = Make(mode).Stylize(Photo, Face), converted = new(Photo.Width, Photo.Height);
        var (layout, bytes) = Faces.Stored(Photo, format, rotation, isMirrored);
        var frame = new Frame(layout, bytes);

        Make(mode).Stylize(frame, [Face], converted.Frame);
        Make(mode).Stylize(frame, [Face], frame);

        Assert.InRange(Faces.Difference(expected, Photo), 20, 255);
        Assert.InRange(Faces.Difference(expected, converted), 0, 4);
        Assert.InRange(Faces.Difference(converted, Picture.From(frame)), 0, 3);
        Assert.All(
            Enumerable.Range(0, layout.Height), y => Assert.Equal(new byte[12], bytes[((y * layout.Stride) + layout.RowBytes)..][..12]));
    }

    [Theory]
    [InlineData(PortraitMode.Face)]
    [InlineData(PortraitMode.Full)]
    [InlineData(PortraitMode.Person)]
    [Trait("Length", "Long")]
    public void Several_faces_of_any_size_and_angle_are_painted_without_allocating(PortraitMode mode)
    {
        FaceLandmarks[] faces = [Faces.At(330, 330, 210), Faces.At(640, 80, 14), Faces.At(700, 480, 50, degrees: 140)];
        Picture photo = Faces.Photo(820, 720, faces), result = new(820, 720);
        PortraitStylizer stylizer = Make(mode);
        stylizer.Stylize(photo.Frame, faces.AsSpan(0, 2), result.Frame);

        long before = GC.GetAllocatedBytesForCurrentThread();
        stylizer.Stylize(photo.Frame, faces, result.Frame);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.All(faces, face => Assert.True(Faces.IsPaintedSkin(result.At(Faces.Cheek(face)))));
    }

    [Fact]
    public void The_paint_follows_a_moving_face_through_noise()
    {
        double Boiling(bool forget)
        {
            PortraitStylizer stylizer = Make();
            Picture[] crops = new Picture[6];
            for (int i = 0; i < crops.Length; i++)
            {
                FaceLandmarks face = Faces.At(150 + (4 * i), 160, 110);
                stylizer = forget ? Make() : stylizer;
                crops[i] = stylizer.Stylize(Faces.Noisy(Faces.Photo(320, 380, face), 4, seed: i), face)
                    .Crop(new(80 + (4 * i), 90, 220 + (4 * i), 300));
            }

            return Faces.Difference(crops[^2], crops[^1]);
        }

        Assert.InRange(Boiling(forget: false), 0, Boiling(forget: true) / 4);
    }

    [Fact]
    public void The_seed_decides_the_pixels_and_a_reset_forgets_everything()
    {
        PortraitStylizer used = Make();
        used.Stylize(Faces.Noisy(Photo, 40, seed: 1), Faces.At(95, 105, 66));
        used.Reset();

        Assert.Equal(Make().Stylize(Photo, Face).Pixels, used.Stylize(Photo, Face).Pixels);
        Assert.NotEqual(Make().Stylize(Photo, Face).Pixels, Make(chunks: new() { Seed = 1 }).Stylize(Photo, Face).Pixels);
    }

    [Fact]
    public void A_frame_without_a_face_passes_through_in_face_mode_and_shows_the_styles_background_in_full_mode()
    {
        Assert.Equal(Photo.Pixels, Make().Stylize(Photo).Pixels);
        Assert.All(Make(PortraitMode.Full).Stylize(Photo).Pixels, pixel => Assert.InRange((byte)pixel, 200, 255));
    }

    [Fact]
    public void A_styles_alpha_shows_the_photo_in_face_mode_and_is_the_results_in_full_mode()
    {
        Picture painting = Faces.Painting();
        painting = new(painting.Width, painting.Height, Array.ConvertAll(painting.Pixels, pixel => pixel & 0x20FFFFFF));
        PortraitStyle style = PortraitStyle.Create(painting.Frame, Faces.PaintedFace);

        Picture face = new PortraitStylizer(style).Stylize(Photo, Face);
        Picture full = new PortraitStylizer(style, new() { Mode = PortraitMode.Full }).Stylize(Photo, Face);

        Assert.InRange(Faces.Difference(Photo, face), 1, 6);
        Assert.All(face.Pixels, pixel => Assert.Equal(255u, pixel >> 24));
        Assert.All(full.Pixels, pixel => Assert.Equal(0x20u, pixel >> 24));
    }

    [Fact]
    [Trait("Length", "Long")]
    public void Wild_landmarks_on_frames_of_any_size_stay_inside_the_buffer()
    {
        var random = new Random(7);
        PortraitStylizer[] stylizers =
            [Make(), Make(PortraitMode.Full), Make(chunks: new() { Growth = ChunkGrowth.Box, VoteRadius = 2, Threshold = 9 }),
            Make(PortraitMode.Person), new(Faces.Style, new() { Mode = PortraitMode.Person, Background = PortraitBackground.Scene }),
            new(Faces.Style, new() { Mode = PortraitMode.Person, Colors = PortraitColors.Photo })];
        int painted = 0;
        for (int round = 0; round < 150; round++)
        {
            var layout = new FrameLayout(
                random.Next(1, 70), random.Next(1, 70), (PixelFormat)random.Next(5))
            { Rotation = (FrameRotation)(90 * random.Next(4)), IsMirrored = random.Next(2) == 0 };
            byte[] bytes = new byte[layout.ByteCount + 128];
            random.NextBytes(bytes.AsSpan(64, layout.ByteCount));
            float size = 5 * MathF.Pow(round % 10 == 0 ? 4000 : 12, random.NextSingle()), wildness = size * random.NextSingle() * 3;
            FaceLandmarks face = Faces.At(random.Next(-40, 110), random.Next(-40, 110), size, random.Next(360));
            foreach (ref Vector2 point in face.Points)
            {
                point += wildness * new Vector2(random.NextSingle() - 0.5f, random.NextSingle() - 0.5f);
            }

            if (FaceShape.Fault(face.Points) is null)
            {
                var frame = new Frame(layout, bytes.AsSpan(64, layout.ByteCount));
                stylizers[round % stylizers.Length].Stylize(frame, [face], frame);
                Assert.Equal(new byte[128], bytes[..64].Concat(bytes[^64..]));
                painted++;
            }
        }

        Assert.InRange(painted, 80, 150);
    }

    [Fact]
    public void Bad_arguments_are_refused_by_name()
    {
        static string? Refused(Action action) => Assert.ThrowsAny<ArgumentException>(action).ParamName;
        byte[] shared = new byte[500];

        Assert.Equal("result", Refused(() => Make().Stylize(Photo.Frame, [Face], new Picture(9, 9).Frame)));
        Assert.Equal("result", Refused(() => Make().Stylize(new(new(9, 9), shared), [], new(new(9, 9), shared.AsSpan(4)))));
        Assert.Equal("target", Refused(() => Make().Stylize(default, [], default)));
        Assert.Equal("faces", Refused(() => Make().Stylize(Photo, new FaceLandmarks())));
        Assert.Equal("faces.Length", Refused(() => Make().Stylize(Photo, Face, Face, Face, Face, Face)));
        Assert.Equal("options",
            Refused(() => _ = new PortraitStylizer(Faces.Style, new() { Mode = PortraitMode.Full, Colors = PortraitColors.Photo })));
        Assert.Equal("options", Refused(() => _ = new PortraitStylizer(Faces.Style, new() { Background = PortraitBackground.Scene })));
        Assert.Equal("Threshold", Refused(() => Make(chunks: new() { Threshold = 0 })));
        Assert.Equal("appearanceWeight", Refused(() => PortraitStyle.Create(Photo.Frame, Face, float.NaN)));
        Assert.Equal("landmarks", Refused(() => PortraitStyle.Create(Photo.Frame, Faces.At(900, 90, 50))));
    }

    private static PortraitStylizer Make(PortraitMode mode = default, ChunkOptions? chunks = null) =>
        new(Faces.Style, new() { Mode = mode, Colors = PortraitColors.Style, Chunks = chunks ?? new() });
}
