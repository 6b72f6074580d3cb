using System.Numerics;
using Likewise.Quality.Drawings;
using Likewise.Quality.Scores;

namespace Likewise.Quality.Tests;

public sealed class ClipJudgeTests
{
    private static readonly Vector2 Pan = new(2.25f, -1.5f);
    private static readonly Picture[] Footage = Clip((_, place) => new(128 + (60 * Noise.Smooth(place, 11, 11, 0))));
    private static readonly Picture[] Truth = Clip((_, place) => Paint(place, seed: 1));
    private static readonly ClipJudge Judge = new(Footage, Truth);

    [Fact]
    public void The_truth_scores_zero() => Assert.All(Judge.Judge(Truth), score => Assert.Equal(0, score.Value));

    [Fact]
    public void Motion_is_found_to_a_fraction_of_a_pixel()
    {
        BlockMotion[] blocks = BlockMotion.Between(Footage[0], Footage[1]);

        Assert.InRange(blocks.Count(block => Vector2.Distance(block.Offset, Pan) < 0.4), 40, 64);
    }

    [Fact]
    public void Other_strokes_that_ride_on_the_scene_do_not_flicker() =>
        Assert.InRange(Judge.Judge(Clip((_, place) => Paint(place, seed: 2))).Of("Flicker"), 0, 1);

    [Fact]
    public void Strokes_that_are_new_in_every_frame_flicker() =>
        Assert.InRange(Judge.Judge(Clip((n, place) => Paint(place, seed: n + 1))).Of("Flicker"), 8, 255);

    [Fact]
    public void Strokes_that_stick_to_the_screen_flicker() =>
        Assert.InRange(Judge.Judge([.. Truth.Select(_ => Truth[0])]).Of("Flicker"), 5, 255);

    [Fact]
    public void A_tint_flickers_only_if_it_pulses()
    {
        Score[] steady = Judge.Judge([.. Truth.Select(frame => frame.Tinted(8, 8, 8))]);
        Score[] pulsing = Judge.Judge([.. Truth.Select((frame, n) => frame.Tinted(n % 2 * 8, n % 2 * 8, n % 2 * 8))]);

        Assert.Equal(8, steady.Of("Colour"), 0.01);
        Assert.Equal(0, steady.Of("Flicker"), 0.01);
        Assert.InRange(pulsing.Of("Flicker"), 5, 8);
    }

    [Fact]
    public void A_result_that_lacks_a_frame_is_refused() => Assert.Throws<InvalidDataException>(() => Judge.Judge(Truth[1..]));

    private static Vector3 Paint(Vector2 place, int seed) => new Vector3(180, 120, 60) + new Vector3(30 * Noise.Smooth(place, 5, 5, seed));

    private static Picture[] Clip(Func<int, Vector2, Vector3> colorAt) =>
        [.. Enumerable.Range(0, 4).Select(n => Picture.Draw(96, 96, point => colorAt(n, point + (n * Pan))))];
}
