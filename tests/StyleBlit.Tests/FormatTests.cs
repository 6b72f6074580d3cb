namespace Likewise.StyleBlit.Tests;

/// <summary>The files in Fixtures were written by earlier releases. They must never be made again.</summary>
public class FormatTests
{
    public static byte[] Fixture(string name) => File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Fixtures", name));

    [Fact]
    public void A_version_1_style_opens_and_paints()
    {
        PortraitStyle style = PortraitStyle.Load(new MemoryStream(Fixture("version1.lwstyle")));
        FaceLandmarks face = Faces.At(60, 60, 30);

        Assert.Equal(1.5f, style.AppearanceWeight);
        Assert.True(Faces.IsPaintedSkin(new PortraitStylizer(style).Stylize(Faces.Photo(120, 130, face), face).At(Faces.Cheek(face))));
    }

    [Fact]
    public void A_version_2_style_opens_with_its_parts_and_paints()
    {
        PortraitStyle style = PortraitStyle.Load(new MemoryStream(Fixture("version2.lwstyle")));
        FaceLandmarks face = Faces.At(60, 60, 30);
        Picture photo = Faces.Photo(120, 130, face);

        Assert.Equal(3, style.AppearanceWeight);
        Assert.Equal(Fixture("version2.lwstyle")[^(4 + (48 * 64 * 4))..^4], style.Parts.Picture.Bytes.ToArray());
        Assert.NotEqual(photo.At(Faces.Cheek(face)), new PortraitStylizer(style).Stylize(photo, face).At(Faces.Cheek(face)));
    }

    [Theory]
    [InlineData(9)]
    [InlineData(128)]
    [InlineData(420)]
    public void A_saved_style_of_any_size_paints_the_same_pixels(float eyeDistance)
    {
        FaceLandmarks painted = Faces.At(1.3f * eyeDistance, 1.3f * eyeDistance, eyeDistance), face = Faces.At(60, 60, 30);
        PortraitStyle style = PortraitStyle.Create(
            Faces.Noisy(Faces.Photo((int)(2.6f * eyeDistance), (int)(3.2f * eyeDistance), painted), 20, 1).Frame, painted);
        using var file = new MemoryStream();
        style.Save(file);
        file.Position = 0;
        Picture photo = Faces.Photo(120, 130, face);

        Assert.Equal(new PortraitStylizer(style).Stylize(photo, face).Pixels,
            new PortraitStylizer(PortraitStyle.Load(file)).Stylize(photo, face).Pixels);
    }

    [Fact]
    public void A_saved_style_keeps_its_given_parts()
    {
        using var file = new MemoryStream();
        Busts.Style.Save(file);
        file.Position = 0;

        Assert.Equal(Busts.Style.Parts.Picture.Pixels, PortraitStyle.Load(file).Parts.Picture.Pixels);
    }

    [Fact]
    public void A_file_that_cannot_be_read_says_why()
    {
        static string Refusal(byte[] bytes) =>
            Assert.Throws<InvalidDataException>(() => PortraitStyle.Load(new MemoryStream(bytes))).Message;
        byte[] good = Fixture("version1.lwstyle");

        Assert.Contains("not a style file", Refusal([]));
        Assert.Contains("not a style file", Refusal(good[1..]));
        Assert.Contains("version 99", Refusal([.. good[..8], 99, .. good[9..]]));
        Assert.Contains("ends early", Refusal(good[..^1]));
        Assert.Contains("checksum", Refusal([.. good[..900], (byte)~good[900], .. good[901..]]));
    }

    [Theory]
    [InlineData("", " ", "\n")]
    [InlineData("\uFEFF", "\t", "\r\n")]
    [InlineData("68\r", ", ", "\r")]
    [InlineData("X;Y\n# frame 0\n\n", ";", " # a point\n\n")]
    public void Landmarks_are_read_as_people_save_them(string start, string separator, string lineEnd)
    {
        FaceLandmarks[] faces = [Faces.At(100.25f, 90, 41, degrees: 3), Faces.At(-3, 9, 20)];

        FaceLandmarks[] read =
            FaceLandmarks.Parse(start + string.Concat<FaceLandmarks>(faces).Replace(" ", separator).Replace("\n", lineEnd));

        Assert.Equal(faces.Select(face => face.Points.ToArray()), read.Select(face => face.Points.ToArray()));
    }

    [Fact]
    public void Wrong_landmarks_are_refused_with_the_cause()
    {
        static string Refusal(string text) => Assert.Throws<FormatException>(() => FaceLandmarks.Parse(text)).Message;
        static string Text(Func<Vector2, Vector2> change) =>
            string.Concat(
                Faces.At(100, 90, 41).Points.ToArray().Select(change).Select(point =>
                    FormattableString.Invariant($"{point.X} {point.Y}\n")));

        Assert.Contains("0 points", Refusal(" \n"));
        Assert.Contains("69 points", Refusal(Text(point => point) + "1 2"));
        Assert.Contains("Line 2 is '10,5 20,5'", Refusal("1 2\n10,5 20,5"));
        Assert.Contains("Line 1", Refusal("NaN 3"));
        Assert.Contains("fractions", Refusal(Text(point => point / 200)));
        Assert.Contains("swapped", Refusal(Text(point => new(point.Y, point.X))));
    }
}
