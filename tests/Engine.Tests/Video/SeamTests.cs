using System.Numerics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video;
using Likewise.Engine.Video.Painting;
using Likewise.Engine.Video.Tracking;

namespace Likewise.Engine.Tests.Video;

/// <summary>Two pieces of a key meet in a frame: on one side of a seam the paint has moved.</summary>
public class SeamTests
{
    private const int Cells = 12, Seam = 6, Shift = 4;

    public static TheoryData<int, bool> Layouts =>
        new() { { 1, false }, { 2, true }, { 4, false }, { 4, true }, { 8, false }, { 8, true }, { 16, true } };

    [Theory]
    [MemberData(nameof(Layouts))]
    public void A_seam_between_pieces_of_one_colour_does_not_show(int scale, bool isLevel)
    {
        Image key = Picture(scale, isLevel, (_, _) => 201);

        Assert.Equal(key.Pixels, Paint(key, Scenes.View(key.Size, 1), Scenes.View(key.Size, 2), scale, isLevel, error: 500).Pixels);
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Each_piece_keeps_its_place_along_a_seam_and_the_two_fade_into_each_other(int scale, bool isLevel)
    {
        // Red tells the place across the seam, and green the place along it.
        int side = Cells * AnchorField.Step * scale, step = Shift * scale * 200 / side;
        Image key = Picture(scale, isLevel, (across, _) => across * 200f / side, (_, along) => along % 7 * 40);

        Image paint = Paint(key, key, key, scale, isLevel, error: 0);

        Assert.All(Enumerable.Range(0, side), along =>
        {
            int[] gains = [.. Enumerable.Range(0, side - (Shift * scale)).Select(across => Gain(across, along, 0))];
            Assert.Equal(0, gains[0]);
            Assert.InRange(gains[^1], step - 1, step + 1);
            Assert.All(gains.Zip(gains[1..]), pair => Assert.InRange(pair.Second - pair.First, -1, 2 + (step / scale)));
            Assert.All(Enumerable.Range(0, side), across => Assert.Equal(0, Gain(across, along, 1)));
        });

        int Gain(int across, int along, int channel) =>
            At(paint, isLevel, across, along, channel) - At(key, isLevel, across, along, channel);
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public void A_doubtful_seam_follows_a_sharp_outline_in_the_frame_to_the_pixel(int scale, bool isLevel)
    {
        // One piece is dark all through the seam and the other light, and the outline lies off the seam's middle.
        int middle = (((Seam * AnchorField.Step) - 1) * scale) + (scale / 2), outline = middle + (scale / 2) + 1;
        Image key = Picture(scale, isLevel, (across, _) => across < middle + (Shift * scale / 2) ? 20 : 220);
        Image frame = Picture(scale, isLevel, (across, _) => across < outline ? 20 : 220);

        Image paint = Paint(key, key, frame, scale, isLevel, error: 500);

        Assert.InRange(At(paint, isLevel, outline - 1, key.Width / 2, 0), 20, 70);
        Assert.InRange(At(paint, isLevel, outline, key.Width / 2, 0), 170, 220);
    }

    private static byte At(Image image, bool isLevel, int across, int along, int channel) =>
        isLevel ? image[along, across, channel] : image[across, along, channel];

    private static Image Picture(int scale, bool isLevel, Func<int, int, float> red, Func<int, int, float>? green = null) => Scenes.Draw(
        new Size(Cells * AnchorField.Step, Cells * AnchorField.Step).Scaled(scale),
        (x, y, channel) => (channel == 1 ? green ?? red : red)(isLevel ? y : x, isLevel ? x : y));

    private static Image Paint(Image key, Image keyFrame, Image frame, int scale, bool isLevel, float error)
    {
        var field = new AnchorField(key.Size.InSquares(scale));
        for (int i = 0; i < field.Anchors.Length; i++)
        {
            bool hasMoved = (isLevel ? i / Cells : i % Cells) >= Seam;
            field.Anchors[i] = new() { Offset = (hasMoved ? Shift : 0) * (isLevel ? Vector2.UnitY : Vector2.UnitX), Error = error };
        }

        var dabs = new DabGrid(new(Cells, Cells));
        dabs.Load(field, Compute.Default);
        var canvas = new Image(key.Width, key.Height);
        var guide = new SeamGuide(frame, field.Exposure, new(keyFrame, 2 * key.Width));
        new AnchorPainter(dabs, guide, scale).Paint([new(new(key, 2 * key.Width), canvas, 0, 0, false)], 0, 0, key.Width, key.Height);
        return canvas;
    }
}
