using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video;
using static Likewise.Engine.Tests.Video.Scenes;

namespace Likewise.Engine.Tests.Video;

public sealed class TrackingTests
{
    private const int Scene = 1;
    private const int Strokes = 2;

    private static readonly Size Small = new(128, 80);

    [Theory]
    [InlineData(2, 0, false)]
    [InlineData(-1.3f, 0.45f, false)]
    [InlineData(0.7f, -0.8f, true)]
    public void Thirty_frames_into_a_pan_the_key_has_only_shifted(float x, float y, bool backwards)
    {
        Image[] clip = [.. Enumerable.Range(0, 31).Select(i => backwards ? 30 - i : i).Select(i => View(Small, Scene, i * x, i * y))];
        Image key = View(Small, Strokes);

        Image last = backwards ? Paint(clip, new(0, 30, null, key))[0] : Paint(clip, new(0, 31, key, null))[30];

        double psnr = Psnr(last, View(Small, Strokes, 30 * x, 30 * y), (u, v) => Overlaps(u + (30 * x), v + (30 * y), Small));
        Assert.InRange(psnr, 36, 200);
    }

    [Fact]
    public void A_large_frame_is_tracked_small_and_painted_sharp()
    {
        var size = new Size(701, 397);
        Image[] clip = [.. Enumerable.Range(0, 4).Select(i => View(size, Scene, i * 7.3f, i * -2.1f))];

        Image last = Paint(clip, new(0, 4, View(size, Strokes), null))[3];

        Assert.InRange(Psnr(last, View(size, Strokes, 21.9f, -6.3f), (x, y) => Overlaps(x + 21.9f, y - 6.3f, size)), 36, 200);
    }

    [Fact]
    public void Paint_on_a_bare_sky_moves_with_the_camera()
    {
        var random = new Random(3);
        Image[] clip =
        [
            .. Enumerable.Range(0, 20).Select(i =>
                Draw(Small, (x, y, c) => (y < 45 ? 180 : Texture(Scene, x + (1.5f * i), y, c)) + random.Next(-3, 4))),
        ];

        Image last = Paint(clip, new(0, 20, View(Small, Strokes), null))[19];

        Assert.InRange(Psnr(last, View(Small, Strokes, 28.5f), (x, y) => x < 95 && y < 40), 26, 200);
    }

    [Fact]
    public void A_still_scene_keeps_the_key_exactly()
    {
        Image key = View(Small, Strokes);

        Image[] result = Paint([.. Enumerable.Repeat(View(Small, Scene), 6)], new(0, 6, key, null));

        Assert.All(result, frame => Assert.Equal(key.Pixels, frame.Pixels));
    }

    [Fact]
    public void Noise_and_a_change_of_exposure_do_not_move_the_paint()
    {
        var random = new Random(1);
        Image[] clip = [.. Enumerable.Range(0, 20).Select(i =>
            Draw(Small, (x, y, c) => (Texture(Scene, x, y, c) * (1 - (0.02f * i))) + random.Next(-6, 7)))];
        Image key = View(Small, Strokes);

        Assert.InRange(Psnr(key, Paint(clip, new(0, 20, key, null), new() { FollowsLight = false })[^1]), 35, 200);
    }

    [Fact]
    public void Paint_stays_on_a_moving_object_and_leaves_no_trail()
    {
        Image key = Draw(Small, (x, y, c) => c == (Radius(x, y, 0) < 18 ? 0 : 2) ? 255 : 0);

        Image last = Paint(MovingDisc(16), new(0, 16, key, null))[15];

        var red = Enumerable.Range(0, (int)Small.Area).ToLookup(i =>
            last.Pixels[4 * i] > 128, i => Radius(i % Small.Width, i / Small.Width, 15));
        Assert.InRange(red[true].Max(), 16, 23);
        Assert.InRange(red[false].Min(), 14, 20);
    }

    [Fact]
    public void A_keys_alpha_moves_with_the_object_and_the_clip_shows_elsewhere()
    {
        Image[] clip = MovingDisc(10);
        Image key = Draw(Small, (_, _, c) => c == 1 ? 255 : 0);
        for (int i = 0; i < Small.Area; i++)
        {
            key.Pixels[(4 * i) + 3] = Radius(i % Small.Width, i / Small.Width, 0) < 14 ? byte.MaxValue : byte.MinValue;
        }

        Image over = Paint(clip, new(0, 10, key, null))[9], alone = Paint(clip, new(0, 10, key, null), new() { OverClip = false })[9];

        Assert.InRange(Psnr(over, clip[9], (x, y) => Radius(x, y, 9) > 20), 50, 200);
        Assert.Equal([0, 255, 0, 255], over.Pixel(30 + 36, 40).ToArray());
        Assert.Equal((255, 0), (alone[30 + 36, 40, 3], alone[30, 40, 3]));
    }

    [Fact]
    public void The_far_side_of_a_turning_object_is_painted_from_the_mirror_image()
    {
        Image[] clip = [View(Small, Scene), .. Enumerable.Repeat(Flipped(Scene), 14)];
        var span = new KeySpan(0, 15, View(Small, Strokes), null);

        Assert.InRange(Psnr(Paint(clip, span, new() { CutThreshold = 1, TemporalWeight = 0 })[^1], Flipped(Strokes)), 27, 200);
        Assert.InRange(
            Psnr(Paint(clip, span, new() { CutThreshold = 1, TemporalWeight = 0, Mirror = false })[^1], Flipped(Strokes)), 0, 20);

        static Image Flipped(int seed) => Draw(Small, (x, y, c) => Texture(seed, Small.Width - 1 - x, y, c));
    }

    [Fact]
    public void Threads_vector_width_and_scratch_space_do_not_change_the_pixels()
    {
        var size = new Size(640, 400);
        Image[] clip =
            [.. Enumerable.Range(0, 4).Select(i => Draw(size, (x, y, c) => Texture(Scene, x + (x < 300 ? 9 * i : -5 * i), y + i, c)))];
        var span = new KeySpan(0, 3, clip[3], clip[0]);

        Image[] one = Paint(clip, span, compute: new() { Threads = 1, VectorWidth = VectorWidth.Scalar });
        Image[] many = Paint(new SpanPainter(Source(clip), size, new()) { ReversalBytes = 1 }, span, new() { Threads = 5 });

        Assert.Equal(one.Select(frame => Convert.ToBase64String(frame.Pixels)), many.Select(frame => Convert.ToBase64String(frame.Pixels)));
    }

    [Fact]
    public void Any_size_and_any_content_gives_opaque_frames()
    {
        var random = new Random(7);
        for (int trial = 0; trial < 40; trial++)
        {
            var size = new Size(random.Next(1, trial < 10 ? 5 : 70), random.Next(1, trial < 10 ? 5 : 70));
            Image[] clip = [.. Enumerable.Range(0, 5).Select(_ =>
                random.Next(4) == 0 ? Draw(size, (_, _, _) => 0) : Draw(size, (_, _, _) => random.Next(256)))];
            var options = new VideoOptions { CutThreshold = 1, Mirror = trial % 2 == 0, Quality = (Quality)(trial % 3), OverClip = false };

            Image[] result = Paint(clip, new(0, 4, clip[1], clip[2]), options);

            Assert.Equal(4, result.Length);
            Assert.All(result, frame => Assert.True(frame.IsOpaqueRgba(), $"trial {trial} at {size}"));
        }
    }

    [Fact]
    public void Progress_rises_to_one_and_canceling_stops_the_work()
    {
        Image[] clip = MovingDisc(8);
        var span = new KeySpan(0, 7, clip[0], clip[7]);
        List<double> shares = [];
        using var stop = new CancellationTokenSource();

        Paint(clip, span, compute: new() { Progress = shares.Add });

        Assert.Equal(shares.Order(), shares);
        Assert.Equal(1, shares[^1], 6);
        Assert.Throws<OperationCanceledException>(() =>
            Paint(clip, span, compute: new() { Cancellation = stop.Token, Progress = _ => stop.Cancel() }));
    }

    private static bool Overlaps(float x, float y, Size size) => x >= 0 && y >= 0 && x <= size.Width - 1 && y <= size.Height - 1;

    private static float Radius(int x, int y, int frame) => float.Hypot(x - 30 - (4 * frame), y - 40);

    private static Image[] MovingDisc(int frames) =>
    [
        .. Enumerable.Range(0, frames).Select(i => Draw(
            Small, (x, y, c) =>
                Radius(x, y, i) < 18 ? (Texture(3, x - (4 * i), y, c) / 2) + (c == 0 ? 120 : 0) : Texture(Scene, x, y, c) * 0.7f)),
    ];
}
