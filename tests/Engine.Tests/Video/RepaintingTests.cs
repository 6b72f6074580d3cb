using Likewise.Engine.Pixels;
using Likewise.Engine.Video;
using static Likewise.Engine.Tests.Video.Scenes;

namespace Likewise.Engine.Tests.Video;

/// <summary>What is painted where the key does not show the frame as it is.</summary>
public sealed class RepaintingTests
{
    private static readonly Size Small = new(160, 96);

    [Theory]
    [InlineData(1, 1f)]
    [InlineData(2, 0.6f)]
    public void A_shape_that_no_key_shows_is_drawn_in_the_keys_look(int seed, float light)
    {
        Image[] clip = [Shapes(seed, light, hasCross: false), .. Enumerable.Repeat(Shapes(seed, light, hasCross: true), 3)];
        var span = new KeySpan(0, 4, Inked(clip[0], light), null);

        double drawn = Fit(new()), copied = Fit(new() { LookWeight = 0 });

        Assert.InRange(drawn, copied + 4, 200);

        double Fit(VideoOptions options) => Psnr(Paint(clip, span, options)[3], Inked(clip[3], light), (x, y) => IsCross(x, y, 8));
    }

    [Fact]
    public void A_redrawn_shape_flickers_less_than_the_look_of_each_noisy_frame()
    {
        var (clip, span) = NoisyCross();

        Image[] result = Paint(clip, span), truth = Array.ConvertAll(clip, frame => Inked(frame, 1));

        Assert.InRange(Calmness(result) - Calmness(truth), 4, 200);

        static double Calmness(Image[] frames) =>
            Enumerable.Range(3, 4).Average(i => Psnr(frames[i], frames[i + 1], (x, y) => IsCross(x, y, 2)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void A_stretch_and_a_leg_are_redrawn_as_in_the_whole_span(int first)
    {
        var (clip, span) = NoisyCross();
        var painter = new SpanPainter(Source(clip), Small, new());
        Paint(painter, span with { EndShown = first });

        byte[][] whole = [.. Paint(clip, span)[first..].Select(frame => frame.Pixels)];

        Assert.Equal(whole, Paint(clip, span with { FirstShown = first }).Select(frame => frame.Pixels));
        Assert.Equal(whole, Paint(clip, span with { FirstShown = first, EarlyBaton = painter.EarlyBaton }).Select(frame => frame.Pixels));
    }

    [Fact]
    public void What_the_painter_added_is_not_drawn_over()
    {
        Image[] clip = [Shapes(1, 1, hasCross: false), Shapes(1, 1, hasCross: true)];
        Image inked = Inked(clip[0], 1);
        Image key = Draw(Small, (x, y, c) => !IsPatch(x, y) ? inked[x, y, c] : c == 1 ? 255 : 0);
        var span = new KeySpan(0, 2, key, null);

        Image drawn = Paint(clip, span)[1], copied = Paint(clip, span, new() { LookWeight = 0 })[1];

        Assert.InRange(Psnr(drawn, copied, (x, y) => IsPatch(x, y) && copied[x, y, 1] == 255 && copied[x, y, 0] == 0), 30, 200);

        static bool IsPatch(int x, int y) => Math.Abs(x - 120) < 22 && Math.Abs(y - 48) < 22;
    }

    [Fact]
    public void Strokes_that_owe_nothing_to_the_frame_are_only_ever_copied()
    {
        Image[] clip = [Shapes(1, 1, hasCross: false), Shapes(1, 1, hasCross: true)];
        var span = new KeySpan(0, 2, Draw(Small, (x, y, c) => Texture(7, 3 * x, 3 * y, c)), null);

        Assert.Equal(Paint(clip, span, new() { LookWeight = 0 })[1].Pixels, Paint(clip, span)[1].Pixels);
    }

    [Fact]
    public void Uncovered_ground_meets_the_paint_around_it_without_a_step()
    {
        // A bare wall is painted as a ramp, so that any piece copied from elsewhere has the wrong tone.
        Image[] clip = [.. Enumerable.Range(0, 24).Select(i => Draw(Small, (x, y, c) =>
            IsDisc(x, y, i) ? Texture(3, x - (5 * Math.Min(i, 12)), y, c) * (c == 0 ? 1.4f : 0.3f) : 110 + (Texture(1, x, y, 1) / 8)))];
        Image key = Draw(Small, (x, y, c) => IsDisc(x, y, 0) ? (c == 0 ? 255 : 0) : 30 + x + (Texture(5, 6 * x, 6 * y, 0) / 24));

        Image last = Paint(clip, new(0, 24, key, null))[^1];

        int[] steps = [.. from y in Enumerable.Range(20, 56) from x in Enumerable.Range(12, 56) select Step(x, y)];
        Assert.InRange(steps.Count(step => step > 16), 0, 30);

        int Step(int x, int y) => Math.Max(Math.Abs(last[x + 2, y, 1] - last[x, y, 1]), Math.Abs(last[x, y + 2, 1] - last[x, y, 1]));

        static bool IsDisc(int x, int y, int frame) => float.Hypot(x - 40 - (5 * Math.Min(frame, 12)), y - 48) < 22;
    }

    [Fact]
    public void An_outline_that_changes_its_shape_stays_sharp_and_true_in_a_large_frame()
    {
        var size = new Size(1440, 720);
        Image ground = Draw(size, (x, y, c) => Texture(1, x / 4f, y / 4f, c) * 0.5f);
        Image[] clip = [.. Enumerable.Range(0, 5).Select(i => Draw(size, (x, y, c) =>
            Inside(x, y, i) ? 150 + (Texture(3, (x - (29 * i)) / 4f, y / 4f, c) * 0.4f) : ground[x, y, c]))];

        Image last = Paint(clip, new(0, 5, Draw(size, (x, y, _) => Inside(x, y, 0) ? 255 : 0), null), new() { LookWeight = 0 })[4];

        // Under half a pixel is wrong or soft for each pixel of the outline, although anchors are eight apart.
        int wrong = Enumerable.Range(0, (int)size.Area)
            .Count(i => Math.Abs(last.Pixels[4 * i] - (Inside(i % size.Width, i / size.Width, 4) ? 255 : 0)) > 64);
        Assert.InRange(wrong / (2 * Math.PI * 200), 0, 0.5);

        static bool Inside(int x, int y, int frame) =>
            float.Hypot(x - 500 - (29 * frame), y - 360) < 200 + (6 * frame * MathF.Sin(5 * MathF.Atan2(y - 360, x - 500 - (29 * frame))));
    }

    private static bool IsCross(int x, int y, int margin = 0) =>
        Math.Min(Math.Abs(x - 120 + y - 48), Math.Abs(x - 120 - y + 48)) < 3 + margin && float.Hypot(x - 120, y - 48) < 24 + margin;

    /// <summary>Discs on a pale ground.</summary>
    private static Image Shapes(int seed, float light, bool hasCross) => Draw(Small, (x, y, c) =>
    {
        ulong disc = PositionHash.Of((ulong)seed, x / 24, y / 24);
        bool isDark = (x < 72 && float.Hypot((x % 24) - 12, (y % 24) - 12) < 3 + (disc % 8)) || (hasCross && IsCross(x, y));
        return light * ((isDark ? 40 : 170) + (Texture(seed, x, y, c) / 6));
    });

    private static (Image[] Clip, KeySpan Span) NoisyCross()
    {
        var random = new Random(1);
        Image[] clip = [.. Enumerable.Range(0, 8).Select(i => Shapes(1, 1, hasCross: i > 0))
            .Select(frame => Draw(Small, (x, y, c) => frame[x, y, c] + random.Next(-5, 6)))];
        return (clip, new(0, clip.Length, Inked(clip[0], 1), null));
    }

    /// <summary>A cartoon look: other colours, with a line along the dark side of each edge.</summary>
    private static Image Inked(Image frame, float light) => Draw(Small, (x, y, c) =>
    {
        float around = (At(x - 2, y) + At(x + 2, y) + At(x, y - 2) + At(x, y + 2)) / 4;
        return around - At(x, y) > 20 ? 0 : c == 2 ? 280 - At(x, y) : 60 + (0.9f * At(x, y));

        float At(int u, int v) => frame[Math.Clamp(u, 0, Small.Width - 1), Math.Clamp(v, 0, Small.Height - 1), 1] / light;
    });
}
