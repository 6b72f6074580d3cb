using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Media.Video;
using Likewise.Methods.DynamicText;
using Likewise.Methods.Requests;

namespace Likewise.Methods.Tests.DynamicText;

/// <summary>Size, place and timing. The example is a blue bar under a red band that brightens over four frames, in 0.16 seconds.</summary>
public sealed class TitleTests : MethodJobs
{
    private const uint Blue = 0xFFFF0000, Black = 0xFF000000, White = 0xFFFFFFFF;
    private const int BandHeight = 8;

    protected override Method Method { get; } = new DynamicTextMethod();

    [Theory]
    [InlineData(0.5)]
    [InlineData(4)]
    public void The_effect_scales_with_the_glyph(double scale)
    {
        Image frame = FirstFrame(("target", Bar(scale)));

        Assert.Equal(Bar(scale).Size, frame.Size);
        Assert.Equal(scale, (double)Options["effectScale"]!, 0.15 * scale);
        Assert.Equal(BandHeight * scale, BandOf(frame), 0.25 * BandHeight * scale);
    }

    [Fact]
    public void A_large_word_looks_like_the_small_one_and_has_a_sharp_outline()
    {
        Image small = FirstFrame("text=Ho");
        var outputs = Run("text=Ho", $"fontSize={4 * (int)Options["fontSize"]!}", "outputs=target-mask", "format=zip");
        Image large = Frames(outputs[0].Path)[0], mask = Decode(outputs[1]);

        Image shrunk = Resampler.Resize(large, small.Size, Compute), blurred = Resampler.Resize(small, large.Size, Compute);
        Assert.InRange(small.Pixels.Zip(shrunk.Pixels, (a, b) => Math.Abs(a - b)).Average(), 0, 5);
        Assert.InRange(Misfits(large), 0, Misfits(blurred) / 10);

        int Misfits(Image picture) =>
            Enumerable.Range(0, (int)mask.Size.Area).Count(i => Math.Abs(picture.Pixels[(4 * i) + 2] - mask.Pixels[4 * i]) > 64);
    }

    [Fact]
    public void Effect_scale_overrides_the_strokes()
    {
        Image frame = FirstFrame(("target", Bar(4)), "effectScale=2");

        Assert.Equal(2 * BandHeight, BandOf(frame), 4.0);
        Assert.StartsWith("effectScale: ", Refusal(("target", Bar(1)), "effectScale=50"));
    }

    [Fact]
    public void Footage_keeps_its_size_rate_and_sound_even_if_it_is_the_shorter()
    {
        string footage = Convert("", "ffmpeg -v error -f lavfi -i color=s=320x240:r=30000/1001:d=0.1 -f lavfi -i sine=d=0.1 OUT.mp4");

        string path = Run(new FormFile("background", footage, ""), "text=O")[0].Path;

        ClipLayout result = Clip.Open(path, Limits).Layout;
        Assert.Equal((new Size(320, 240), 5), (result.Size, result.Timeline.FrameCount));
        Assert.Equal(1001 / 30000.0, result.Timeline.StartOf(1), 1e-6);
        Assert.NotNull(result.Sound);
    }

    [Theory]
    [InlineData("center", 130, 96)]
    [InlineData("top-left", 15, 20)]
    [InlineData("bottom", 130, 180)]
    [InlineData("right", 245, 96)]
    public void Position_places_the_ink_clear_of_the_edges_with_room_for_the_effect(string position, int left, int top)
    {
        Margins room = RoomAround(FirstFrame(("target", Bar(1)), Plain(300, 200), $"position={position}"));

        Assert.Equal((left, top), (room.Left, room.Top));
    }

    [Fact]
    public void Text_is_sized_for_the_background_unless_its_size_is_given()
    {
        Margins room = RoomAround(FirstFrame("text=Headline", Plain(400, 300)));

        Assert.InRange(400 - room.Left - room.Right, 310, 321);
        Assert.InRange(room.Left - room.Right, -2, 2);
        Assert.Matches(@"^fontSize: .*the most that fits is \d\d$", Refusal("text=Headline", Plain(400, 300), "fontSize=200"));
    }

    [Theory]
    [InlineData("matte")]
    [InlineData("poisson")]
    public void Room_that_the_background_lacks_is_cut_off(string blend)
    {
        Image frame = FirstFrame("text=H", Plain(70, 80), "fontSize=100", $"blend={blend}");

        Assert.Equal(new(70, 80), frame.Size);
        Assert.InRange(80 - RoomAround(frame).Top - RoomAround(frame).Bottom, 71, 75);
    }

    [Fact]
    public void A_picture_of_the_backgrounds_shape_fills_it_and_a_larger_one_is_shrunk()
    {
        Assert.Equal(new(30, 60, 30, 36), RoomAround(FirstFrame(("target", Bar(1)), Plain(180, 120))));
        Assert.Contains(Submit(("target", Bar(4)), Plain(120, 200)).Request.Warnings, warning => warning.Code == "target_shrunk");
        Assert.Equal(20, RoomAround(FirstFrame(("target", Bar(4)), Plain(120, 200))).Left);
    }

    [Fact]
    public void An_svg_is_drawn_at_the_backgrounds_scale()
    {
        FormFile logo =
            Upload("target", """<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 10 10"><path d="M0 0h10v2H6v8H4V2H0z"/></svg>""");

        Margins room = RoomAround(FirstFrame(logo, Plain(500, 360)));

        Assert.InRange(360 - room.Top - room.Bottom, 118, 122);
    }

    [Fact]
    public void Duration_loops_the_style_or_cuts_it()
    {
        Assert.Equal([100, 140, 180, 220, 100, 140], Reds("duration=0.24"));
        Assert.Equal([100, 140], Reds("duration=0.08"));
    }

    [Fact]
    public void A_higher_rate_keeps_the_speed_and_dissolves_between_frames()
    {
        var gif = new FormFile("style", Run(("target", Bar(1)), "format=gif")[0].Path, "");

        Assert.Equal([100, 120, 140, 160, 180, 200, 220, 160], Reds(gif, "fps=50"), (a, b) => Math.Abs(a - b) <= 2);
        Assert.Equal([100, 180], Reds(gif, "fps=12.5"), (a, b) => Math.Abs(a - b) <= 2);
        Assert.Equal(1001 / 60000.0, Clip.Open(Run(gif, "text=i", "fps=59.94", "format=mp4")[0].Path, Limits).Timeline.StartOf(1), 1e-8);
    }

    [Theory]
    [InlineData("position=top")]
    [InlineData("duration=601")]
    public void An_option_that_cannot_apply_is_refused(string option) => Assert.StartsWith(option.Split('=')[0], Refusal("text=a", option));

    protected override IEnumerable<FormFile> UsualFiles(Form given)
    {
        IEnumerable<Image> frames = Enumerable.Range(0, 4).Select(frame => Drawn(60, 40, (x, y) =>
        {
            if (IsInk(x, y))
            {
                return Blue;
            }

            return IsInk(x, y + BandHeight) ? Black + (uint)(100 + (40 * frame)) : Black;
        }));
        return [Upload("source", Bar(1)), new("style", SaveZip(frames), "")];
    }

    private static bool IsInk(double x, double y) => x is >= 10 and < 50 && y is >= 20 and < 28;

    private static Image Bar(double scale) =>
        Drawn((int)(60 * scale), (int)(40 * scale), (x, y) => IsInk(x / scale, y / scale) ? White : Black);

    private static (string, Image) Plain(int width, int height) => ("background", Drawn(width, height, (_, _) => Black));

    private static int BandOf(Image frame) => Enumerable.Range(0, frame.Height).Count(y => frame[frame.Width / 2, y] > 50);

    private static Margins RoomAround(Image frame) =>
        Margins.Around(new(frame.Width, frame.Height, 1, [.. frame.Pixels.Where((_, i) => i % Image.Rgba == 2)]));

    private Image FirstFrame(params object[] fields) => Frames(Run([.. fields, "format=zip"])[0].Path)[0];

    private IEnumerable<int> Reds(params object[] fields) =>
        Frames(Run([.. fields, ("target", Bar(1)), "format=zip"])[0].Path).Select(frame => (int)frame[30, 16]);
}
