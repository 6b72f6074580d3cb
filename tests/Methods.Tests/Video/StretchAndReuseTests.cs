using System.Text.Json.Nodes;
using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Video;

namespace Likewise.Methods.Tests.Video;

public sealed class StretchAndReuseTests : VideoFiles
{
    private const int Length = 16;

    private readonly FormFile _clip;

    public StretchAndReuseTests() => _clip = Zip("target", Pan(Length));

    [Theory]
    [InlineData(1, 2)]
    [InlineData(5, 6)]
    [InlineData(2, 13)]
    [InlineData(8, 8)]
    [InlineData(14, 15)]
    public void A_stretch_has_the_frames_and_errors_of_the_whole_run_in_one_go_or_in_parts(int start, int end)
    {
        IReadOnlyList<OutputFile> whole = Runner(Request([4, 8, 12])).RunAll(NewPath());
        Submission runner = Runner(Request([4, 8, 12], $"start={start}", $"end={end}"));
        var parts = Enumerable.Range(0, Math.Max(1, runner.Plan.PartShares.Count)).Select(i => runner.RunPart(i, NewPath())).ToList();

        Assert.All([runner.RunAll(NewPath()), runner.Join(parts, NewPath())], stretch =>
        {
            Assert.Equal(Pixels(whole)[start..(end + 1)], Pixels(stretch));
            Assert.Equal(Errors(whole)[start..(end + 1)], Errors(stretch));
        });
        Assert.Equal(end - start + 1, runner.Plan.Frames);
    }

    [Theory]
    [InlineData("start: 16 is past the end: the clip has frames 0 to 15", "start=16")]
    [InlineData("end: 16 is past the end: the clip has frames 0 to 15", "end=16")]
    [InlineData("end: 2 is before start, which is 3", "start=3", "end=2")]
    public void A_stretch_outside_the_clip_is_refused(string message, params string[] values) =>
        Assert.Equal(message, Assert.Throws<BadInputException>(() => Runner(Request([0], values))).Message);

    [Theory]
    [InlineData(new[] { 4, 8, 12 }, "++++")]
    [InlineData(new[] { 4, -8, 12 }, "+--+")]
    [InlineData(new[] { 4, 8, 10, 12 }, "++--+")]
    [InlineData(new[] { 4, 12 }, "+-+")]
    [InlineData(new[] { 4, 8, 13 }, "++--")]
    [InlineData(new[] { 4, 8, 12 }, "++++", "fps=10", "quality=normal")]
    [InlineData(new[] { 4, 8, 12 }, "++", "start=6", "end=9")]
    [InlineData(new[] { 4, 8, 12 }, "+", "start=5", "end=6")]
    [InlineData(new[] { 4, 8, 12 }, "----", "seed=1")]
    [InlineData(new[] { 4, 8, 12 }, "----", "background=transparent")]
    public void Only_the_spans_that_a_change_touches_are_painted_again(int[] keys, string reused, params string[] values)
    {
        var kept = new KeptFiles();
        Rerun(Request([4, 8, 12]), kept);

        (IReadOnlyList<OutputFile> again, MethodRequest request) = Rerun(Request(keys, values), kept);

        IReadOnlyList<OutputFile> fresh = Runner(Request(keys, values)).RunAll(NewPath());
        Assert.Equal(reused, Reused(again));
        Assert.Equal(Pixels(fresh), Pixels(again));
        Assert.Equal(Errors(fresh), Errors(again));
        Assert.Equal(!reused.Contains('+'), request.Warnings.Any(warning => warning.Code == "nothing_reused"));
    }

    [Fact]
    public void Spans_of_a_video_are_reused_as_they_were_encoded()
    {
        var kept = new KeptFiles();
        FormFile clip = Zip("target", Pan(30));
        Rerun(WithKeys(Scene(4, 26)), kept);

        IReadOnlyList<OutputFile> again = Rerun(WithKeys(Scene(5, 26)), kept).Outputs;

        Assert.Equal("+--", Reused(again));
        Assert.Equal(File.ReadAllBytes(Runner(WithKeys(Scene(5, 26))).RunAll(NewPath())[0].Path), File.ReadAllBytes(again[0].Path));
        Assert.Equal("---", Reused(Rerun(WithKeys(Scene(5, 26), "fps=10"), kept).Outputs));

        Form WithKeys(Image last, params string[] values) => FormOf(
            [Png("style", "3.png", Scene(3, 3)), Png("style", "26.png", last), clip], [.. values, "format=mp4", "outputs=spans"]);
    }

    [Fact]
    public void Nothing_is_reused_for_another_clip_or_mask()
    {
        var kept = new KeptFiles();
        Form form = Request([4]);
        Rerun(form, kept);
        FormFile otherClip = Zip("target", [.. Pan(Length - 1), Scene(5)]);
        FormFile mask = Png("mask", "", Draw((x, _) => [255, 255, 255, (byte)x]));

        Assert.Equal("--", Reused(Rerun(form with { Files = [form.Files[0], otherClip] }, kept).Outputs));
        Assert.Equal("--", Reused(Rerun(form with { Files = [.. form.Files, mask] }, kept).Outputs));
    }

    [Fact]
    public void Confidence_is_full_on_a_key_and_asks_for_one_in_the_shot_that_has_none()
    {
        FormFile clip = Zip("target", [.. Pan(6), .. Enumerable.Repeat(Scene(9), 5)], i => $"in{100 + i}.png");
        Submission job = Runner(FormOf([Png("style", "key102.png", Scene(2, 2)), clip], "outputs=confidence"));
        var outputs = job.RunAll(NewPath());

        double?[] errors = Errors(outputs);
        Assert.Equal(0, errors[2]);
        Assert.All(errors[6..], error => Assert.Null(error));
        JsonNode next = Report(outputs, "confidence")["nextKeys"]![0]!;
        Assert.Equal((8, "key00108.png"), ((int)next["frame"]!, (string?)next["name"]));
        Assert.Matches("^Frames 6 to 10 are not painted.* key00108.png", Assert.Single(job.Request.Warnings).Message);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(6)]
    public void The_match_error_is_the_size_of_what_the_keys_frame_lacks(int grain)
    {
        // A checkerboard is in no part of the key's frame, and has no slope that could move a match. Its root mean square is its height.
        Image scene = Scene(1);
        Image still = Draw((x, y) => [.. scene.Pixel(x, y)[..3].ToArray().Select(level => (byte)(64 + (level / 2))), 255]);
        Image grainy = Draw((x, y) =>
            [.. still.Pixel(x, y)[..3].ToArray().Select(level => (byte)(level + ((x + y) % 2 == 0 ? grain : -grain))), 255]);
        Form form = FormOf([Png("style", "key.png", Scene(2)), Zip("target", [still, grainy])], "frame=0", "outputs=confidence");

        Assert.Equal(grain, Errors(Runner(form).RunAll(NewPath()))[1]!.Value, tolerance: 0.05 * grain);
    }

    [Fact]
    public void The_next_key_goes_where_the_error_is_high_for_long_and_not_to_a_spike()
    {
        double?[] errors = [.. Enumerable.Range(0, 91).Select(i => i % 30 == 0 ? 0 : i == 14 ? 25 : i is > 35 and < 56 ? 12 : (double?)2)];

        Assert.InRange(KeyAdvice.NextKeys(errors, 100, [100, 130, 160, 190])[0].Frame, 141, 150);
        Assert.Empty(KeyAdvice.NextKeys([0, 0, 0], 0, [0]));
    }

    private static byte[][] Pixels(IReadOnlyList<OutputFile> outputs) => Array.ConvertAll(Frames(outputs), frame => frame.Pixels);

    private static JsonNode Report(IReadOnlyList<OutputFile> outputs, string name) =>
        JsonNode.Parse(File.ReadAllText(outputs.Single(output => output.Name == $"{name}.json").Path))!;

    private static double?[] Errors(IReadOnlyList<OutputFile> outputs) =>
        [.. Report(outputs, "confidence")["frames"]!.AsArray().Select(frame => (double?)frame!["error"])];

    private static string Reused(IReadOnlyList<OutputFile> outputs) =>
        string.Concat(Report(outputs, "spans")["spans"]!.AsArray().Select(span => (bool)span!["reused"]! ? '+' : '-'));

    /// <summary>A negative number is another painting of that frame.</summary>
    private Form Request(int[] keys, params string[] values) => FormOf(
        [.. keys.Select(key => Png("style", $"frame{Math.Abs(key)}.png", Scene(100 + key, Math.Abs(key)))), _clip],
        [.. values, "outputs=confidence,spans"]);

    private (IReadOnlyList<OutputFile> Outputs, MethodRequest Request) Rerun(Form form, KeptFiles kept)
    {
        var runner = new Submission(new VideoMethod(), form, new(), Compute.Default) { Earlier = kept };
        return (runner.RunAll(NewPath()), runner.Request);
    }

    private sealed class KeptFiles : IEarlierWork
    {
        private readonly Dictionary<string, byte[]> _files = [];

        public string Field => "earlier";

        public bool TryCopy(string name, string path)
        {
            File.WriteAllBytes(path, _files.GetValueOrDefault(name, []));
            return _files.ContainsKey(name);
        }

        public void Offer(OutputFile file) => _files[file.Name] = File.ReadAllBytes(file.Path);
    }
}
