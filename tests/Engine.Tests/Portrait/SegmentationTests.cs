using System.Numerics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Portrait;

namespace Likewise.Engine.Tests.Portrait;

public class SegmentationTests
{
    [Fact]
    public void Each_part_of_the_head_has_its_own_segment()
    {
        Vector2[] handles =
        [
            .. Arc(17, new(150, 170), new(85, 140), 180, -180), .. Arc(5, new(110, 148), new(28, 8), 180, 180),
                .. Arc(5, new(190, 148), new(28, 8), 180, 180),
            new(150, 168), new(150, 185), new(150, 200), new(150, 215), .. Arc(5, new(150, 226), new(22, 6), 180, -180),
            .. Arc(6, new(110, 170), new(18, 8), 180, 300), .. Arc(6, new(190, 170), new(18, 8), 180, 300),
            .. Arc(12, new(150, 265), new(32, 18), 180, 330), .. Arc(8, new(150, 265), new(26, 7), 180, 315),
            .. Arc(11, new(150, 170), new(85, 90), 195, 150),
        ];

        Image segments = Segmentation.Draw(handles, new(0, 0, 300, 340));

        Assert.All<(int X, int Y, Vector3 Color)>(
            [
                (5, 330, Segmentation.Background), (150, 60, Segmentation.Hair),
                    (100, 220, Segmentation.Skin), (110, 144, Segmentation.Brow),
                (150, 218, Segmentation.Nose), (190, 170, Segmentation.Eye), (150, 278, Segmentation.Lip),
                    (150, 265, Segmentation.OralCavity),
            ],
            part =>
                Assert.Equal([(byte)part.Color.X, (byte)part.Color.Y, (byte)part.Color.Z], segments.Pixel(part.X, part.Y).ToArray()));
    }

    private static IEnumerable<Vector2> Arc(int count, Vector2 center, Vector2 radii, float start, float sweep) =>
        Enumerable.Range(0, count)
        .Select(i => (start + (sweep * i / (count - 1))) / 180)
        .Select(turn => center + (radii * new Vector2(float.CosPi(turn), float.SinPi(turn))));
}
