using Likewise.Engine.Pixels;
using static Likewise.Engine.Tests.Video.Scenes;

namespace Likewise.Engine.Tests.Video;

/// <summary>Everyday shoots, in which paint must know what it belongs to.</summary>
public sealed class ShootTests
{
    private static readonly Size Small = new(192, 112);

    [Theory]
    [InlineData(3, 0)]
    [InlineData(-4, 1)]
    public void Scenery_on_a_green_screen_stands_still_while_an_actor_crosses_it(int across, int down)
    {
        var random = new Random(1);
        Image[] clip = [.. Enumerable.Range(0, 8).Select(i => Draw(Small, (x, y, c) =>
            (Radius(x, y, i) < 36 ? Texture(3, x - (across * i), y - (down * i), c) : c == 1 ? 180 : 50) + random.Next(-2, 3)))];
        Image key = View(Small, 2);

        Image last = Paint(clip, new(0, 8, key, null))[7];

        Assert.InRange(Psnr(last, key, (x, y) => Enumerable.Range(0, 8).All(i => Radius(x, y, i) > 44)), 40, 200);

        float Radius(int x, int y, int frame) => float.Hypot(x - 96 - (across * frame), y - 80 - (down * frame));
    }

    [Fact]
    public void A_shaded_wall_moves_with_its_sitter_when_the_camera_pans()
    {
        Image[] clip = [.. Enumerable.Range(0, 10).Select(i => Draw(Small, (x, y, c) =>
            float.Hypot(x + (2 * i) - 100, y - 80) < 36 ? Texture(3, x + (2 * i), y, c) : 60 + (0.6f * (x + (2 * i)))))];

        Image last = Paint(clip, new(0, 10, View(Small, 2), null))[9];

        Assert.InRange(Psnr(last, View(Small, 2, 18), (x, _) => x < 170), 30, 200);
    }

    [Theory]
    [InlineData(1, 7)]
    [InlineData(5, -6)]
    public void A_layer_stays_on_its_quick_thing_and_leaves_nothing_behind(int seed, int speed)
    {
        Image[] clip = [.. Enumerable.Range(0, 9).Select(i => Draw(Small, (x, y, c) =>
            Radius(x, y, i) < 16
                ? (0.6f * Texture(seed + 1, x - (speed * i), y, c)) + (c == 0 ? 110 : 40)
                : 0.8f * Texture(seed, x, y, c)))];
        var key = new Image(Small.Width, Small.Height);
        (int X, int Y)[] pixels = [.. from y in Enumerable.Range(0, Small.Height) from x in Enumerable.Range(0, Small.Width) select (x, y)];
        foreach (var (x, y) in pixels.Where(p => Radius(p.X, p.Y, 0) < 16))
        {
            key.Pixel(x, y).Fill(255);
        }

        Assert.All(Paint(clip, new(0, 9, key, null), new() { OverClip = false }), (frame, i) =>
        {
            float[] painted = [.. pixels.Where(p => frame[p.X, p.Y, 3] > 127).Select(p => Radius(p.X, p.Y, i))];
            Assert.InRange(painted.Count(radius => radius > 20) / (MathF.PI * 16 * 16), 0, 0.02);
            Assert.InRange(painted.Count(radius => radius < 16) / (MathF.PI * 16 * 16), 0.95, 1.02);
        });

        float Radius(int x, int y, int frame) => float.Hypot(x - 96 - (speed * frame), y - 56);
    }

    [Theory]
    [InlineData(0.1f, 0.1f)]
    [InlineData(1.2f, 0.7f)]
    public void A_retouched_patch_takes_the_light_of_the_footage(float red, float rest)
    {
        Image[] clip = [.. Enumerable.Range(0, 13).Select(i => Draw(Small, (x, y, c) => 0.7f * Texture(1, x, y, c) * Light(i, c)))];
        var key = new Image(Small.Width, Small.Height);
        key.Paste(Draw(new(30, 30), (_, _, _) => 150), 60, 40);

        Image[] result = Paint(clip, new(0, 13, key, null), new() { CutThreshold = 1 });

        Assert.All(result, (frame, i) => Assert.All([0, 1, 2], c => Assert.Equal(150 * Light(i, c), frame[75, 55, c], tolerance: 3f)));

        float Light(int frame, int channel) => float.Lerp(1, channel == 0 ? red : rest, frame / 12f);
    }
}
