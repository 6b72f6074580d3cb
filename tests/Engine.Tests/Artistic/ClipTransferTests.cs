using Likewise.Engine.Artistic;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Tests.Video.Scenes;

namespace Likewise.Engine.Tests.Artistic;

public sealed class ClipTransferTests
{
    private static readonly Size Small = new(128, 80);
    private static readonly Image Painting = Draw(new(96, 96), (x, y, c) => Texture(9, 3 * x, 2 * y, c));

    [Fact]
    public void Along_a_pan_each_key_keeps_the_strokes_of_the_one_before()
    {
        const int Speed = 3;
        Image[] clip = [.. Enumerable.Range(0, 40).Select(i => View(Small, 1, Speed * i))];

        PaintedFrame[] result = Repaint(clip, Compute.Default);

        int[] keys = [.. Enumerable.Range(0, clip.Length).Where(i => result[i].IsKey)];
        Assert.InRange(keys.Length, 2, 4);
        foreach (var (first, second) in keys.Zip(keys.Skip(1)))
        {
            int shift = Speed * (second - first);
            Image moved = Draw(Small, (x, y, c) => result[first].Picture[Math.Min(x + shift, Small.Width - 1), y, c]);
            Image apart = ArtisticTransfer.Run(Painting, clip[second], new(), Compute.Default).Picture;
            Assert.InRange(Psnr(result[second].Picture, moved, (x, _) => x + shift < Small.Width - 16), 32, 200);
            Assert.InRange(Psnr(apart, moved, (x, _) => x + shift < Small.Width - 16), 0, 24);
        }
    }

    [Fact]
    public void Every_shot_is_painted_keeps_its_transparency_and_is_the_same_on_any_threads()
    {
        Image[] clip = [.. new[] { 1, 1, 1, 2, 3, 3 }.Select((seed, i) => View(Small, seed, i))];
        clip[4].Pixel(5, 5)[3] = 7;

        PaintedFrame[] one = Repaint(clip, new() { Threads = 1 }), many = Repaint(clip, new() { Threads = 4 });

        Assert.Equal(3, one.Count(frame => frame.IsKey));
        Assert.All(clip, (frame, i) => Assert.InRange(Psnr(one[i].Picture, frame), 0, 25));
        Assert.Equal((7, 255), (one[4].Picture[5, 5, 3], one[5].Picture[5, 5, 3]));
        Assert.Equal(one.Select(frame => frame.Picture.Pixels), many.Select(frame => frame.Picture.Pixels));
    }

    private static PaintedFrame[] Repaint(Image[] clip, Compute compute) =>
    [
        .. new ClipTransfer(Source(clip), Source(clip), Small, clip.Length)
            .Paint(Painting, new(), new MemoryStream(), new MemoryStream(), compute)
            .Select(frame => frame with { Picture = frame.Picture.Clone() }),
    ];
}
