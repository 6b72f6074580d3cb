using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Artistic;

/// <summary>
/// Repaints the canvas with the shared patch search, starting from where its paint came from. The small, overlapping patches
/// join strokes across the cuts and bend them along the subject's outlines.
/// </summary>
internal static class Refinement
{
    // With more, the search trades the strokes for a smooth copy of the photo.
    private const double GuideWeight = 0.3;

    public static void Run(PaintingProblem problem, ArtisticOptions options, Compute compute)
    {
        Size size = problem.PhotoSize, sheet = problem.Painting.Size;
        double scale = GuideWeight * (1.01 - options.Coherence) / (0.01 + options.Coherence) / options.TotalWeight;
        List<Guide> guides = [];
        void Add(Func<FeatureImage, Image> pictureOf, int channel, double weight)
        {
            Image Plane(FeatureImage features) =>
                Planes.Merge(
                    [Resampler.Resize(Planes.Channel(pictureOf(features), channel, compute), features.Pixels.Size, compute)], compute);
            Image ofPhoto = Plane(problem.PhotoFeatures).Crop(PaintingProblem.Margin, PaintingProblem.Margin, size);
            guides.Add(new(Plane(problem.PaintingFeatures), ofPhoto, scale * weight));
        }

        Add(features => features.Pixels, FeatureImage.Luminance, options.LuminanceWeight);
        Add(features => features.Pixels, FeatureImage.Saturation, options.SaturationWeight);
        Add(features => features.Pixels, FeatureImage.Edge, options.EdgeWeight);
        Add(features => features.Pixels, FeatureImage.Blurred, options.BlurWeight);
        Add(features => features.Tints, 0, options.HueWeight);
        Add(features => features.Tints, 1, options.HueWeight);

        var analogy = new Analogy(problem.Painting, guides)
        {
            SourceMask = problem.Painting.IsOpaqueRgba() ? null : Painted(problem.Painting),
            StartPicture = problem.Canvas.Crop(PaintingProblem.Margin, PaintingProblem.Margin, size),
            StartMatches = problem.OriginOf,
        };
        var settings = new SynthesisSettings { Seed = options.Seed, PatchSize = 9, Levels = 2, Votes = 4 };
        var (picture, matches) = Synthesizer.Run(analogy, settings, compute);
        problem.Cover(picture);
        compute.ForRows(size.Width, size.Height, (first, end) =>
        {
            for (int y = first; y < end; y++)
            {
                for (int x = 0; x < size.Width; x++)
                {
                    var origin = matches.SourceOf(x, y);
                    problem.Origins[problem.At(x, y)] = (origin.Y * sheet.Width) + origin.X;
                }
            }
        });
    }

    // Where the painting has at least half of its greatest opacity, so that there is always some.
    private static Image Painted(Image painting)
    {
        int least = Enumerable.Range(0, (int)painting.Size.Area).Max(i => (int)painting.Pixels[(4 * i) + 3]) / 2;
        return PixelMask.Where(painting.Size, i => painting.Pixels[(4 * i) + 3] >= least);
    }
}
