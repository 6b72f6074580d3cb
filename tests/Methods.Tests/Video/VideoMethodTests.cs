using System.Diagnostics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media.Video;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Video;

namespace Likewise.Methods.Tests.Video;

public sealed class VideoMethodTests : VideoFiles
{
    private static readonly Image Green = Draw((_, _) => [0, 255, 0, 255]);

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(5)]
    public void One_key_anywhere_paints_every_frame_and_comes_out_unchanged(int frame)
    {
        Image[] result = Run([Png("style", "key.png", Scene(2, frame)), Zip("target", Pan(6))], $"frame={frame}");

        Assert.Equal(6, result.Length);
        Assert.Equal(Scene(2, frame).Pixels, result[frame].Pixels);
        Assert.All(result, (picture, i) => Assert.InRange(picture[32, 24, 1] - Scene(2, i)[32, 24, 1], -10, 10));
    }

    [Fact]
    public void Parts_run_apart_and_out_of_order_give_the_frames_of_one_run()
    {
        Form form = FormOf(
            [.. new[] { 8, 2, 5 }.Select(i => Png("style", $"key{i}.png", Scene(i, i))), Zip("target", Pan(11))]);
        Submission whole = Runner(form);
        Assert.Equal((4, 11), (whole.Plan.PartShares.Count, whole.Plan.Frames));

        var parts = new[] { 3, 1, 0, 2 }.Select(i => (i, Outputs: Runner(form, threads: 1 + i).RunPart(i, NewPath()))).ToList();
        Image[] apart = Frames(Runner(form).Join([.. parts.OrderBy(part => part.i).Select(part => part.Outputs)], NewPath()));

        Assert.Equal(Frames(whole.RunAll(NewPath())).Select(frame => frame.Pixels), apart.Select(frame => frame.Pixels));
        Assert.All(new[] { 8, 2, 5 }, i => Assert.Equal(Scene(i, i).Pixels, apart[i].Pixels));
    }

    [Fact]
    public void Three_hundred_keys_in_a_zip_share_a_few_dozen_parts()
    {
        Image[] keys = [.. Enumerable.Range(0, 300).Select(i => Draw((_, _) => [(byte)(i % 100 * 2), (byte)(i / 100), 9, 255]))];
        FormFile style = Zip("style", keys, i => $"take 2/v3_{2 * i:0000}.png");
        Submission runner = Runner(FormOf([style, Zip("target", Enumerable.Repeat(Scene(1), 600))]));

        Image[] result = Frames(runner.RunAll(NewPath()));

        Assert.InRange(runner.Plan.PartShares.Count, 24, 33);
        Assert.All(keys, (key, i) => Assert.Equal(key.Pixels, result[2 * i].Pixels));
        Assert.Equal([41, 0, 9, 255], result[41].Pixel(9, 9).ToArray());
    }

    [Theory]
    [InlineData("key003.png", 3)]
    [InlineData("shot12_frame_2 (final).jp2", 2)]
    [InlineData(@"C:\take7\4.png", 4)]
    [InlineData("painting.png", 0)]
    [InlineData("in_1002.jpg", 1)]
    public void A_keys_name_gives_its_frame(string name, int frame)
    {
        Form form = FormOf([Png("style", name, Green), Zip("target", Pan(5), i => $"in_{1001 + i}.png")]);

        Assert.Equal([frame], (object[])Runner(form).Request.Options["frame"]!);
    }

    [Fact]
    public void A_key_of_another_size_is_rescaled()
    {
        Image large = Resampler.Resize(Scene(2), new(160, 120), Compute.Default);

        Image[] result = Run([Png("style", "0.png", large), Zip("target", Pan(2))]);

        Assert.Equal(Resampler.Resize(large, Frame, Compute.Default).Pixels, result[0].Pixels);
    }

    [Theory]
    [InlineData("white on black")]
    [InlineData("alpha only")]
    [InlineData("clip")]
    public void Outside_the_mask_the_clip_is_untouched(string kind)
    {
        Image[] clip = Pan(5);
        int Edge(int frame) => kind == "clip" ? 32 - frame : 32;
        Image Shape(int frame) => Draw((x, _) => (x < Edge(frame), kind == "alpha only") switch
        {
            (true, false) => [255, 255, 255, 255],
            (false, true) => [0, 0, 0, 0],
            _ => [0, 0, 0, 255],
        });
        FormFile mask = kind == "clip" ? Zip("mask", Enumerable.Range(0, 5).Select(Shape)) : Png("mask", "mask.png", Shape(0));

        Image[] result = Run([Png("style", "2.png", Green), Zip("target", clip), mask]);

        Assert.All(result, (frame, i) =>
            Assert.Equal(Draw((x, y) => (x < Edge(i) ? Green : clip[i]).Pixel(x, y).ToArray()).Pixels, frame.Pixels));
    }

    [Theory]
    [InlineData("seed=5")]
    [InlineData("quality=draft")]
    [InlineData("quality=best")]
    [InlineData("mirror=false")]
    [InlineData("colorWeight=0.5")]
    [InlineData("edgeWeight=0")]
    [InlineData("positionWeight=50")]
    [InlineData("temporalWeight=20")]
    [InlineData("cutThreshold=0.05")]
    public void Each_option_changes_the_picture(string option)
    {
        Image other = Scene(7), scene = Scene(1), covered = Draw((x, y) => (x < 24 ? other : scene).Pixel(x, y).ToArray());
        FormFile[] files = [Png("style", "0.png", Scene(2)), Zip("target", [scene, covered, covered, covered])];

        Assert.NotEqual(Run(files)[3].Pixels, Run(files, option)[3].Pixels);
    }

    [Fact]
    public void The_look_of_a_tinted_frame_draws_what_is_new_unless_it_is_turned_off()
    {
        Image scene = Scene(1), other = Scene(7), covered = Draw((x, y) => (x < 24 ? other : scene).Pixel(x, y).ToArray());
        Image Tinted(Image frame) => Draw((x, y) => [frame[x, y, 2], frame[x, y, 0], frame[x, y, 1], 255]);
        FormFile[] files = [Png("style", "0.png", Tinted(scene)), Zip("target", [scene, covered])];
        double Error(Image frame) => frame.Pixels.Zip(Tinted(covered).Pixels, (a, b) => Math.Abs(a - b)).Average();

        Assert.InRange(Error(Run(files)[1]), 0, 0.8 * Error(Run(files, "lookWeight=0")[1]));
    }

    [Fact]
    public void Spans_of_a_video_are_joined_with_its_sound_and_timing()
    {
        string path = NewPath();
        using (var ffmpeg = Process.Start(
            "ffmpeg", ["-v", "error", "-f", "lavfi", "-i", "testsrc2=64x48:12:1", "-f", "lavfi", "-i", "sine=d=1", "-f", "mp4", path]))
        {
            ffmpeg.WaitForExit();
        }

        FormFile[] files = [Png("style", "5.png", Green), new("target", path, "clip.mp4")];

        Clip result = Clip.Open(Runner(FormOf(files)).RunAll(NewPath())[0].Path, new());

        Assert.Equal((12, 1.0), (result.FrameCount, Math.Round(result.Timeline.Seconds, 3)));
        Assert.NotNull(result.Layout.Sound);
        Assert.Equal("webm", Runner(FormOf(files, "background=transparent")).Request.Format);
    }

    [Fact]
    public void Suggested_frames_are_exported_under_names_that_put_them_back()
    {
        Image[] clip = [.. Pan(4), .. Enumerable.Repeat(Scene(9), 3)];
        FormFile target = Zip("target", clip);

        (FormFile keys, int[] frames) = Suggest(target);

        Assert.Equal([false, true], frames.Select(frame => frame >= 4));
        Submission runner = Runner(FormOf([target, keys]));
        Assert.Equal(frames.Cast<object>(), (object[])runner.Request.Options["frame"]!);
        Image[] result = Frames(runner.RunAll(NewPath()));
        Assert.All(frames, frame => Assert.Equal(clip[frame].Pixels, result[frame].Pixels));
    }
}
