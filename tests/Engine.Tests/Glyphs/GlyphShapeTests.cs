using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Tests.Glyphs;

public class GlyphShapeTests
{
    [Theory]
    [InlineData(1.0, 0.3)]
    [InlineData(3.0, 0.5)]
    [InlineData(6.0, 0.5)]
    [InlineData(6.0, 0.9)]
    [InlineData(14.0, 0.2)]
    public void The_stroke_radius_is_found_at_any_width_and_slant(double radius, double endX) =>
        Assert.Equal(radius, Shape(Masks.Strokes(160, radius, (0.5, 0.15, endX, 0.85))).StrokeRadius, tolerance: 0.6);

    [Fact]
    public void A_ragged_mass_is_as_thick_as_its_body_and_not_its_spikes()
    {
        Image burr = Masks.Of(200, 200, (x, y) =>
            double.Hypot(x - 100, y - 100) < (Math.Sin(40 * Math.Atan2(y - 100, x - 100)) > 0 ? 90 : 70));
        Assert.InRange(Shape(burr).StrokeRadius, 15, 70);
    }

    [Fact]
    public void The_skeleton_of_a_bar_has_no_branches_into_the_corners()
    {
        Image skeleton = Shape(Masks.Of(100, 41, (x, y) => x is >= 10 and < 90 && y is >= 10 and <= 30)).Skeleton;
        Assert.All(Enumerable.Range(12, 56), x => Assert.Equal(255, skeleton[x, 10]));
        Assert.All(Enumerable.Range(0, 21).Where(y => Math.Abs(y - 10) > 1), y => Assert.False(skeleton.Row(y).ContainsAnyExcept((byte)0)));
    }

    [Fact]
    public void Normalised_distance_is_0_on_the_skeleton_and_1_on_the_outline_of_thick_and_thin_strokes()
    {
        GlyphShape shape = Shape(Masks.Of(120, 200, (x, y) => y is >= 10 and < 190 && x is (>= 20 and <= 30) or (>= 70 and <= 100)));
        FloatPlane distance = shape.NormalizedDistance(unit: 10);
        Assert.Equal(0, distance[25, 100], tolerance: 0.1);
        Assert.Equal(0, distance[85, 100], tolerance: 0.1);
        Assert.Equal(0.5, distance[77, 100], tolerance: 0.05);
        Assert.Equal(1, distance[20, 100], tolerance: 0.1);
        Assert.Equal(1, distance[70, 100], tolerance: 0.1);
        Assert.Equal(2.45, distance[115, 100], tolerance: 0.01);
    }

    [Fact]
    public void A_thin_tip_does_not_count_as_a_whole_stroke()
    {
        GlyphShape shape = Shape(Masks.Of(200, 61, (x, y) => x is >= 10 and < 190 && Math.Abs(y - 30) <= (x < 170 ? 10 : 1)));
        Assert.True(shape.NormalizedDistance(10)[180, 30] > 0.8);
    }

    [Fact]
    public void Margins_are_the_room_around_the_ink() =>
        Assert.Equal(new(3, 5, 10, 1), Margins.Around(Masks.Of(20, 10, (x, y) => x is >= 3 and < 10 && y is >= 5 and < 9)));

    private static GlyphShape Shape(Image mask) => new(mask, Compute.Default);
}
