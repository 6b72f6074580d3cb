using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video;
using static Likewise.Engine.Tests.Video.Scenes;

namespace Likewise.Engine.Tests.Video;

public sealed class LegTests
{
    private const int Length = 18;

    private static readonly Size Small = new(128, 80);
    private static readonly int[] Cuts = [0, 1, 6, 13, Length];

    [Theory]
    [InlineData(true, false, null)]
    [InlineData(false, true, null)]
    [InlineData(true, true, null)]
    [InlineData(true, true, 6)]
    [InlineData(true, true, 9)]
    public void Legs_that_pass_batons_paint_the_frames_of_the_whole_span_and_read_only_their_own(bool hasEarly, bool hasLate, int? cut)
    {
        Image[] clip = [.. Enumerable.Range(0, Length + 1).Select(i => Action(i >= cut ? 5 : 1, i))];
        var span = new KeySpan(0, Length, hasEarly ? View(Small, 2) : null, hasLate ? View(Small, 3) : null);

        AssertLegsPaintTheSpan(clip, span);
    }

    [Fact]
    public void Legs_colour_a_clip_as_the_whole_span_does_when_a_thing_starts_to_move_between_them()
    {
        Image[] truth = ColoringTests.Shoot(1, 5, rest: 4, hasColor: true, Length + 1);

        AssertLegsPaintTheSpan(ColoringTests.Shoot(1, 5, rest: 4, hasColor: false, Length + 1), new(0, Length, truth[0], truth[Length]));
    }

    [Fact]
    public void A_dissolve_changes_the_picture_evenly_and_keeps_most_of_it_unmixed()
    {
        Size size = new(480, 270);
        Image white = Draw(size, (_, _, _) => 255);
        var dissolve = new Dissolve(size, Compute.Default);
        double shown = 0;
        for (int i = 0; i < Dissolve.Frames; i++)
        {
            Image picture = Draw(size, (_, _, _) => 0);
            dissolve.Mix(picture, white, i, Compute.Default);
            byte[] reds = [.. picture.Pixels.Where((_, at) => at % Image.Rgba == 0)];

            Assert.InRange(reds.Average(red => red / 255.0) - shown, 0, 0.11);
            Assert.InRange(reds.Count(red => red is > 0 and < 255), 0, 0.42 * size.Area);
            shown = reds.Average(red => red / 255.0);
        }

        Assert.InRange(shown, 0.98, 1);
    }

    private static void AssertLegsPaintTheSpan(Image[] clip, KeySpan span)
    {
        Dictionary<int, byte[]?> late = [];
        for (int i = Cuts.Length - 2; span.Late is not null && i > 0; i--)
        {
            var scout = new SpanPainter(Source(clip), clip[0].Size, new());
            KeySpan nothing = span with { Early = null, FirstShown = Cuts[i], EndShown = Cuts[i] };
            Assert.Empty(Paint(scout, nothing with { LateBaton = late.GetValueOrDefault(Cuts[i + 1]) }));
            late[Cuts[i]] = scout.LateBaton;
        }

        List<Image> legs = [];
        byte[]? early = null;
        foreach (var (first, end) in Cuts.Zip(Cuts[1..]))
        {
            var painter = new SpanPainter(Own, clip[0].Size, new());
            KeySpan leg = span with { FirstShown = first, EndShown = end, EarlyBaton = early, LateBaton = late.GetValueOrDefault(end) };
            legs.AddRange(Paint(painter, leg));
            early = painter.EarlyBaton;

            IEnumerable<ClipFrame> Own(int from, int count)
            {
                Assert.All(Enumerable.Range(from, count), frame => Assert.True(frame is 0 or Length || (frame >= first && frame < end)));
                return Source(clip)(from, count);
            }
        }

        Assert.Equal(Paint(clip, span).Select(frame => frame.Pixels), legs.Select(frame => frame.Pixels));
    }

    /// <summary>A pan under dimming light, which a square crosses.</summary>
    private static Image Action(int seed, int frame) => Draw(Small, (x, y, c) => (1 - (0.01f * frame))
        * (Math.Abs(x - 20 - (4 * frame)) < 12 && Math.Abs(y - 40) < 12
            ? Texture(7, x - (4 * frame), y, c)
            : Texture(seed, x + (0.7f * frame), y, c)));
}
