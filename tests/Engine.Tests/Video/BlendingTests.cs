using Likewise.Engine.Pixels;
using static Likewise.Engine.Tests.Video.Scenes;

namespace Likewise.Engine.Tests.Video;

public sealed class BlendingTests
{
    private static readonly Size Small = new(128, 80);
    private static readonly Image[] Still = [.. Enumerable.Repeat(View(Small, 1), 21)];

    [Fact]
    public void Unrelated_strokes_keep_their_contrast_on_the_way()
    {
        Image early = Speckles(5), late = Speckles(6);

        Image[] result = Paint(Still, new(0, 20, early, late));

        // A plain mix would fall to 0.71 half way.
        Assert.All(result, frame => Assert.InRange(Contrast(frame) / Contrast(early), 0.92, 1.08));
        Assert.InRange(Psnr(result[1], early), 40, 200);
        Assert.InRange(Psnr(result[19], late), 40, 200);

        static Image Speckles(int seed) => Draw(Small, (x, y, _) => Texture(seed, 8 * x, 8 * y, 0));

        static double Contrast(Image image) =>
            Math.Sqrt(Enumerable.Range(0, (int)Small.Area).Average(i => Math.Pow(image.Pixels[4 * i] - 128, 2)));
    }

    [Fact]
    public void Hard_grain_keeps_its_contrast_between_pixels_and_between_keys()
    {
        Image[] clip = [.. Enumerable.Range(0, 7).Select(i => View(Small, 1, 0.5f * i, 0.3f * i))];
        Image early = Grain(5), late = Grain(6);

        Image[] result = Paint(clip, new(0, 6, early, late));

        Assert.All(result, frame => Assert.InRange(FineContrast(frame) / FineContrast(early), 0.9, 1.1));

        static Image Grain(ulong seed) => Draw(Small, (x, y, _) => 90 + (PositionHash.Of(seed, (x + (y % 2)) / 2, y) % 77));

        static double FineContrast(Image image) => (
            from y in Enumerable.Range(8, Small.Height - 16)
            from x in Enumerable.Range(8, Small.Width - 16)
            select Math.Abs((4 * image[x, y]) - image[x - 1, y] - image[x + 1, y] - image[x, y - 1] - image[x, y + 1])).Average();
    }

    [Fact]
    public void Colour_passes_evenly_from_one_key_to_the_next()
    {
        Image[] result = Paint(Still, new(0, 20, Draw(Small, (_, _, _) => 20), Draw(Small, (_, _, _) => 220)));

        Assert.All(result, (frame, i) => Assert.InRange(frame[64, 40], 18 + (10 * i), 22 + (10 * i)));
    }

    [Fact]
    public void Each_spot_takes_the_key_that_saw_it()
    {
        // The left half changes at frame 3, and only the late key shows it as it is from then on.
        Image changed = Draw(Small, (x, y, c) => Texture(x < 64 ? 9 : 1, x, y, c)), early = View(Small, 5), late = View(Small, 6);
        Image[] clip = [.. Enumerable.Range(0, 41).Select(i => i < 3 ? Still[0] : changed)];

        Image frame = Paint(clip, new(0, 40, early, late))[12];

        Assert.True(Psnr(frame, late, (x, _) => x < 50) > Psnr(frame, early, (x, _) => x < 50) + 8);
        Assert.True(Psnr(frame, early, (x, _) => x > 78) > Psnr(frame, late, (x, _) => x > 78) + 8);
    }
}
