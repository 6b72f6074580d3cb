using Likewise.Contracts;
using Likewise.Engine.Threads;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Tests.Video;
using Likewise.Methods.Video;

namespace Likewise.Methods.Tests.Planning;

public sealed class PlanTests : VideoFiles
{
    [Fact]
    public void A_plan_reads_headers_and_leaves_damaged_pixels_to_the_check()
    {
        byte[] png = File.ReadAllBytes(Save(Scene(1)));
        png.AsSpan(png.Length / 2, 40).Fill(0xFF);
        var key = new FormFile("style", Save(png), "key0.png");
        MethodRunner runner = RunnerOf("video", FormOf([key, Zip("target", Pan(3))]));

        JobPlan plan = runner.Plan();

        Assert.Equal(3, plan.Frames);
        Assert.Equal("style", Assert.Throws<BadInputException>(() => runner.Check(plan)).Field);
    }

    [Fact]
    public void A_part_reads_only_its_own_keys_and_frames()
    {
        FormFile[] keys = [.. new[] { 0, 3, 6, 9 }.Select(i => Png("style", $"key{i}.png", Scene(1, i)))];
        FormFile target = Zip("target", Pan(12));
        Submission job = Runner(FormOf([.. keys, target]));
        OutputFile whole = job.RunPart(0, NewPath())[0];

        File.Delete(keys[2].Path);
        File.Delete(keys[3].Path);
        byte[] frames = File.ReadAllBytes(target.Path);
        frames.AsSpan(frames.Length * 2 / 3, 200).Clear();
        File.WriteAllBytes(target.Path, frames);
        OutputFile alone = job.RunPart(0, NewPath())[0];

        Assert.Equal(whole.Name, alone.Name);
        Assert.Equal(Frames([whole]).Select(frame => frame.Pixels), Frames([alone]).Select(frame => frame.Pixels));
    }

    [Fact]
    public void A_long_clip_with_many_keys_has_as_many_parts_as_are_worthwhile()
    {
        Keyframe[] keys = [.. Enumerable.Range(0, 300).Select(i => new Keyframe(0, i, $"{i}", 60 * i))];

        Assert.Equal(300, SpanParts.Of(SpanPlan.Of(keys, 18_000, new(0, 18_000)), isLossless: false).Count);
    }

    [Fact]
    public void A_zip_of_keys_is_opened_once()
    {
        FormFile zip = Zip("style", Pan(3));
        var request = new MethodRequest(Catalog.Find("video")!, FormOf([zip, Zip("target", Pan(3))]));
        using var files = new KeyFiles(request, new(Limits, Compute.Default, new(), request.Warn));
        Keyframe[] keys = files.List();

        File.Delete(zip.Path);

        Assert.Equal(Pan(3).Select(frame => frame.Pixels), keys.Select(key => files.Decode(key).Pixels));
    }

    [Fact]
    public void Only_the_release_that_stored_a_plan_reads_it()
    {
        Method video = Catalog.Find("video")!;
        string stored = PlanJson.Write(Runner(FormOf([Png("style", "key1.png", Scene(1, 1)), Zip("target", Pan(3))], "edgeWeight=1")).Plan);
        string release = $"{typeof(Method).Assembly.GetName().Version}";

        JobPlan plan = PlanJson.Read(stored, video)!;

        Assert.Equal(1.0, plan.Options["edgeWeight"]);
        Assert.Equal([1], (object[])plan.Options["frame"]!);
        Assert.Null(PlanJson.Read(stored.Replace(release, "0.1.0.0", StringComparison.Ordinal), video));
        Assert.Null(PlanJson.Read(null, video));
    }

    [Theory]
    [InlineData("png gif webm", "", "gif")]
    [InlineData("mp4 mov", "background=transparent", "mov")]
    [InlineData("png", "", "zip")]
    [InlineData("gif", "format=webm", "webm")]
    public void A_plan_takes_the_most_preferred_format_that_suits_the_job(string preferred, string value, string expected)
    {
        Form form = FormOf(
            [Png("style", "key0.png", Scene(1)), Zip("target", Pan(2))], value.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        var request = new MethodRequest(Catalog.Find("video")!, form) { PreferredFormats = preferred.Split(' ') };

        Assert.Equal(expected, new MethodRunner(request, Limits, Compute.Default).Plan().Options["format"]);
    }

    private static MethodRunner RunnerOf(string method, Form form) => new(new(Catalog.Find(method)!, form), Limits, Compute.Default);
}
