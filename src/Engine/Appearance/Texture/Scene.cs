using Likewise.Engine.Appearance.Analysis;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Texture;

/// <summary>What one side of the analogy shows before the change, at one size.</summary>
/// <param name="Photo">The source or the target.</param>
/// <param name="Labels">One channel of segment numbers at the finest size, or null.</param>
/// <param name="Horizon">Its horizon.</param>
internal sealed record Scene(MappedPicture<IRoughness> Photo, Image? Labels, Horizon Horizon)
{
    private const double RoughnessArea = 300_000;

    public Size Size => Photo.Size;

    /// <summary>Roughness tells a bare wood from a hill of its colour once a small picture has blurred both.</summary>
    public static Scene Of(Image photo, Image? labels, Horizon horizon, Compute compute)
    {
        FloatPlane luma = Planes.Luminance(Resampler.AtMost(photo, RoughnessArea, compute), compute);
        FloatPlane roughness = Blur.Gaussian(Sobel.Magnitude(luma, compute), 2, compute, into: luma);
        Planes.TakeRoots(roughness.Values);

        return new(new(photo, roughness, 36, compute), labels, horizon);
    }
}

/// <summary>The four pictures of the analogy at one size.</summary>
/// <param name="Source">The example before the change.</param>
/// <param name="Exemplar">The example after it.</param>
/// <param name="Target">The photo to change.</param>
/// <param name="Recolored">Its colour transfer.</param>
internal sealed record SceneAnalogy(
    Scene Source, MappedPicture<IPredictedError> Exemplar, Scene Target, MappedPicture<IProtection> Recolored)
{
    public SceneAnalogy Resize(Size source, Size target, Compute compute) => new(
        Source with { Photo = Source.Photo.Resize(source, compute) }, Exemplar.Resize(source, compute),
        Target with { Photo = Target.Photo.Resize(target, compute) }, Recolored.Resize(target, compute));
}
