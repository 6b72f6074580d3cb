using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Tests.Video;

/// <summary>Keys are negatives of their frames, so only their outlines tell where they belong.</summary>
public sealed class KeyPlacementTests : VideoFiles
{
    private const int Length = 12, Speed = 2;

    [Theory]
    [InlineData("00005.png", "5", "")]
    [InlineData("00005.png", "4", "The keys' numbers were counted from 1: '00005.png' is on frame 4.")]
    [InlineData("00001.png 00012.png", "0 11", "counted from 1")]
    [InlineData("00000-1172413979.png 00001-1172413980.png", "0 9", "is on frame 9")]
    [InlineData("take2_5.png", "5", "")]
    [InlineData("5_take2.png 9_take2.png", "5 9", "'5_take2.png' is on frame 5")]
    [InlineData("grid-0000.png", "7", "is on frame 7")]
    [InlineData("painting.png", "0", "")]
    [InlineData("painting.png", "7", "'painting.png' is on frame 7")]
    [InlineData("b.png a.png", "9 3", "'b.png' is on frame 9, 'a.png' is on frame 3")]
    [InlineData("ComfyUI_00001_.png ComfyUI_00002_.png", "6 10", "painted over")]
    [InlineData("IMG_20240101120000.png", "8", "is on frame 8")]
    public void A_key_lands_on_the_frame_that_it_was_painted_over(string names, string paintedOn, string said)
    {
        int[] frames = [.. paintedOn.Split(' ').Select(int.Parse)];

        MethodRequest request = Runner(FormOf([.. Keys(names, frames), Target()])).Request;

        Assert.Equal(frames.Cast<object>(), (object[])request.Options["frame"]!);
        Assert.Equal(said.Length == 0 ? [] : ["keys_moved"], request.Warnings.Select(warning => warning.Code));
        Assert.All(request.Warnings, warning => Assert.Contains(said, warning.Message));
    }

    [Theory]
    [InlineData("0.png 5.png 11.png", "0 6 11", "'5.png' fits frame 6 clearly better than 5")]
    [InlineData("0.png 5.png 11.png", "0 4 11", "'5.png' fits frame 4 clearly better than 5")]
    [InlineData("2.png 4.png 6.png", "2 4 11", "'6.png' fits frame 11 clearly better than 6")]
    [InlineData("0.png 11.png", "0 6", "'11.png' fits frame 6 clearly better than 11")]
    [InlineData("key000.png", "6", "'key000.png' fits frame 6 clearly better than 0")]
    public void A_watched_key_with_a_mistyped_number_is_refused_in_one_run_and_in_parts(string names, string paintedOn, string said)
    {
        Submission job = Runner(FormOf([.. Keys(names, [.. paintedOn.Split(' ').Select(int.Parse)]), Target()]));

        Assert.Contains(said, Assert.Throws<BadInputException>(() => job.RunAll(NewPath())).Message);
        Assert.Contains(said, Assert.Throws<BadInputException>(() => job.RunInParts(NewPath())).Message);
    }

    [Fact]
    public void A_frame_that_is_given_stands() =>
        Assert.Equal([5], (object[])Runner(FormOf([.. Keys("00005.png", [4]), Target()], "frame=5")).Request.Options["frame"]!);

    [Fact]
    public void In_a_still_shot_a_key_keeps_its_number()
    {
        MethodRequest request = Runner(FormOf([.. Keys("00005.png", [0]), Target(_ => 0)])).Request;

        Assert.Equal([5], (object[])request.Options["frame"]!);
        Assert.Empty(request.Warnings);
    }

    [Fact]
    public void A_key_without_a_number_is_refused_if_the_camera_passes_its_frame_twice() => Assert.Contains(
        "fits frames 2 and 10 alike",
        Assert.Throws<BadInputException>(() => Runner(FormOf([.. Keys("key.png", [2]), Target(i => 6 - Math.Abs(i - 6))]))).Message);

    [Fact]
    public void Numbers_from_frames_that_ffmpeg_repeated_are_read_at_its_rate()
    {
        // From frame 3 on every frame lasts twice as long, so the 14th that ffmpeg extracts is frame 8.
        string folder = Directory.CreateDirectory(NewPath()).FullName;
        for (int i = 0; i < Length; i++)
        {
            File.Copy(Save(Scene(1, Speed * i)), Path.Combine(folder, $"{i}.png"));
        }

        string clip = Convert(
            Path.Combine(folder, "%d.png"),
            "ffmpeg -v error -framerate 30 -i IN -vf setpts=(N+gt(N\\,3)*(N-3))/30/TB -vsync passthrough -crf 5 OUT.mp4");

        MethodRequest request = Runner(FormOf([.. Keys("00014.png", [8]), new("target", clip, "")], "firstFrame=1")).Request;

        Assert.Equal([8], (object[])request.Options["frame"]!);
        Assert.Contains("constant rate", Assert.Single(request.Warnings).Message);
    }

    [Theory]
    [InlineData("00001.png 00006.png", "0 5")]
    [InlineData("a.png b.png", "8 3")]
    public void Parts_that_were_queued_without_a_check_agree_on_the_keys_frames(string names, string paintedOn)
    {
        int[] frames = [.. paintedOn.Split(' ').Select(int.Parse)];
        FormFile[] files = [.. Keys(names, frames), Target()];
        Method video = Catalog.Find("video")!;
        JobPlan plan = PlanJson.Read(PlanJson.Write(Step().Plan()), video)!;

        IReadOnlyList<OutputFile>[] parts = [.. plan.PartShares.Select((_, part) => Step().Run(plan, part, NewPath()))];
        MethodRunner last = Step();
        Image[] result = Frames(last.Join(plan, parts, NewPath()));

        Assert.Equal(plan.PartShares.Count, Step().Check(plan).PartShares.Count);
        Assert.Equal(frames.Cast<object>(), (object[])last.Request.Options["frame"]!);
        Assert.Equal(Run(files, [.. frames.Select(frame => $"frame={frame}")]).Select(f => f.Pixels), result.Select(f => f.Pixels));

        MethodRunner Step() => new(new(video, FormOf(files)), Limits, Compute.Default);
    }

    private IEnumerable<FormFile> Keys(string names, int[] frames) => names.Split(' ').Zip(frames, (name, frame) =>
    {
        Image scene = Scene(1, Speed * frame);
        return Png("style", name, Draw((x, y) => [.. scene.Pixel(x, y)[..3].ToArray().Select(level => (byte)~level), 255]));
    });

    private FormFile Target(Func<int, int>? place = null) =>
        Zip("target", Enumerable.Range(0, Length).Select(i => Scene(1, Speed * (place?.Invoke(i) ?? i))), i => $"{(char)('a' + i)}.png");
}
