using System.Numerics;
using Likewise.Engine.Appearance.Analysis;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Texture;

/// <summary>Patches bring the example's shadows and hollows along. This gives new texture the target's in their place.</summary>
internal static class Shading
{
    // Light and colour that are broader than this blur of a thumbnail are the target's, and all that is finer is the texture's.
    private const double ThumbnailArea = 16_000, Sigma = 3;

    // Where less than about this share of the surroundings needs new texture, there is nothing to go by.
    private const float LeastNeed = 0.05f;

    /// <summary>Changes the vote's colours in place.</summary>
    public static void Follow(Image vote, Image recolored, FloatPlane need, Horizon horizon, Compute compute)
    {
        Size small = vote.Size.AtMost(ThumbnailArea);
        float[] weights = [.. Resampler.Resize(need, small, compute).Values];

        // Bare twigs against the sky say nothing of how their leaves would be lit.
        weights.AsSpan(0, (int)(horizon.Height * small.Height) * small.Width).Clear();
        FloatPlane[] got = Means(vote), wanted = Means(recolored);
        float[] total = Blur.Gaussian(new(small, i => weights[i] * weights[i]), Sigma, compute).Values;
        var shifts = new FloatPlane[got.Length];
        for (int channel = 0; channel < shifts.Length; channel++)
        {
            float[] from = got[channel].Values, to = wanted[channel].Values;
            shifts[channel] = new(small, i => (to[i] - from[i]) / (total[i] + LeastNeed));
        }

        var enlarger = new Resampler(small, vote.Size);
        compute.ForRows(vote.Width, vote.Height, (first, end) =>
        {
            float[] red = new float[vote.Width], green = new float[vote.Width], blue = new float[vote.Width];
            for (int y = first; y < end; y++)
            {
                enlarger.Row(shifts[0], y, red);
                enlarger.Row(shifts[1], y, green);
                enlarger.Row(shifts[2], y, blue);
                Span<uint> pixels = vote.Words(y);
                for (int x = 0; x < pixels.Length; x++)
                {
                    pixels[x] = PixelVector.Pack(PixelVector.Unpack(pixels[x]) + new Vector4(red[x], green[x], blue[x], 0));
                }
            }
        });

        FloatPlane[] Means(Image picture) => Array.ConvertAll(
            Planes.Split(Resampler.Resize(picture, small, compute), 3, compute),
            plane => Blur.Gaussian(new(small, i => weights[i] * weights[i] * plane.Values[i]), Sigma, compute));
    }
}
