using System.Text;
using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Engine.Portrait;
using Likewise.Engine.Threads;
using Likewise.Media;
using Likewise.Media.Video;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.StyleBlit;

namespace Likewise.Methods.Tests.Portrait;

public class PortraitMethodTests : PortraitJobs
{
    private static Image Wall => new(Photo.Width, Photo.Height, Image.Rgba, [.. Enumerable.Repeat(byte.MaxValue, Photo.Pixels.Length)]);

    [Fact]
    public void A_preset_paints_the_face_or_the_whole_frame()
    {
        Image face = Result("preset=chalk", "mode=face"), full = Result("preset=chalk", "mode=full");

        Assert.Equal(Photo.Row(10), face.Row(10));
        Assert.InRange(Difference(Photo, face), 2, 10);
        Assert.InRange(Difference(Photo, full), 30, 255);
    }

    [Theory]
    [InlineData("seed=1")]
    [InlineData("identity=6")]
    [InlineData("colors=photo")]
    [InlineData("identity=0")]
    [InlineData("colors=style")]
    [InlineData("mode=face")]
    [InlineData("mode=face", "colors=photo")]
    [InlineData("background=scene")]
    [InlineData("background=photo")]
    [InlineData("background=transparent")]
    [InlineData("quality=best")]
    [InlineData("mode=face", "threshold=50", "voteRadius=0")]
    [InlineData("threshold=15")]
    [InlineData("voteRadius=3")]
    [InlineData("quality=draft")]
    [InlineData("growth=box")]
    [InlineData("growth=box", "boxSize=6")]
    public void Each_option_changes_the_picture(params string[] options) =>
        Assert.NotEqual(Result([.. options[..^1]]).Pixels, Result([.. options]).Pixels);

    [Fact]
    public void Detected_landmarks_come_back_in_the_form_that_the_inputs_take()
    {
        IReadOnlyList<OutputFile> outputs =
            Run(Upload("style", Photo), Upload("target", Photo), "outputs=landmarks,styleLandmarks,styleFile");
        var (found, foundInStyle) = (File.ReadAllText(outputs[1].Path), File.ReadAllText(outputs[2].Path));

        Image again =
            Result(
                Upload("style", Photo), Upload("styleLandmarks", foundInStyle), Upload("target", Photo), Upload("targetLandmarks", found));

        Assert.Equal(["result.png", "landmarks.txt", "styleLandmarks.txt", "styleFile.lwstyle"], outputs.Select(output => output.Name));
        AssertNear(PhotoFace, Assert.Single(FaceLandmarks.Parse(found)));
        Assert.Equal(Decode(outputs[0]).Pixels, again.Pixels);
        Assert.Equal(2, PortraitStyle.Load(new MemoryStream(File.ReadAllBytes(outputs[3].Path))).AppearanceWeight);
    }

    [Fact]
    public void Faces_limits_how_many_are_painted()
    {
        var pair = new Image(2 * Photo.Width, Photo.Height);
        for (int y = 0; y < 2 * pair.Height; y++)
        {
            Photo.Row(y / 2).CopyTo(pair.Pixels.AsSpan(y * Photo.Width * Image.Rgba));
        }

        int Count(params object[] options) =>
            FaceLandmarks.Parse(File.ReadAllText(Run([Upload("target", pair), "outputs=landmarks", .. options])[1].Path)).Length;

        Assert.Equal((2, 1), (Count(), Count("faces=1")));
    }

    [Fact]
    public void A_clip_without_a_face_is_refused()
    {
        Submission runner = Submit(Clip(Wall, Wall));

        BadInputException refusal = Assert.Throws<BadInputException>(() => runner.RunAll(Folder));

        Assert.StartsWith("target: no face was found in any frame", refusal.Message);
    }

    [Theory]
    [InlineData("mode=person")]
    [InlineData("mode=full")]
    public void A_clip_is_tracked_and_frames_without_a_face_keep_the_painted_background_and_are_named(string mode)
    {
        Submission runner = Submit(Clip(Wall, Photo, Wall, Wall, Photo), mode, "outputs=landmarks");

        IReadOnlyList<OutputFile> outputs = runner.RunAll(Folder);

        // The chalk's paper is beige, and the wall white.
        Assert.All(Frames(outputs[0]), frame => Assert.InRange(Enumerable.Range(0, 16).Average(x => frame[x, 4, 2]), 140, 210));
        Assert.Matches(
            "3 of 5 frames.*: 0, 2-3\\.", Assert.Single(runner.Request.Warnings, warning => warning.Code == "face_lost").Message);
        Assert.Contains("# frame 2\n# frame 3\n", File.ReadAllText(outputs[1].Path));
        Assert.All(FaceLandmarks.Parse(File.ReadAllText(outputs[1].Path)), face => AssertNear(PhotoFace, face));
    }

    [Fact]
    public void A_long_clip_in_takes_gives_the_files_of_one_run_and_names_its_lost_frames_as_one_stretch()
    {
        const int Length = Methods.Clips.Takes.Longest + 2;
        FormFile clip = Clip([.. Enumerable.Range(0, Length).Select(i => Math.Abs(i - (Length / 2)) < 2 ? Wall : Photo)]);
        Submission job = Submit(clip, "mode=face", "faces=1", "format=mp4", "outputs=landmarks");

        IReadOnlyList<OutputFile> parted = job.RunInParts(NewPath());

        Assert.Equal(2, job.Plan.PartShares.Count);
        Assert.Contains("counted from 0: 240-242.", Assert.Single(job.Request.Warnings).Message);
        Assert.Equal(
            job.RunAll(NewPath()).Select(file => File.ReadAllBytes(file.Path)), parted.Select(file => File.ReadAllBytes(file.Path)));
    }

    [Fact]
    public void A_video_keeps_its_sound_and_its_length()
    {
        string video = Path.Combine(Folder, "talk.mp4");
        string[] arguments = ["-v", "error", "-r", "10", "-loop", "1", "-f", "image2", "-c:v", "png", "-i",
            Upload("target", Photo).Path, "-f", "lavfi", "-i", "sine", "-t", "0.5", video];
        using (var ffmpeg = System.Diagnostics.Process.Start("ffmpeg", arguments))
        {
            ffmpeg.WaitForExit();
        }

        OutputFile result = Run(new FormFile("target", video, "talk.mp4"))[0];

        Clip clip = Media.Video.Clip.Open(result.Path, new MediaLimits());
        Assert.Equal(("result.mp4", 5, true), (result.Name, clip.FrameCount, clip.Layout.Sound is not null));
    }

    [Fact]
    public void The_best_quality_paints_the_same_pixels_at_any_thread_count_and_vector_width()
    {
        Image usual = Frames(Run(Clip(Photo, Photo), "quality=best")[0])[1];
        Compute = new() { Threads = 1, VectorWidth = Engine.Threads.VectorWidth.Bits128 };

        Assert.Equal(usual.Pixels, Frames(Run(Clip(Photo, Photo), "quality=best")[0])[1].Pixels);
        Assert.InRange(Difference(usual, Result()), 0.2, Difference(usual, Photo));
    }

    [Fact]
    public void At_the_best_quality_a_frame_stays_closer_to_the_last_than_one_painted_alone()
    {
        Image Noisy(int seed) => new(Photo.Width, Photo.Height, Image.Rgba, [.. Photo.Pixels.Select((value, i) =>
            i % 4 == 3 ? value : (byte)Math.Min(255, value + (int)(Engine.PositionHash.Of((ulong)seed, i) % 6)))]);
        Image[] Paint(params int[] seeds) => Frames(Run(Clip([.. seeds.Select(Noisy)]), "quality=best", "mode=full")[0]);
        static Image Middle(Image frame) =>
            new(64, 80, Image.Rgba, [.. Enumerable.Range(95, 80).SelectMany(y => frame.Row(y)[256..512].ToArray())]);

        Image[] clip = Paint(1, 2, 3, 4, 5);

        Assert.InRange(Difference(Middle(clip[3]), Middle(clip[4])), 0, 0.8 * Difference(Middle(clip[3]), Middle(Paint(5, 5)[0])));
    }

    [Theory]
    [InlineData("face")]
    [InlineData("person")]
    public void A_group_is_found_as_the_library_finds_it_and_painted_alike_on_any_threads(string mode)
    {
        var group = new Image(3 * Photo.Width, Photo.Height);
        group.Paste(Photo, 0, 0);
        group.Paste(Drawing, Photo.Width, 0);
        group.Paste(Photo, 2 * Photo.Width, 0);
        FaceLandmarks[] faces =
            new FaceDetector(FaceModel.Default, new() { MaxFaces = 64, SmallestFace = 0.03f }).Detect(PortraitPainter.FrameOf(group));
        IReadOnlyList<OutputFile> On(int threads)
        {
            Compute = new() { Threads = threads };
            return Run(("target", group), $"mode={mode}", "outputs=landmarks");
        }

        IReadOnlyList<OutputFile> alone = On(1), shared = On(2);

        Assert.Equal(3, faces.Length);
        Assert.Equal(string.Join<FaceLandmarks>('\n', faces), File.ReadAllText(shared[1].Path));
        Assert.Equal(Decode(alone[0]).Pixels, Decode(shared[0]).Pixels);
    }

    [Fact]
    public void A_canceled_clip_stops()
    {
        using var cancel = new CancellationTokenSource();
        Compute = new() { Cancellation = cancel.Token, Progress = done => (done > 0 ? cancel : null)?.Cancel() };
        Submission runner = Submit(Clip(Photo, Photo, Photo));

        Assert.ThrowsAny<OperationCanceledException>(() => runner.RunAll(Folder));
    }

    [Fact]
    public void No_face_in_a_photo_or_a_style_is_refused_with_the_way_out()
    {
        Assert.Matches("^target: no face was found.*targetLandmarks", Refusal(Upload("target", Wall)));
        Assert.Matches("^style: no face was found.*styleLandmarks", Refusal(Upload("style", Wall)));
    }

    [Fact]
    public void Landmarks_saved_as_utf16_are_read() =>
        Assert.Equal(Result().Pixels,
            Result(Upload("targetLandmarks", stream => stream.Write(Encoding.Unicode.GetBytes($"\uFEFF{PhotoFace}")))).Pixels);

    [Fact]
    public void Bad_landmarks_are_refused_by_field()
    {
        var elsewhere = new FaceLandmarks([.. PhotoFace.Points.ToArray().Select(point => point * 4)]);

        Assert.StartsWith("styleLandmarks: line 1 is", Refusal(Upload("styleLandmarks", Photo)));
        Assert.StartsWith("styleLandmarks: there are 0 points", Refusal(Upload("styleLandmarks", "")));
        Assert.StartsWith("styleLandmarks: has 2 faces", Refusal(Upload("styleLandmarks", $"{PhotoFace}{PhotoFace}")));
        Assert.StartsWith(
            "targetLandmarks: the face lies outside the picture, which is 192x256",
                Refusal(Upload("targetLandmarks", elsewhere.ToString())));
        Assert.StartsWith(
            "targetLandmarks: applies only to a photo", Refusal(Clip(Photo, Photo), Upload("targetLandmarks", PhotoFace.ToString())));
    }

    [Theory]
    [InlineData("threshold", "quality=best", "threshold=9")]
    [InlineData("boxSize", "boxSize=9")]
    [InlineData("faces", "faces=2")]
    [InlineData("background", "mode=face", "background=scene")]
    [InlineData("format", "background=transparent", "format=jpeg")]
    [InlineData("colors", "mode=full", "colors=photo")]
    [InlineData("outputs", "mode=full", "outputs=segments")]
    [InlineData("fps", "fps=9")]
    [InlineData("format", "format=mp4")]
    public void An_option_that_cannot_apply_is_refused(string field, params string[] options) =>
        Assert.StartsWith($"{field}: ", Refusal([.. options]));
}
