using System.Numerics;
using Likewise.Engine.Flow;
using Likewise.Engine.Pixels;
using Likewise.Engine.Tests.Video;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Tests.Flow;

public sealed class OpticalFlowTests
{
    private static readonly Size Frame = new(161, 107);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.3f, -0.6f)]
    [InlineData(-4.5f, 2.25f)]
    [InlineData(17, -9)]
    public void A_shift_is_found_to_a_tenth_of_a_pixel(float x, float y)
    {
        Motion motion = Estimate(Scenes.View(Frame, 1, x, y), Scenes.View(Frame, 1));

        Assert.InRange(Points().Average(point => Vector2.Distance(motion.At(point), new(x, y))), 0, 0.1);
    }

    [Fact]
    public void A_turn_is_followed_through_a_change_of_brightness()
    {
        var turn = Matrix3x2.CreateRotation(0.06f, new(80, 53));
        Image turned = Scenes.Draw(Frame, (x, y, c) =>
            Vector2.Transform(new(x, y), turn) is var at ? Scenes.Texture(2, at.X, at.Y, c) + 15 : 0);

        Motion motion = Estimate(turned, Scenes.View(Frame, 2));

        Assert.InRange(Points().Average(point => Vector2.Distance(point + motion.At(point), Vector2.Transform(point, turn))), 0, 0.3);
    }

    [Fact]
    public void What_a_moving_object_uncovers_is_found_to_have_been_hidden()
    {
        Image before = WithSquareAt(50), after = WithSquareAt(58);

        Motion back = Estimate(after, before), forth = Estimate(before, after);

        double Hidden(int left, int right) => Points().Where(point => point.X >= left && point.X < right && point.Y is > 35 and < 70)
            .Average(point => forth.Undoes(point, back.At(point)) ? 0 : 1);
        Assert.InRange(Hidden(50, 58), 0.7, 1);
        Assert.InRange(Hidden(0, 40) + Hidden(68, 98), 0, 0.02);
        Assert.InRange(back.At(new(83, 53)).X, -8.2, -7.8);

        static Image WithSquareAt(int left) =>
            Scenes.Draw(Frame, (x, y, c) =>
                x >= left && x < left + 50 && y is >= 28 and < 78 ? Scenes.Texture(4, x - left, y, c) : Scenes.Texture(3, x, y, c));
    }

    private static IEnumerable<Vector2> Points() =>
        Enumerable.Range(0, (int)Frame.Area).Select(i => new Vector2(i % Frame.Width, i / Frame.Width));

    private static Motion Estimate(Image from, Image to)
    {
        LumaPyramid a = new(Frame), b = new(Frame);
        a.Load(from, Compute.Default);
        b.Load(to, Compute.Default);
        return new OpticalFlow(Frame).Estimate(a, b, Compute.Default);
    }
}
