using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Media;
using Likewise.Media.Video;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Tests.Inputs;

namespace Likewise.Methods.Tests.DynamicText;

public sealed class DynamicTextMethodTests : Workshop
{
    private const string Name = "dynamic-text";

    private readonly string _source;
    private readonly string _style;
    private readonly string _target;

    public DynamicTextMethodTests() => (_source, _style, _target) = (
        Save(Drawn(48, 40, (x, y) => IsInk(x, y) ? 0xFFFFFFFF : 0xFF000000)),
        SaveZip([.. Enumerable.Range(0, 3).Select(Burning)]),
        Save(Drawn(61, 45, (x, y) => x is > 10 and < 50 && y is > 20 and < 29 ? 0xFF000000 : 0xFFFFFFFF)));

    [Fact]
    public void A_gif_keeps_its_delays_its_looping_its_transparency_and_its_still_pixels()
    {
        string[] frames = [.. Enumerable.Range(0, 3).Select(i => Save(Burning(i)))];
        string gif = Convert(
            frames[0], $"convert -dispose Background -delay 5 IN -delay 20 {frames[1]} -delay 7 {frames[2]} -loop 4 OUT.gif");

        OutputFile result = Assert.Single(Run(Name, Request([("source", _source), ("style", gif), ("target", _target)])));
        var clip = Clip.Open(result.Path, Limits);

        Assert.Equal(("result.gif", new Size(61, 45), 4), (result.Name, clip.Size, clip.Timeline.Plays));
        Assert.Equal([0, 0.05, 0.25, 0.32], Enumerable.Range(0, 4).Select(clip.Timeline.StartOf));
        List<Image> shown = Frames(result.Path);
        Assert.All(shown, frame => Assert.Equal((0, 255), (frame[2, 42, 3], frame[30, 25, 3])));
        Assert.Single(shown.Select(frame => BitConverter.ToUInt32(frame.Pixel(30, 25))).Distinct());
        Assert.Equal(3, shown.Select(frame => frame[30, 18]).Distinct().Count());
    }

    [Fact]
    public void Frames_out_keep_the_names_of_the_styles_frames()
    {
        string style = SaveZip([.. Enumerable.Range(0, 3).Select(Burning)], i => $"fire_{1001 + i}.png");

        using var result = System.IO.Compression.ZipFile.OpenRead(
            Run(Name, Request([("source", _source), ("style", style), ("target", _target)]))[0].Path);

        Assert.Equal(["fire_1001.png", "fire_1002.png", "fire_1003.png"], result.Entries.Select(entry => entry.Name));
    }

    [Fact]
    public void Transparent_turns_an_opaque_video_into_a_webm_with_alpha()
    {
        string mp4 = Run(Name, Request([("source", _source), ("style", _style), ("target", _source)], ("format", "mp4")))[0].Path;
        (string, string)[] files = [("source", _source), ("style", mp4), ("target", _target)];

        OutputFile result = Run(Name, Request(files, ("transparent", "true")))[0];

        Image frame = Frames(result.Path)[0];
        Assert.Equal("result.webm", result.Name);
        Assert.InRange(frame[2, 42, 3], 0, 2);
        Assert.InRange(frame[30, 25, 3], 250, 255);
        Assert.Equal("format", Refusal(Name, Request(files, ("transparent", "true"), ("format", "mp4"))).Field);
        Assert.Equal("transparent", Refusal(Name, Usual([("background", _source)], ("transparent", "true"))).Field);
    }

    [Fact]
    public void Without_a_source_the_mask_is_derived_and_returned()
    {
        IReadOnlyList<OutputFile> outputs = Run(Name, Request([("style", _style)], ("text", "Hi"), ("outputs", "matches")));

        Assert.Equal(["result.zip", "mask.png", "matches.png"], outputs.Select(output => output.Name));
        Assert.Equal(ImageDecoder.Read(_source, Limits).Pixels, ImageDecoder.Read(outputs[1].Path, Limits).Pixels);
    }

    [Fact]
    public void The_bright_edge_of_a_burning_letter_is_part_of_its_derived_mask()
    {
        string sample = SmallSamples.FolderOf(Name);
        Form form = Request([("style", Path.Combine(sample, "style.mp4"))], ("text", "I"), ("format", "zip"), ("duration", "0.1"));

        bool[] found = Ink(Run(Name, form)[1].Path), truth = Ink(Path.Combine(sample, "source.png"));

        Assert.InRange(found.Zip(truth).Count(pair => pair.First != pair.Second), 0, truth.Count(isInk => isInk) / 20);

        static bool[] Ink(string path) => [.. ImageDecoder.Read(path, Limits).Words().ToArray().Select(pixel => (byte)pixel > 127)];
    }

    [Fact]
    public void A_longer_background_sets_the_timing_and_the_size_and_the_effect_loops()
    {
        string background = SaveZip([.. Enumerable.Range(0, 7).Select(i => Drawn(61, 91, (_, _) => 0xFF000000 + (uint)(i << 12)))]);

        List<Image> frames = Frames(Run(Name, Usual([("background", background)], ("fps", "10")))[0].Path);

        Assert.Equal(new(61, 91), frames[0].Size);
        Assert.Equal([0, 16, 32, 48, 64, 80, 96], frames.Select(frame => (int)frame[1, 1, 1]));
        Assert.Equal([100, 160, 220, 100, 160, 220, 100], frames.Select(frame => (int)frame[30, 38]));
    }

    [Fact]
    public void Blend_chooses_whether_the_effect_takes_the_backgrounds_light()
    {
        (string, string)[] background = [("background", Save(Drawn(61, 45, (_, _) => 0xFF005000)))];
        int Green(params (string, string)[] values) => Frames(Run(Name, Usual(background, values))[0].Path)[0][30, 25, 1];

        Assert.Equal((0, 0x50), (Green(), Green(("blend", "poisson"))));
    }

    [Fact]
    public void Doodles_are_recognised_and_a_colour_that_the_source_lacks_is_named()
    {
        string source = Save(Drawn(48, 40, (x, y) => IsInk(x, y) ? 0xFF00FF00 : IsFlame(x, y) ? 0xFF0000FF : 0xFFFFFFFF));
        string Target(uint top) => Save(Drawn(30, 30, (_, y) => y < 10 ? top : y < 20 ? 0xFF0000FF : 0xFF00FF00));

        Image frame = Frames(Run(Name, Request([("source", source), ("style", _style), ("target", Target(0xFFFFFFFF))]))[0].Path)[1];

        Assert.Equal((0, 160, 255), (frame[15, 3, 3], frame[15, 15, 0], frame[15, 25, 2]));
        AssertRefused("target", "#0000ff, which the source doodle lacks",
            Request([("source", source), ("style", _style), ("target", Target(0xFFFF0000))]));
    }

    [Theory]
    [InlineData("keyframes", "1")]
    [InlineData("guideWeight", "0.05")]
    [InlineData("guideFalloff", "0")]
    [InlineData("outlineBias", "1")]
    [InlineData("temperature", "0")]
    [InlineData("quality", "draft")]
    [InlineData("seed", "1")]
    [InlineData("keyframeChoice", "uniform")]
    public void Each_option_reaches_the_matches(string option, string value)
    {
        string style = SaveZip([.. Enumerable.Range(0, 20).Select(t => Drawn(48, 40, (x, y) =>
            IsInk(x, y) ? 0xFFFF0000 : IsFlame(x, y) ? 0xFF000000 + (byte)Engine.PositionHash.Of((ulong)t, x / 2, y / 2) : 0xFF000000))]);
        byte[] Matches(params (string, string)[] values) =>
            File.ReadAllBytes(Run(
                Name, Request([("source", _source), ("style", style), ("target", _target)], [("outputs", "matches"), .. values]))[1].Path);

        Assert.NotEqual(Matches(), Matches((option, value)));
    }

    [Theory]
    [InlineData("flame", "result.mp4", false)]
    [InlineData("gold", "result.webm", true)]
    [InlineData("neon", "result.mp4", false)]
    [InlineData("slime", "result.webm", true)]
    public void A_preset_animates_typed_text(string preset, string name, bool isTransparent)
    {
        OutputFile result = Run(Name, Request([], ("preset", preset), ("text", "i"), ("quality", "draft")))[0];
        List<Image> frames = Frames(result.Path);

        Assert.Equal((name, 50, isTransparent), (result.Name, frames.Count, frames[0][1, 1, 3] == 0));
        Assert.NotEqual(frames[0].Pixels, frames[20].Pixels);
    }

    [Fact]
    public void What_cannot_be_animated_is_refused_with_the_cause()
    {
        Form Styled(string style) => Request([("source", _source), ("style", style), ("target", _target)]);

        AssertRefused("style", "is a still PNG image", Styled(_source));
        AssertRefused("style", "only one frame", Styled(SaveZip([Burning(0)])));
        AssertRefused("style", "all its 2 frames are the same", Styled(SaveZip([Burning(0), Burning(0)])));
        AssertRefused("target", "mask is empty", Request([("source", _source), ("style", _style), ("target", Save(new Image(9, 9)))]));
        AssertRefused("source", "no glyph stands out",
            Request([("style", SaveZip([Drawn(9, 9, (_, _) => 0xFF000000), Drawn(9, 9, (_, _) => 0xFF000001)]))], ("text", "a")));
        AssertRefused("blend", "only with a background", Usual([], ("blend", "poisson")));
        AssertRefused("kind", "needs both", Request([("source", _source), ("style", _style)], ("text", "a"), ("kind", "doodle")));
        AssertRefused("background", "the limit is", Usual([("background", Save(new Image(60, 33_000)))]));
    }

    private static bool IsInk(int x, int y) => x is >= 10 and < 38 && y is >= 20 and < 28;

    private static bool IsFlame(int x, int y) => !IsInk(x, y) && IsInk(x, y + 8);

    private static Image Burning(int frame) =>
        Drawn(48, 40, (x, y) => IsInk(x, y) ? 0xFFFF0000 : IsFlame(x, y) ? 0xFF000064 + (uint)(60 * frame) : 0);

    private static Form Request((string Field, string Path)[] files, params (string Field, string Text)[] values) =>
        new([.. values.Select(value => new FormValue(value.Field, value.Text))],
            [.. files.Select(file => new FormFile(file.Field, file.Path, ""))]);

    private static void AssertRefused(string field, string cause, Form form)
    {
        BadInputException refusal = Refusal(Name, form);
        Assert.Equal(field, refusal.Field);
        Assert.Contains(cause, refusal.Cause);
    }

    private Form Usual((string, string)[] files, params (string, string)[] values) =>
        Request([("source", _source), ("style", _style), ("target", _target), .. files], values);
}
