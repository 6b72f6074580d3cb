namespace Likewise.StyleBlit.Tests;

public class PersonTests
{
    private static readonly FaceLandmarks Face = Faces.At(160, 130, 60);
    private static readonly Picture Photo = Busts.Photo(322, 379, Face);
    private static readonly PortraitOptions InStyleColors = new() { Mode = PortraitMode.Person, Colors = PortraitColors.Style };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Each_part_of_the_sitter_takes_the_color_and_strokes_of_the_same_part_of_the_style(bool arePartsGiven)
    {
        var (result, used) = Paint(Busts.Style, arePartsGiven ? Busts.Parts(322, 379, Face) : null);

        Assert.All(Busts.Places, each =>
        {
            Box box = Busts.Around(Face, each.Place);
            Assert.Equal(each.Part, Busts.HueOf(result, box));
            Assert.InRange(Busts.Grain(result, box), 3, 25);
            Assert.InRange(PartMap.Shares(Rgba.Pack(Busts.Mean(used.Crop(box))))[(int)each.Part], 0.95, 1);
        });
    }

    [Fact]
    public void The_parts_that_are_found_are_the_true_ones_nearly_everywhere()
    {
        Picture truth = Busts.Parts(322, 379, Face), found = Paint(Busts.Style, null).Used;

        Assert.InRange(
            truth.Pixels.Zip(found.Pixels, GuideStyle.Distance).Count(distance => distance > 128), 0, 0.04 * truth.Pixels.Length);
    }

    [Fact]
    public void Given_parts_overrule_what_the_photo_shows() => Assert.Equal(
        Part.Clothes, Busts.HueOf(
            Paint(Busts.Style, Busts.Parts(322, 379, Face, hair: 0xFFFF0000)).Result, Busts.Around(Face, Busts.Places[0].Place)));

    [Fact]
    public void A_part_that_the_style_lacks_is_painted_as_its_skin_is_and_reported()
    {
        PortraitStyle bald = Busts.StyleOf(Busts.Parts(380, 560, Busts.PaintedFace, hair: 0xFF00FF00));
        var stylizer = new PortraitStylizer(bald, InStyleColors);

        Assert.Equal(Part.Skin, Busts.HueOf(stylizer.Stylize(Photo, Face), Busts.Around(Face, Busts.Places[0].Place)));
        Assert.Equal([Part.Hair], bald.Palette.Lacking);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void The_strokes_hold_still_through_noise_and_the_hairs_move_with_the_head()
    {
        (double Hair, double Clothes) Boiling(bool forget)
        {
            var stylizer = new PortraitStylizer(Busts.Style, InStyleColors);
            var frames = new List<(Picture Hair, Picture Clothes)>();
            for (int i = 0; i < 5; i++)
            {
                FaceLandmarks face = Faces.At(160 + (3 * i), 130, 60);
                if (forget)
                {
                    stylizer.Reset();
                }

                Picture result = stylizer.Stylize(Faces.Noisy(Busts.Photo(322, 379, face), 4, seed: i), face);
                frames.Add((result.Crop(new(140 + (3 * i), 40, 180 + (3 * i), 52)), result.Crop(new(110, 320, 230, 370))));
            }

            return (Faces.Difference(frames[^2].Hair, frames[^1].Hair), Faces.Difference(frames[^2].Clothes, frames[^1].Clothes));
        }

        var (kept, forgotten) = (Boiling(forget: false), Boiling(forget: true));

        Assert.InRange(kept.Hair, 0, forgotten.Hair / 4);
        Assert.InRange(kept.Clothes, 0, forgotten.Clothes / 4);
    }

    [Fact]
    public void A_reset_forgets_everything_and_the_seed_decides_the_strokes()
    {
        var used = new PortraitStylizer(Busts.Style, InStyleColors);
        FaceLandmarks nearer = Faces.At(150, 170, 120);
        used.Stylize(Busts.Photo(322, 379, nearer), nearer);
        used.Reset();
        var (body, result) = (new Box(0, 300, 322, 379), used.Stylize(Photo, Face));

        Assert.Equal(Paint(Busts.Style, null).Result.Pixels, result.Pixels);
        Assert.NotEqual(result.Crop(body).Pixels, Paint(Busts.Style, null, seed: 1).Result.Crop(body).Pixels);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void A_frame_of_many_megapixels_is_painted_with_enlarged_strokes()
    {
        FaceLandmarks face = Faces.At(900, 750, 330);

        Picture result =
            new PortraitStylizer(Busts.Style, InStyleColors).Stylize(Busts.Photo(1801, 2003, face), face);

        Assert.All(Busts.Places, each => Assert.Equal(each.Part, Busts.HueOf(result, Busts.Around(face, each.Place))));
    }

    [Theory]
    [InlineData(PortraitBackground.Style)]
    [InlineData(PortraitBackground.Scene)]
    [InlineData(PortraitBackground.Photo)]
    [InlineData(PortraitBackground.Transparent)]
    public void The_background_is_as_chosen_with_a_face_and_without(PortraitBackground background)
    {
        var stylizer = new PortraitStylizer(Busts.Style, InStyleColors with { Background = background });
        var corner = new Box(4, 4, 44, 44);
        var wall = new Picture(Photo.Width, Photo.Height);
        wall.Pixels.AsSpan().Fill(Photo.Pixels[0]);

        Picture sitting = stylizer.Stylize(Photo, Face), left = stylizer.Stylize(wall);

        Assert.Equal(Part.Clothes, Busts.HueOf(sitting, Busts.Around(Face, Busts.Places[2].Place)));
        Assert.All(new[] { sitting, left }, result =>
        {
            Assert.Equal(background == PortraitBackground.Photo, result.Crop(corner).Pixels.SequenceEqual(Photo.Crop(corner).Pixels));
            Assert.Equal(background == PortraitBackground.Transparent, result.Crop(corner).Pixels.All(pixel => pixel == 0));
            Assert.Equal(background is PortraitBackground.Style or PortraitBackground.Scene, Busts.Grain(result, corner) > 2);
            Assert.Equal(background == PortraitBackground.Style, Busts.Mean(result.Crop(corner)) is { X: > 200, Z: < 70 });
        });
    }

    [Fact]
    public void A_second_head_is_not_taken_for_clothes()
    {
        FaceLandmarks first = Faces.At(130, 130, 60), second = Faces.At(310, 140, 50);
        Picture photo = Busts.Photo(440, 380, first), used = new(440, 380);
        Faces.Oval(photo, FaceShape.HeadToPicture(second.Points), new(0, 4), new(2.4f, 2.5f), 0.01f, Busts.Shirt);
        Faces.WithHeads(photo, second);

        new PortraitStylizer(Busts.Style, InStyleColors).Stylize(photo.Frame, [first], new Picture(440, 380).Frame, null, used.Frame);

        Assert.InRange(Busts.Mean(used.Crop(Box.Around(second.Points))).Z, 0, 25);
    }

    [Fact]
    public void Only_the_regions_that_hold_a_point_are_kept()
    {
        string[] rows = ["##.#.", ".#.#.", ".###.", "#...#"];
        float[] plane = [.. string.Concat(rows).Select(cell => cell == '#' ? 1f : -1)];
        var regions = new Regions(5, 4);

        regions.Begin(plane);
        regions.Keep(new(0, 0));
        regions.Keep(new(9, 9));
        regions.ClearOthers(plane, -1);

        Assert.Equal("##.#..#.#..###.....#", string.Concat(plane.Select(value => value > 0 ? '#' : '.')));
    }

    private static (Picture Result, Picture Used) Paint(PortraitStyle style, Picture? parts, int seed = 0)
    {
        var (result, used) = (new Picture(Photo.Width, Photo.Height), new Picture(Photo.Width, Photo.Height));
        new PortraitStylizer(style, InStyleColors with { Chunks = new() { Seed = seed } })
            .Stylize(Photo.Frame, [Face], result.Frame, parts is null ? null : new(parts, Similarity.Identity), used.Frame);
        return (result, used);
    }
}
