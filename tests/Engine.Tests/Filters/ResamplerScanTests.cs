using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Tests.Filters;

public class ResamplerScanTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_scan_from_any_row_gives_the_rows_of_the_resized_plane(int channels)
    {
        var random = new Random(channels);
        for (int trial = 0; trial < 50; trial++)
        {
            Size own = new(random.Next(1, 20), random.Next(1, 20)), to = new(random.Next(1, 90), random.Next(1, 90));
            var plane = new FloatPlane(own with { Width = channels * own.Width }, _ => random.NextSingle());
            int channel = random.Next(channels);
            FloatPlane resized = Resampler.Resize(new FloatPlane(own, i => plane.Values[(i * channels) + channel]), to, Compute.Default);

            using var scan = new Resampler.Scan(new(own, to), plane);
            for (int y = random.Next(to.Height); y < to.Height; y += random.Next(1, 4))
            {
                scan.MoveTo(y);
                for (int x = 0; x < to.Width; x++)
                {
                    Assert.Equal(resized[x, y], scan.Row[(x * channels) + channel], tolerance: 1e-5);
                }
            }
        }
    }
}
