using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video;
using Likewise.Engine.Video.Keys;
using static Likewise.Engine.Tests.Video.Scenes;

namespace Likewise.Engine.Tests.Video;

public sealed class ShotTests
{
    private static readonly Size Small = new(128, 80);
    private static readonly Image Red = Draw(Small, (_, _, c) => c == 0 ? 255 : 0);
    private static readonly Image Blue = Draw(Small, (_, _, c) => c == 2 ? 255 : 0);

    [Fact]
    public void No_paint_crosses_a_cut_and_a_shot_without_a_key_stays_as_it_was()
    {
        Image[] clip = [.. Shot(1, 3), .. Shot(2, 3), .. Shot(3, 4)];

        Image[] result = Paint(clip, new(0, 9, Red, Blue));

        Image[] expected = [Red, Red, Red, .. clip[3..6], Blue, Blue, Blue];
        Assert.All(result, (frame, i) => Assert.Equal(expected[i].Pixels, frame.Pixels));
    }

    [Fact]
    public void Cuts_right_beside_the_keys_hold_too()
    {
        Image[] clip = [.. Shot(1, 1), .. Shot(2, 2), .. Shot(3, 1)];

        Assert.Equal([Red.Pixels, clip[1].Pixels, clip[2].Pixels], Paint(clip, new(0, 3, Red, Blue)).Select(frame => frame.Pixels));
    }

    [Theory]
    [InlineData("flash", false)]
    [InlineData("whip pan", false)]
    [InlineData("passer-by", false)]
    [InlineData("other scene", true)]
    [InlineData("black", true)]
    [InlineData("other colours", true)]
    public void A_cut_is_told_from_what_happens_within_a_shot(string change, bool isCut)
    {
        Image next = Draw(Small, (x, y, c) => change switch
        {
            "flash" => (Texture(1, x, y, c) * 0.9f) + 70,
            "whip pan" => Texture(1, x + 14, y, c),
            "passer-by" => Texture(x < 50 ? 2 : 1, x, y, c),
            "other scene" => Texture(2, x, y, c),
            "black" => 0,
            _ => Texture(1, x, y, c) * (c == 1 ? 0.3f : 1),
        });

        Image second = Paint([View(Small, 1), next], new(0, 2, Red, null))[1];

        Assert.Equal((isCut ? next : Red).Pixels, second.Pixels);
    }

    [Fact]
    public void Letterbox_bars_do_not_hide_a_cut()
    {
        Image[] clip = [Boxed(1), Boxed(2)];

        Assert.Equal(clip[1].Pixels, Paint(clip, new(0, 2, Red, null))[1].Pixels);

        static Image Boxed(int seed) => Draw(Small, (x, y, c) => y is < 11 or > 68 ? 0 : Texture(seed, x, y, c));
    }

    [Fact]
    public void Each_shot_gets_a_key_and_a_long_pan_gets_several()
    {
        Image[] clip = [.. Shot(1, 14, speed: 0), .. Shot(2, 40, speed: 4), .. Shot(3, 1)];

        int[] keys = Suggest(clip, null);

        Assert.Single(keys, key => key < 14);
        Assert.Equal(3, keys.Count(key => key is >= 14 and < 54));
        Assert.Equal(54, keys[^1]);
        Assert.InRange(Assert.Single(Suggest(clip, 1)), 28, 40);
    }

    [Fact]
    public void Exactly_as_many_frames_are_picked_as_asked_for()
    {
        Image[] clip = [.. Shot(1, 3, speed: 0), .. Shot(2, 4, speed: 5)];
        for (int count = 1; count <= clip.Length; count++)
        {
            int[] keys = Suggest(clip, count);

            Assert.Equal(count, keys.Length);
            Assert.Equal(keys.Distinct().Order(), keys);
            Assert.InRange(keys[^1], 0, clip.Length - 1);
        }
    }

    [Fact]
    public void A_sharp_frame_is_preferred()
    {
        Image blurred = Draw(Small, (x, y, c) => (Texture(1, x - 2, y, c) + Texture(1, x, y, c) + Texture(1, x + 2, y, c)) / 3);
        Image[] clip = [.. Enumerable.Range(0, 15).Select(i => i == 9 ? View(Small, 1) : blurred)];

        Assert.Equal([9], Suggest(clip, null));
    }

    private static Image[] Shot(int seed, int frames, float speed = 1) =>
        [.. Enumerable.Range(0, frames).Select(i => View(Small, seed, i * speed))];

    private static int[] Suggest(Image[] clip, int? count) =>
        KeySuggester.Suggest(Source(clip), Small, clip.Length, count, new VideoOptions().CutThreshold, Compute.Default);
}
