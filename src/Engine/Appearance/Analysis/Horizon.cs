using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Analysis;

/// <summary>Where the sky ends. A thing is the nearer, and its texture the larger, the further it lies from that line.</summary>
/// <param name="Height">From 0 at the top of the picture to 1 at its foot.</param>
internal readonly record struct Horizon(float Height)
{
    private const int Columns = 64, Rows = 96;
    private const float Usual = 0.45f, AmpleSky = 0.1f;

    // Blue sky and clouds are about equally bright in the blue channel, and nearly all land is darker in it.
    private const int DimmestSky = 110, MostGreenCast = 20;
    private const float Drop = 0.75f;

    /// <summary>The less sky a picture shows, the nearer its horizon is taken to be to the usual one.</summary>
    public static Horizon Of(Image picture, Compute compute)
    {
        Image small = Resampler.Resize(picture, new(Columns, Rows), compute);
        var depths = new List<int>();
        for (int x = 0; x < Columns; x++)
        {
            if (SkyDepth(small, x) is > 0 and < Rows and int depth)
            {
                depths.Add(depth);
            }
        }

        if (depths.Count == 0)
        {
            return new(Usual);
        }

        // Trees and roofs stand above the horizon, so it is where the sky reaches lowest.
        float lowest = (float)Quantile.Of([.. depths], 0.85) / Rows;
        return new(FastMath.Lerp(Usual, lowest, Math.Min(1, depths.Count / (AmpleSky * Columns))));
    }

    /// <summary>0 on the horizon, negative above it, and 1 at the foot of a picture that is at least half ground.</summary>
    public float Below(float height) => (height - Height) / Math.Max(1 - Height, 0.5f);

    private static int SkyDepth(Image picture, int x)
    {
        for (int y = 0; y < Rows; y++)
        {
            int blue = picture[x, y, 2], above = picture[x, Math.Max(0, y - 3), 2];
            if (blue < DimmestSky || blue < Drop * above || picture[x, y, 1] > blue + MostGreenCast)
            {
                return y;
            }
        }

        return Rows;
    }
}
