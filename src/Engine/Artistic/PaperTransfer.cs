using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Artistic;

/// <summary>The two variants of Chang et al.: paint as it lies in the painting, under the photo's luminance.</summary>
internal static class PaperTransfer
{
    private const float UsualContrast = 55;

    public static PaintedPhoto Run(Image painting, Image photo, ArtisticOptions options, Compute compute)
    {
        var (problem, map) = compute.Both(
            () => new PaintingProblem(painting, photo, options, compute),
            () => new SalientMap(photo, Math.Clamp(UsualContrast / (ColorStatistics.Of(photo).Luminance.Deviation + 1), 1, 3), compute));
        PatchLayout layout = (left, top) => Quilt.PatchesAt(map, left, top);
        Compute laying = compute.Step(0.1, options.Quality == Quality.Best ? 0.4 : 0.95);
        if (options.Variant == ArtisticVariant.Patch)
        {
            new Quilt(problem, options.Quality).Paint(layout, options.Seed, laying);
        }
        else
        {
            new PixelPainter(problem, options.Quality, options.Seed).Paint(laying);
        }

        if (options.Quality == Quality.Best)
        {
            Refinement.Run(problem, options, compute.Step(0.4, 0.95));
        }

        return new(ContentBlend.Apply(problem, photo, map, options, compute), map, layout);
    }
}
