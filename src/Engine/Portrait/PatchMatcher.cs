using System.Collections.Concurrent;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;
using Likewise.StyleBlit;

namespace Likewise.Engine.Portrait;

/// <summary>
/// Finds a face's strokes by patch search, under the guides of FaceStyle (Fišer et al. 2017; Moravcová 2019, section 2.1.2):
/// appearance, which is the underpainting, segmentation and position. A clip's frame starts from the matches of the last.
/// </summary>
internal sealed class PatchMatcher(Quality quality, int seed, Compute compute) : IDotMatcher
{
    // Against 1 for the style's own colours.
    private const double AppearanceWeight = 3.5;
    private const double FeatureWeight = 0.1;
    private const double SkinWeight = 0.15;
    private const double PositionWeight = 1.5;

    // Every stroke of the painting should find a place, or the calmest would cover the face.
    private const double Uniformity = 6000;

    // A patch's side, in eye distances. Smaller ones would follow the photo so closely that they copied no stroke whole.
    private const float PatchSide = 0.07f;

    private const float LargestPatchOfDots = 6;

    // The position guide's levels for each eye distance, on either side of its middle.
    private const float PositionScale = 70;
    private const int Middle = 128;

    // The reach of the vote between the matches of dots.
    private const int DotVote = 1;

    private readonly ConcurrentDictionary<Canvas, MatchField> _previous = [];

    private delegate float DotValue(int cell, int dot, int channel);

    public Mosaic Paint(Canvas canvas, Underpainting underpainting, Sketch sketch, Picture dots)
    {
        Mosaic offsets = Match(canvas, underpainting, sketch);
        compute.ForRows(
            dots.Width, dots.Height,
            (first, end) => SeamVote.Paint(offsets, 0, DotVote, canvas.Swatches.Strokes, dots, first..end));
        return offsets;
    }

    private Mosaic Match(Canvas canvas, Underpainting underpainting, Sketch sketch)
    {
        // Where a patch is large enough, the search runs on cells instead of dots.
        Swatches swatches = canvas.Swatches;
        float dotsInPatch = PatchSide * swatches.Scale.EyeDistance / 2;
        int step = dotsInPatch > LargestPatchOfDots && quality != Quality.Best ? 2 : 1;
        MatchField? previous = canvas.IsFresh ? null : _previous.GetValueOrDefault(canvas);
        Image Source(int channels, DotValue value) => Draw(swatches.Columns, swatches.Rows, step, channels, value);
        var analogy = new Analogy(
            Source(3, (_, dot, channel) => (byte)(swatches.Dots.Pixels[dot] >> (8 * channel))), Guides(canvas, underpainting, sketch, step))
        {
            SourceMask = Source(1, (cell, _, _) => swatches.Penalties[cell] == Swatches.Unusable ? 0 : byte.MaxValue),
            StartMatches = previous is null ? null : (x, y) => previous.SourceOf(x, y),
        };

        // Later frames get few rounds, or the texture would wash out as the rounds add up.
        var settings = new SynthesisSettings
        {
            Seed = seed,
            Quality = quality,
            Levels = previous is null ? 4 : 1,
            Votes = previous is null ? null : 2,
            Uniformity = Uniformity,
            PatchSize = Math.Clamp((int)(dotsInPatch / step) | 1, 5, 13),
        };
        MatchField matches = Synthesizer.Run(analogy, settings, compute).Matches;
        _previous[canvas] = matches;
        return ToOffsets(matches, step, canvas);
    }

    private Mosaic ToOffsets(MatchField matches, int step, Canvas canvas)
    {
        var dots = new Mosaic(2 * canvas.Columns, 2 * canvas.Rows, new int[4 * canvas.Columns * canvas.Rows]);
        int shift = int.Log2(step);
        compute.ForEachRow(dots.Width, dots.Height, y =>
        {
            Span<int> row = dots.Row(y), cells = canvas.Mosaic.Row(y / 2);
            for (int x = 0; x < row.Length; x++)
            {
                var (sourceX, sourceY) = matches.SourceOf(x >> shift, y >> shift);
                row[x] = cells[x / 2] == Mosaic.Outside
                    ? Mosaic.Outside
                    : Mosaic.Offset(step * (sourceX - (x >> shift)), step * (sourceY - (y >> shift)));
            }
        });
        return dots;
    }

    private List<Guide> Guides(Canvas canvas, Underpainting underpainting, Sketch sketch, int step)
    {
        Swatches swatches = canvas.Swatches;
        Guide Pair(int channels, double weight, DotValue source, DotValue target) => new(
            Draw(swatches.Columns, swatches.Rows, step, channels, source),
            Draw(canvas.Columns, canvas.Rows, step, channels, target), weight);

        // The sitter's soft shading is matched to a soft painting, which leaves the edges of the strokes to the painter.
        float[] painted = Array.ConvertAll(swatches.Dots.Pixels, pixel => Rgba.Luma(Rgba.Unpack(pixel)));
        GridFilter.Blur(painted, new float[painted.Length], 2 * swatches.Columns, 2 * swatches.Rows, step);
        float scale = PositionScale * Canvas.CellSide / swatches.Scale.EyeDistance;
        float Level(float place, int axis) => Middle + ((place - ((axis == 0 ? canvas.Columns : canvas.Rows) / 2f)) * scale);
        return
        [
            Pair(
                1, AppearanceWeight * swatches.Scale.Likeness, (_, dot, _) => painted[dot],
                (cell, dot, _) => underpainting.Tones[dot] / underpainting.Lightness[cell]),
            Pair(
                1, FeatureWeight, (cell, _, _) => byte.MaxValue * CellGuides.FeatureOf(swatches.Guides[cell]),
                (cell, _, _) => byte.MaxValue * sketch.Features[cell]),
            Pair(
                1, SkinWeight, (cell, _, _) => byte.MaxValue * CellGuides.SkinOf(swatches.Guides[cell]),
                (cell, _, _) => byte.MaxValue * sketch.Skin[cell]),
            Pair(
                2, PositionWeight, (cell, _, axis) => Level(axis == 0 ? cell % canvas.Columns : cell / canvas.Columns, axis),
                (cell, _, axis) => Level(axis == 0 ? sketch.PlaceX[cell] : sketch.PlaceY[cell], axis)),
        ];
    }

    /// <summary>An image of a grid of cells, whose pixels are each a dot or the mean of a cell's diagonal.</summary>
    private Image Draw(int columns, int rows, int step, int channels, DotValue value)
    {
        var image = new Image(2 * columns / step, 2 * rows / step, channels);
        compute.ForRows(image.Width, image.Height, (first, end) =>
        {
            for (int y = first; y < end; y++)
            {
                Span<byte> row = image.Row(y);
                for (int x = 0, at = 0; x < image.Width; x++)
                {
                    int cell = (y * step / 2 * columns) + (x * step / 2), dot = step * ((y * 2 * columns) + x);
                    for (int channel = 0; channel < channels; channel++)
                    {
                        float mean = value(cell, dot, channel);
                        if (step == 2)
                        {
                            mean = (mean + value(cell, dot + (2 * columns) + 1, channel)) / 2;
                        }

                        row[at++] = (byte)Math.Clamp(mean + 0.5f, 0, byte.MaxValue);
                    }
                }
            }
        });
        return image;
    }
}
