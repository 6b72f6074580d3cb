using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Tests.Glyphs;

public class GlyphOutlineTests
{
    [Theory]
    [InlineData(-12)]
    [InlineData(-4)]
    [InlineData(4)]
    [InlineData(25)]
    public void A_rim_around_a_disc_does_not_ripple(float rim)
    {
        const int Side = 160, Finer = 8;
        const double Middle = 80.23, Radius = 45.3;
        Image fine = Masks.Of(Finer * Side, Finer * Side, (x, y) => TrueDistance((x + 0.5) / Finer, (y + 0.5) / Finer) < 0);
        Image mask = Resampler.Resize(fine, new(Side, Side), Compute.Default);

        float[] distances = new GlyphOutline(mask, Compute.Default, [rim]).SignedDistance.Values;

        int[] onRim = [.. Enumerable.Range(0, distances.Length).Where(i => Math.Abs(distances[i] - rim) < 1)];
        Assert.NotEmpty(onRim);
        Assert.All(onRim, i => Assert.Equal(TrueDistance((i % Side) + 0.5, (i / Side) + 0.5), distances[i], tolerance: 0.1));

        static double TrueDistance(double x, double y) => double.Hypot(x - Middle, y - Middle) - Radius;
    }
}
