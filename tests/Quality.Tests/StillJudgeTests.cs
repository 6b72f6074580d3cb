using System.Numerics;
using Likewise.Quality.Drawings;
using Likewise.Quality.Scores;

namespace Likewise.Quality.Tests;

public sealed class StillJudgeTests
{
    private const int Side = 128;

    private static readonly Picture Truth = Disc(seed: 1);
    private static readonly StillJudge Judge = new(Picture.Draw(Side, Side, point => Vector3.Zero.Fill(FromDisc(point), new(255))), Truth);

    /// <summary>A right answer with a grain of its own, as a method's is.</summary>
    private static readonly Picture Right = Disc(seed: 2);
    private static readonly Score[] OfRight = Judge.Judge(Right);

    [Fact]
    public void The_truth_scores_zero() => Assert.All(Judge.Judge(Truth), score => Assert.Equal(0, score.Value));

    [Fact]
    public void A_tint_counts_by_its_levels_in_colour_and_not_in_texture()
    {
        Score[] scores = Judge.Judge(Truth.Tinted(36, 0, -24));

        Assert.Equal(20, scores.Of("Colour"), 0.01);
        Assert.Equal(0, scores.Of("Texture"), 0.01);
        Assert.True(scores.Of("Colour") > 3 * OfRight.Of("Colour"));
    }

    [Fact]
    public void A_blur_shows_in_texture() => AssertFarWorse("Texture", Right.Blur(1.5f));

    [Fact]
    public void Strokes_that_run_the_wrong_way_show_in_texture() =>
        AssertFarWorse("Texture", Picture.Draw(Side, Side, point => Right[(int)point.Y, (int)point.X]));

    [Fact]
    public void A_shift_shows_in_the_outline() => AssertFarWorse("Outline", Right.Shifted(3));

    [Fact]
    public void One_blot_shows_in_the_worst_squares_and_hardly_in_the_mean()
    {
        Picture blotted = Picture.Draw(Side, Side, point => Right.Sample(point).Fill(Shapes.Box(point, 56, 56, 7, 7), Vector3.Zero));

        AssertFarWorse("Worst", blotted);
        Assert.True(Judge.Judge(blotted).Of("Colour") < 2 * OfRight.Of("Colour"));
    }

    [Fact]
    public void A_result_of_another_size_is_refused() => Assert.Throws<InvalidDataException>(() => Judge.Judge(new(Side, Side + 1)));

    private static void AssertFarWorse(string score, Picture spoiled) =>
        Assert.InRange(Judge.Judge(spoiled).Of(score), 2.5 * OfRight.Of(score), 255);

    private static float FromDisc(Vector2 point) => Shapes.Ellipse(point, 64, 64, 40, 40);

    private static Picture Disc(int seed) => Picture.Draw(Side, Side, point =>
        new Vector3(50, 60, 90).Fill(FromDisc(point), new(220, 170, 120)) + new Vector3(20 * Noise.Smooth(point, 1.5f, 6, seed)));
}
