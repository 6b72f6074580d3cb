using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Methods.Running;
using Likewise.StyleBlit;

namespace Likewise.Methods.Tests.Portrait;

public class PersonModeTests : PortraitJobs
{
    private const int Hair = 0, Skin = 1, Clothes = 2;

    [Fact]
    public void The_segments_name_the_sitters_parts_and_paint_the_same_shapes_when_sent_back()
    {
        IReadOnlyList<OutputFile> outputs = Run("mode=person", "outputs=segments,styleSegments");
        Image segments = Decode(outputs[1]), result = Decode(outputs[0]);

        Image again = Result("mode=person", Upload("targetSegments", segments), Upload("styleSegments", Decode(outputs[2])));

        Assert.Equal(["result.png", "segments.png", "styleSegments.png"], outputs.Select(output => output.Name));
        Assert.All(
            [segments[96, 35, Hair], segments[40, 180, Hair], segments[96, 130, Skin], segments[96, 212, Skin], segments[40, 245, Clothes]],
            share => Assert.InRange(share, 240, 255));
        Assert.Equal([0, 0, 0, 255], segments.Pixel(8, 8).ToArray());

        // The strokes fall differently, so the pictures are compared from afar.
        Image Afar(Image picture) => Resampler.Resize(picture, new(24, 32), Compute);
        Assert.InRange(Difference(Afar(result), Afar(again)), 0, Difference(Afar(result), Afar(Photo)) / 10);
    }

    [Fact]
    public void Corrected_segments_at_another_size_decide_what_is_painted()
    {
        Image segments = Resampler.Resize(Decode(Run("outputs=segments")[1]), new(96, 128), Compute);
        for (int y = 0; y < segments.Height; y++)
        {
            segments.Row(y)[(48 * Image.Rgba)..].Clear();
        }

        Image face = Result("mode=face", Upload("targetSegments", segments)), person = Result(Upload("targetSegments", segments));

        Assert.Equal(Photo.Row(140)[(110 * Image.Rgba)..], face.Row(140)[(110 * Image.Rgba)..]);
        Assert.NotEqual(Photo.Pixel(75, 140).ToArray(), face.Pixel(75, 140).ToArray());
        Assert.InRange(Enumerable.Range(160, 30).Average(y => person[150, y, 1]), 190, 255);
        Assert.InRange(Enumerable.Range(160, 30).Average(y => person[42, y, 1]), 0, 140);
    }

    [Fact]
    public void A_styles_segments_are_stored_in_its_file()
    {
        Image segments = Decode(Run("outputs=styleSegments")[1]);
        byte[] StyleFile(params object[] fields) => File.ReadAllBytes(Run(["outputs=styleFile", .. fields])[1].Path);

        Assert.Equal(StyleFile().Length + segments.Pixels.Length, StyleFile(Upload("styleSegments", segments)).Length);
    }

    [Fact]
    public void A_clips_segments_come_as_a_zip_with_a_frame_for_each()
    {
        Image[] segments = Frames(Run(Clip(Photo, Blank(255), Photo), "mode=person", "outputs=segments")[1]);

        Assert.Equal([true, false, true], segments.Select(frame => frame[96, 130, Skin] > 240));
    }

    [Fact]
    public void A_passer_by_is_left_out_with_a_warning_unless_faces_is_given()
    {
        Image street = Resampler.Resize(Photo, new(768, 1024), Compute), small = Resampler.Resize(Photo, new(126, 168), Compute);
        for (int y = 0; y < small.Height; y++)
        {
            small.Row(y).CopyTo(street.Row(y + 10));
        }

        (int Faces, string[] Warnings) Paint(params object[] fields)
        {
            Submission runner = Submit([Upload("target", street), "outputs=landmarks", .. fields]);
            int faces = FaceLandmarks.Parse(File.ReadAllText(runner.RunAll(Folder)[1].Path)).Length;
            return (faces, [.. runner.Request.Warnings.Select(warning => warning.Code).Where(code => code != "style_lacks_part")]);
        }

        Assert.Equivalent((1, new[] { "faces_left_out" }), Paint("mode=person"), strict: true);
        Assert.Equivalent((2, Array.Empty<string>()), Paint("mode=person", "faces=64"), strict: true);
        Assert.Equal(2, Paint("mode=face").Faces);
    }

    [Theory]
    [InlineData(4, "style")]
    [InlineData(5, "scene")]
    public void A_crowd_is_painted_in_its_room(int people, string background)
    {
        IEnumerable<FaceLandmarks> faces = Enumerable.Range(0, people).Select(person =>
            new FaceLandmarks([.. PhotoFace.Points.ToArray().Select(point => (point / 4) + new System.Numerics.Vector2(34 * person, 20))]));
        Submission runner = Submit(Upload("target", Photo), Upload("targetLandmarks", string.Concat(faces)), "quality=draft");

        runner.RunAll(Folder);

        Assert.Equal(background, runner.Request.Options["background"]);
    }

    [Fact]
    public void A_transparent_background_stays_so_in_a_clip() =>
        Assert.All(Frames(Run(Clip(Photo, Photo), "background=transparent")[0]), frame =>
            Assert.Equal([0, 255], new[] { frame[4, 4, 3], frame[96, 130, 3] }));

    [Fact]
    public void A_style_that_ends_at_the_chin_gets_a_warning()
    {
        var head = new Image(Drawing.Width, 190, Image.Rgba, Drawing.Pixels[..(Drawing.Width * 190 * Image.Rgba)]);
        Submission runner = Submit(Upload("style", head), Upload("styleLandmarks", DrawingFace.ToString()), "colors=style");

        runner.RunAll(Folder);

        Assert.Matches("^style_lacks_part style No clothes",
            Assert.Single(runner.Request.Warnings.Select(each => $"{each.Code} {each.Field} {each.Message}")));
    }

    [Fact]
    public void Bad_segments_are_refused_by_field()
    {
        Assert.StartsWith(
            "targetSegments: is 9x9, but must have the shape of the target", Refusal(Upload("targetSegments", new Image(9, 9))));
        Assert.StartsWith("targetSegments: is not in the colours of segments", Refusal(Upload("targetSegments", Photo)));
        Assert.StartsWith("styleSegments: shows no skin", Refusal(Upload("styleSegments", Blank(0))));
        Assert.StartsWith("targetSegments: applies only to a photo", Refusal(Clip(Photo, Photo), Upload("targetSegments", Photo)));
        Assert.StartsWith(
            "targetSegments: the target's colours and segments play no part", Refusal("mode=full", Upload("targetSegments", Photo)));
    }

    private static Image Blank(byte value) =>
        new(Photo.Width, Photo.Height, Image.Rgba, [.. Enumerable.Repeat(value, Photo.Pixels.Length)]);
}
