using System.Numerics;
using System.Runtime.Intrinsics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;
using Likewise.StyleBlit;

namespace Likewise.Engine.Portrait;

/// <summary>
/// Paints a canvas by patch search under the four guides of FaceStyle (Fišer et al. 2017, as described by Moravcová 2019,
/// section 2.1.2): segmentation, position, appearance and time. The guides are drawn in cells and then enlarged to pixels.
/// </summary>
internal sealed class FaceStylePainter(float appearanceWeight, int seed, Compute compute) : ICanvasPainter
{
    // Against 1 for the style's own colours.
    private const double SegmentationWeight = 1.5;
    private const double PositionWeight = 18;
    private const double AppearanceScale = 4;
    private const double TemporalWeight = 1;

    private readonly Dictionary<FaceCanvas, Painted> _previous = [];

    public void Paint(FaceCanvas face, FaceGuides guides, Picture colors)
    {
        StyleLevel level = face.Level;
        Box source = Box.Around(face.Goals).Grown((int)(0.1f * level.EyeDistance) + 4).Within(level.Usable), target = face.Area;
        if (Math.Min(target.Width, target.Height) < 4)
        {
            return;
        }

        Image style = ToImage(level.Colors, source);
        Vector2[] places = Deformed(face, face.Goals);
        float positionScale = 255f / Math.Max(source.Width, source.Height);
        Vector2 corner = new(source.Left, source.Top);
        List<Guide> pairs =
        [
            Enlarged(Segmentation.Draw(face.Goals, source), Segmentation.Draw(face.Handles, target), SegmentationWeight),
            Enlarged(
                Draw(source, 2, (x, y, axis) => (new Vector2(x, y) - corner)[axis] * positionScale),
                Draw(target, 2, (x, y, axis) => (places[Index(target, x, y)] - corner)[axis] * positionScale),
                PositionWeight),
            Enlarged(
                Draw(source, 1, (x, y, _) => level.Appearance[(y * level.Width) + x]),
                Draw(target, 1, (x, y, _) => guides.Appearance[(y * level.Width) + x]),
                AppearanceScale * appearanceWeight),
        ];

        Painted? previous = face.IsFresh ? null : _previous.GetValueOrDefault(face);
        Vector2[]? placesBefore = previous is null ? null : Deformed(face, previous.Handles);
        if (previous is not null)
        {
            Image moved = Draw(target, 1, (x, y, _) => previous.ToneAt(placesBefore![Index(target, x, y)]));
            pairs.Add(Enlarged(Tone(style), moved, TemporalWeight));
        }

        var analogy = new Analogy(style, pairs)
        {
            StartMatches = (x, y) =>
            {
                // Each frame starts from the matches of the last, moved with the face.
                int cell = Index(target, target.Left + Math.Min(x / 2, target.Width - 1), target.Top + Math.Min(y / 2, target.Height - 1));
                Vector2 within = new(x % 2, y % 2);
                Vector2 match = previous?.MatchAt((2 * placesBefore![cell]) + within) ?? ((2 * places[cell]) + within);
                match -= 2 * corner;
                return (Math.Clamp((int)MathF.Round(match.X), 0, style.Width - 1),
                    Math.Clamp((int)MathF.Round(match.Y), 0, style.Height - 1));
            },
        };

        // Later frames get few rounds and more uniformity, or the texture would wash out as the rounds add up.
        var settings = new SynthesisSettings
        {
            Seed = seed,
            Levels = previous is null ? 3 : 1,
            Votes = previous is null ? null : 2,
            Uniformity = previous is null ? 2000 : 4000,
        };
        Synthesis synthesis = Synthesizer.Run(analogy, settings, compute);
        for (int y = 0; y < synthesis.Result.Height; y++)
        {
            synthesis.Result.Row(y).CopyTo(RowOf(colors, target, y));
        }

        _previous[face] = new([.. face.Handles], target, 2 * corner, Tone(synthesis.Result), synthesis.Matches);
    }

    private static int Index(Box box, int x, int y) => ((y - box.Top) * box.Width) + x - box.Left;

    private static Span<byte> RowOf(Picture picture, Box cells, int y) =>
        picture.Bytes.Slice(((((2 * cells.Top) + y) * picture.Width) + (2 * cells.Left)) * Image.Rgba, 2 * cells.Width * Image.Rgba);

    private static Image ToImage(Picture picture, Box cells)
    {
        var image = new Image(2 * cells.Width, 2 * cells.Height);
        for (int y = 0; y < image.Height; y++)
        {
            RowOf(picture, cells, y).CopyTo(image.Row(y));
        }

        return image;
    }

    /// <summary>Where each cell of the face's area lies when its handles move to the given goals.</summary>
    private Vector2[] Deformed(FaceCanvas face, Vector2[] goals)
    {
        Box box = face.Area;
        var places = new Vector2[box.Width * box.Height];
        compute.ForRows(8 * box.Width, box.Height, (first, end) =>
        {
            for (int row = first; row < end; row++)
            {
                for (int column = 0; column < box.Width; column += 4)
                {
                    Vector128<float> x = Vector128.Create(0f, 1, 2, 3) + Vector128.Create((float)box.Left + column);
                    Vector128<float> y = Vector128.Create((float)box.Top + row);
                    MovingLeastSquares.Deform(face.Handles, goals, FaceGuides.Softness(face.Level.EyeDistance / 2), ref x, ref y);
                    for (int lane = 0; lane < Math.Min(4, box.Width - column); lane++)
                    {
                        places[(row * box.Width) + column + lane] = new(x[lane], y[lane]);
                    }
                }
            }
        });
        return places;
    }

    private Image Draw(Box box, int channels, Func<int, int, int, float> value)
    {
        var image = new Image(box.Width, box.Height, channels);
        compute.ForRows(box.Width, box.Height, (first, end) =>
        {
            for (int y = first; y < end; y++)
            {
                Span<byte> row = image.Row(y);
                for (int i = 0; i < row.Length; i++)
                {
                    row[i] = Planes.ToByte(value(box.Left + (i / channels), box.Top + y, i % channels));
                }
            }
        });
        return image;
    }

    private Guide Enlarged(Image source, Image target, double weight) => new(
        Resampler.Resize(source, new(2 * source.Width, 2 * source.Height), compute),
        Resampler.Resize(target, new(2 * target.Width, 2 * target.Height), compute),
        weight);

    /// <summary>The temporal guide holds low frequencies only, which leaves the fine strokes free (Fišer et al. 2014).</summary>
    private Image Tone(Image picture)
    {
        FloatPlane cells = Resampler.Resize(Planes.Luminance(picture, compute), new(picture.Width / 2, picture.Height / 2), compute);
        return Planes.Merge([Blur.Gaussian(cells, 1, compute)], compute);
    }

    /// <summary>What a face's last frame leaves for the next.</summary>
    private sealed record Painted(Vector2[] Handles, Box Area, Vector2 SourceCorner, Image Tone, MatchField Matches)
    {
        public byte ToneAt(Vector2 cell) => Tone[Nearest(cell.X - Area.Left, Tone.Width), Nearest(cell.Y - Area.Top, Tone.Height)];

        public Vector2 MatchAt(Vector2 pixel)
        {
            var (x, y) =
                Matches.SourceOf(Nearest(pixel.X - (2 * Area.Left), 2 * Area.Width), Nearest(pixel.Y - (2 * Area.Top), 2 * Area.Height));
            return new Vector2(x, y) + SourceCorner;
        }

        private static int Nearest(float place, int length) => Math.Clamp((int)MathF.Round(place), 0, length - 1);
    }
}
