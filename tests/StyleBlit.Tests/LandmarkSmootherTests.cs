namespace Likewise.StyleBlit.Tests;

public class LandmarkSmootherTests
{
    [Fact]
    public void Smoothing_removes_jitter_and_does_not_lag_behind_a_quick_move()
    {
        var (smoother, random, still) = (new LandmarkSmoother(), new Random(1), Faces.At(200, 200, 100));
        (float Raw, float Smooth) gaps = default;
        for (int i = 0; i < 20; i++)
        {
            var face = new FaceLandmarks(
                [.. still.Points.ToArray().Select(point => point + new Vector2(random.NextSingle() - 0.5f, random.NextSingle() - 0.5f))]);
            gaps.Raw = FaceShape.Gap(still.Points, face.Points);
            smoother.Smooth(face);
            gaps.Smooth = FaceShape.Gap(still.Points, face.Points);
        }

        FaceLandmarks moved = Faces.At(215, 200, 100, lipGap: 0.15f), smoothed = new(moved.Points);
        smoother.Smooth(smoothed);

        Assert.InRange(gaps.Smooth, 0, gaps.Raw / 2);
        Assert.InRange(FaceShape.Gap(moved.Points, smoothed.Points), 0, 0.5);
    }
}
