using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video;
using Likewise.Engine.Video.Coloring;
using static Likewise.Engine.Tests.Video.Scenes;

namespace Likewise.Engine.Tests.Video;

/// <summary>Black-and-white clips whose key only adds colour.</summary>
public sealed class ColoringTests
{
    private const int Length = 12;

    private static readonly Size Small = new(192, 112);

    // Each leaves brightness as it is.
    private static readonly float[] Orange = [50, -15, -54], Blue = [-40, 8, 64], Green = [-30, 24, -45];

    [Theory]
    [InlineData(1, 7, 0)]
    [InlineData(4, -6, 0)]
    [InlineData(7, 8, 3)]
    public void A_quick_thing_keeps_its_hue_and_leaves_none_on_the_ground_that_it_crosses(int seed, int speed, int rest)
    {
        Image[] truth = Shoot(seed, speed, rest, hasColor: true), clip = Shoot(seed, speed, rest, hasColor: false);

        Image[] result = Paint(clip, new(0, Length, truth[0], null));

        Assert.All(result, (frame, i) =>
        {
            Assert.InRange(ForeignShare((x, y) => FromDisc(x, y, speed * Math.Max(0, i - rest), speed) < 10), 0, 0.1);
            Assert.InRange(ForeignShare((x, y) => Math.Abs(y - 56) is > 2 and < 20 && x + i < Small.Width
                && FromDisc(x + i, y, 0, speed) > 22 && FromDisc(x, y, speed * Math.Max(0, i - rest), speed) > 20), 0, 0.005);

            // The three hues are further apart than twice this.
            double ForeignShare(Func<int, int, bool> counts) =>
                (from y in Enumerable.Range(0, Small.Height)
                 from x in Enumerable.Range(0, Small.Width)
                 where counts(x, y)
                 select Enumerable.Range(0, 3).Any(c => Math.Abs(frame[x, y, c] - truth[i][x, y, c]) > 38) ? 1 : 0).Average();
        });
    }

    [Fact]
    public void Brightness_is_the_clips_own_also_where_the_key_shows_nothing_like_it()
    {
        Image key = Shoot(1, 7, 0, hasColor: true)[0];
        Image[] clip = Shoot(1, 7, 0, hasColor: false);
        clip[^1].Paste(Draw(new(40, 12), (x, y, _) => (x + y) % 3 == 0 ? 170 : 80), 120, 4);

        Image last = Paint(clip, new(0, Length, key, null))[^1];

        Assert.InRange(Psnr(Gray(last), clip[^1]), 45, 200);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.15f, 0)]
    [InlineData(0, 4)]
    public void A_key_that_only_adds_colour_is_a_colouring_over_sepia_and_with_noise(float sepia, int noise)
    {
        var random = new Random(1);
        Image key = Shoot(1, 7, 0, hasColor: true)[0], gray = Gray(key);
        Image frame = Draw(Small, (x, y, c) => gray[x, y] * (1 + (sepia * (1 - c))));

        Assert.True(KeyKind.IsColoring(Draw(Small, (x, y, c) => key[x, y, c] + random.Next(-noise, noise + 1)), frame));
    }

    [Theory]
    [InlineData(14, 2, 20)]
    [InlineData(24, 24, 128)]
    public void A_stroke_or_a_retouch_on_a_colouring_stays_in_every_frame(int width, int height, int level)
    {
        Image key = Shoot(1, 0, 0, hasColor: true)[0], frame = Gray(key);
        key.Paste(Draw(new(width, height), (_, _, _) => level), 20, 20);

        Image last = Paint([frame, frame, frame], new(0, 3, key, null))[^1];

        Assert.InRange(Psnr(last, key, (x, y) => x is >= 20 and < 34 && y is 20 or 21), 35, 200);
    }

    [Fact]
    public void Other_hues_over_a_frame_in_colour_are_a_painting()
    {
        Image frame = Shoot(1, 7, 0, hasColor: true)[0], gray = Gray(frame);

        Assert.False(KeyKind.IsColoring(Draw(Small, (x, y, c) => (2 * gray[x, y]) - frame[x, y, c]), frame));
    }

    [Theory]
    [InlineData(37, 29)]
    [InlineData(9, 8)]
    [InlineData(701, 403)]
    public void Any_size_is_coloured_to_its_border_and_alike_on_any_number_of_threads(int width, int height)
    {
        Image key = Draw(new(width, height), (x, y, c) => Brightness(1, x, y) + (Orange[c] * (1 + (0.2f * x / width))));
        Image[] clip = [Gray(key), Gray(key), Gray(key)];
        var span = new KeySpan(0, 3, key, null);

        Image last = Paint(clip, span, compute: new Compute { Threads = 1 })[^1];

        Assert.InRange(Psnr(last, key), 42, 200);
        Assert.Equal(last.Pixels, Paint(clip, span, compute: new Compute { Threads = 3 })[^1].Pixels);
    }

    /// <summary>A pan over a blue wall and a green floor. A lighter, orange disc rests for some frames and then runs.</summary>
    internal static Image[] Shoot(int seed, int speed, int rest, bool hasColor, int length = Length) =>
    [
        .. Enumerable.Range(0, length).Select(i => Draw(Small, (x, y, c) =>
        {
            float run = speed * Math.Max(0, i - rest), color = hasColor ? 1 : 0;
            return FromDisc(x, y, run, speed) < 14
                ? Brightness(seed + 1, x - run, y) + 35 + (color * Orange[c])
                : Brightness(seed, x + i, y) + (color * (y < 56 ? Blue : Green)[c]);
        })),
    ];

    private static float FromDisc(int x, int y, float run, int speed) => float.Hypot(x - 96 + (5 * speed) - run, y - 56);

    private static float Brightness(int seed, float x, float y) => 50 + (0.6f * Texture(seed, x, y, 0));

    private static Image Gray(Image image) => Draw(image.Size, (x, y, _) => Luma.Of(image[x, y, 0], image[x, y, 1], image[x, y, 2]));
}
