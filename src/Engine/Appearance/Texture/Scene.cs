using Likewise.Engine.Filters;
using Likewise.Engine.Imaging;

namespace Likewise.Engine.Appearance.Texture;

/// <summary>One side of the analogy at one size: the source with the exemplar, or the target with its colour transfer.</summary>
/// <param name="Before">The photo's colours, and in the fourth channel how rough it is around each pixel.</param>
/// <param name="After">The changed colours, or null until known. The fourth channel is the predicted error, or the target's
/// protection.</param>
/// <param name="Labels">One channel of segment numbers at the finest size, or null.</param>
/// <param name="Heights">Where its first and last rows lie in the whole photo, from 0 to 1.</param>
internal sealed record Scene(Image Before, Image? After, Image? Labels, (float Top, float Bottom) Heights)
{
    private const double RoughnessArea = 300_000;

    public Size Size => Before.Size;

    /// <summary>
    /// A photo with its roughness, which tells a bare wood from a hill of its colour once a small picture has blurred both.
    /// </summary>
    public static Image Describe(Image photo, Compute compute)
    {
        FloatPlane edges = Gradient.Magnitude(Planes.Luminance(Resampler.AtMost(photo, RoughnessArea, compute), compute), compute);
        FloatPlane roughness = Blur.Gaussian(edges, 2, compute);
        foreach (ref float value in roughness.Values.AsSpan())
        {
            value = MathF.Sqrt(value);
        }

        return Planes.WithFourth(photo, roughness, 36, compute);
    }

    public Scene Shrink(Size size, Compute compute) => this with
    {
        Before = Resampler.Resize(Before, size, compute),
        After = After is null ? null : Resampler.Resize(After, size, compute),
    };
}
