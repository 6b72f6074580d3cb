using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video;
using Likewise.Methods.Clips;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Tests.Video;
using Likewise.Methods.Video;

namespace Likewise.Methods.Tests.Clips;

public sealed class PartTests : VideoFiles
{
    private static readonly Image[] Views = Pan(32);

    [Theory]
    [InlineData("mp4", 2, 0)]
    [InlineData("zip", 3, 0, SpanParts.LongestLeg + 9)]
    [InlineData("webm", 2, SpanParts.LongestLeg + 9)]
    public void A_long_span_in_legs_gives_the_files_of_one_run(string format, int parts, params int[] keys)
    {
        Submission job = Runner(FormOf(
            [.. keys.Select(key => Png("style", "key.png", Scene(2 + key))), Swaying(SpanParts.LongestLeg + 10)],
            [.. keys.Select(key => $"frame={key}"), $"format={format}", "outputs=confidence"]));

        Assert.Equal(parts, job.Plan.PartShares.Count);
        AssertSame(job.RunAll(NewPath()), job.RunInParts(NewPath()));
    }

    [Fact]
    public void A_long_artistic_clip_in_takes_gives_the_files_of_one_run()
    {
        Form form = FormOf([Png("style", "painting.png", Scene(5)), Swaying(Takes.Longest + 1)], "format=mp4", "outputs=keys");
        var job = new Submission(Catalog.Find("artistic")!, form, Limits, Compute.Default);

        Assert.Equal(3, job.Plan.PartShares.Count);
        AssertSame(job.RunAll(NewPath()), job.RunInParts(NewPath()));
    }

    [Fact]
    public void Many_short_spans_of_a_video_share_segments()
    {
        Keyframe[] keys = [.. Enumerable.Range(0, 13).Select(i => new Keyframe(0, i, $"{i}", 3 * i))];

        List<ClipPart> parts = SpanParts.Of(SpanPlan.Of(keys, 37, new(0, 37)), isLossless: false);

        Assert.Equal([new(0, 12), new(12, 24), new(24, 37)], parts.SelectMany(part => part.Segments));
    }

    [Fact]
    public void The_join_paints_what_another_release_has_left_in_another_form()
    {
        Submission job = Runner(FormOf([Png("style", "key.png", Scene(2)), Zip("target", Pan(26))], "frame=13", "format=mp4"));
        OutputFile[] foreign = [new("span00000-00012-0123.zip", SaveZip(Pan(13))), new("spans.report", Save("[]"u8.ToArray()))];

        AssertSame(job.RunAll(NewPath()), job.Join([foreign, job.RunPart(1, NewPath())], NewPath()));
    }

    [Fact]
    public void A_take_dissolves_into_the_next_and_is_the_same_alone()
    {
        var shown = new Stretch(7, 7 + (2 * Takes.Longest));
        int cut = 7 + Takes.Longest;

        byte[][] all = Paint(shown), alone = [.. Paint(new(shown.First, cut)), .. Paint(new(cut, shown.End))];

        Assert.Equal(alone, all);
        double[] reds = [.. all.Select(pixels => pixels.Where((_, at) => at % Image.Rgba == 0).Average(red => red))];
        Assert.Equal((shown.Count, 0, 255), (reds.Length, reds[Takes.Longest - Dissolve.Frames - 1], reds[Takes.Longest]));
        Assert.All(reds.Zip(reds[1..]), pair => Assert.InRange(pair.Second - pair.First, 0, 30));

        // The first take is black and the second white. Green counts the frames.
        byte[][] Paint(Stretch wanted) =>
        [
            .. Takes.Paint(shown, wanted, Frame, Take, new(Folder, Compute.Default, new()), Compute.Default)
                .Select(frame => frame.Picture.Pixels),
        ];

        IEnumerable<ResultFrame> Take(Stretch frames, int leadIn, Compute compute) =>
            Enumerable.Range(frames.First, frames.Count).Select(number =>
            {
                var picture = new Image(Frame.Width, Frame.Height);
                picture.Words().Fill(BitConverter.ToUInt32([leadIn > 0 ? byte.MaxValue : byte.MinValue, (byte)number, 0, 255]));
                return new ResultFrame(picture);
            });
    }

    private static void AssertSame(IReadOnlyList<OutputFile> expected, IReadOnlyList<OutputFile> actual)
    {
        Assert.Equal(expected.Select(file => file.Name), actual.Select(file => file.Name));
        Assert.Equal(expected.Select(file => File.ReadAllBytes(file.Path)), actual.Select(file => File.ReadAllBytes(file.Path)));
    }

    private FormFile Swaying(int frames) => Zip("target", Enumerable.Range(0, frames).Select(i => Views[Math.Abs((i % 62) - 31)]));
}
