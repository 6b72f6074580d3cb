using Likewise.Engine.Filters;
using Likewise.Engine.Imaging;
using Likewise.Engine.PatchSearch;

namespace Likewise.Engine.Artistic;

/// <summary>
/// Repaints the canvas with the shared patch search, starting from where its paint came from. The small, overlapping patches
/// join strokes across the cuts and bend them along the subject's outlines.
/// </summary>
internal static class Refinement
{
    // With more, the search trades the strokes for a smooth copy of the photo.
    private const double GuideWeight = 0.3;

    public static void Run(Easel easel, ArtisticOptions options, Compute compute)
    {
        Size size = easel.PhotoSize, sheet = easel.Painting.Size;
        double scale = GuideWeight * (1.01 - options.Coherence) / (0.01 + options.Coherence) / options.TotalWeight;
        List<Guide> guides = [];
        void Add(Func<FeatureImage, Image> pictureOf, int channel, double weight)
        {
            Image Plane(FeatureImage features) =>
                Planes.Merge(
                    [Resampler.Resize(Planes.Channel(pictureOf(features), channel, compute), features.Pixels.Size, compute)], compute);
            guides.Add(new(Plane(easel.PaintingFeatures), Crop(Plane(easel.PhotoFeatures), size), scale * weight));
        }

        Add(features => features.Pixels, FeatureImage.Luminance, options.LuminanceWeight);
        Add(features => features.Pixels, FeatureImage.Saturation, options.SaturationWeight);
        Add(features => features.Pixels, FeatureImage.Edge, options.EdgeWeight);
        Add(features => features.Pixels, FeatureImage.Blurred, options.BlurWeight);
        Add(features => features.Tints, 0, options.HueWeight);
        Add(features => features.Tints, 1, options.HueWeight);

        var analogy = new Analogy(easel.Painting, guides)
        {
            SourceMask = easel.Painting.IsOpaqueRgba() ? null : Painted(easel.Painting),
            StartPicture = Crop(easel.Canvas, size),
            StartMatches = easel.OriginOf,
        };
        var settings = new SynthesisSettings { Seed = options.Seed, PatchSize = 9, Levels = 2, Votes = 4 };
        var (picture, matches) = Synthesizer.Run(analogy, settings, compute);
        easel.Cover(picture);
        compute.ForRows(size.Width, size.Height, (first, end) =>
        {
            for (int y = first; y < end; y++)
            {
                for (int x = 0; x < size.Width; x++)
                {
                    var origin = matches.SourceOf(x, y);
                    easel.Origins[easel.At(x, y)] = (origin.Y * sheet.Width) + origin.X;
                }
            }
        });
    }

    // Where the painting has at least half of its greatest opacity, so that there is always some.
    private static Image Painted(Image painting)
    {
        byte[] alpha = [.. Enumerable.Range(0, (int)painting.Size.Area).Select(i => painting.Pixels[(4 * i) + 3])];
        int least = alpha.Max() / 2;
        return new(painting.Width, painting.Height, 1, Array.ConvertAll(alpha, value => value >= least ? byte.MaxValue : byte.MinValue));
    }

    // The photo's part of a picture of the canvas's size.
    private static Image Crop(Image canvas, Size size)
    {
        var part = Image.Uninitialized(size.Width, size.Height, canvas.Channels);
        for (int y = 0; y < size.Height; y++)
        {
            canvas.Row(Easel.Margin + y).Slice(Easel.Margin * canvas.Channels, size.Width * canvas.Channels).CopyTo(part.Row(y));
        }

        return part;
    }
}
