using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.StyleBlit;

namespace Likewise.Engine.Artistic.Strokes;

/// <summary>Lays the paper's large patches where the photo is calm, and draws its forms in strokes that turn to follow them.</summary>
internal static class StrokeTransfer
{
    // Between these values of the map, strokes take over from patches.
    private const float FirstStrokes = 0.3f, OnlyStrokes = 0.7f;

    private const double HueGain = 2.5;

    public static PaintedPhoto Run(Image painting, Image photo, ArtisticOptions options, Compute compute)
    {
        var paints = ColorStatistics.Of(painting);
        var subject = new Subject(photo, new(options.PhotoColors ?? ColorStatistics.Of(photo), paints, compute), compute);
        compute.Report(0.1);
        FloatPlane drawn = subject.Forms.Drawn;
        var (patches, picture) = compute.Both(LayPatches, () => StrokePainter.Draw(painting, subject, options, compute.Step(0.1, 0.9)));
        Join(picture, patches, drawn, compute);
        ColorWash.Apply(picture, photo, subject, options, compute);
        return new(picture, new(drawn), (left, top) => IsCalm(drawn, left, top) ? Quilt.Whole(left, top) : Quilt.Quarters(left, top));

        PaintingProblem LayPatches()
        {
            // The underpainting has the painting's own colours already, so a hue can be asked for more firmly.
            ArtisticOptions firm = options with { PhotoColors = paints, HueWeight = HueGain * options.HueWeight };
            var problem = new PaintingProblem(painting, subject.Underpainting, firm, compute);
            new Quilt(problem, options.Quality).Paint(
                (left, top) => IsCalm(drawn, left, top) ? Quilt.Whole(left, top) : [], options.Seed, compute with { Progress = null });
            return problem;
        }
    }

    /// <summary>Whether any of a large patch with this corner would show.</summary>
    private static bool IsCalm(FloatPlane drawn, int left, int top)
    {
        const int Cell = CellMeans.Cell, Side = Quilt.LargePatch / Cell;
        for (int y = Math.Max(0, (top / Cell) - 1); y < Math.Min(drawn.Height, (top / Cell) + Side + 1); y++)
        {
            for (int x = Math.Max(0, (left / Cell) - 1); x < Math.Min(drawn.Width, (left / Cell) + Side + 1); x++)
            {
                if (drawn[x, y] < OnlyStrokes)
                {
                    return true;
                }
            }
        }

        return false;
    }

    private static void Join(Image strokes, PaintingProblem patches, FloatPlane drawn, Compute compute)
    {
        Resampler toPixels = CellMeans.ToPixels(strokes.Size);
        compute.ForRows(strokes.Width, strokes.Height, (first, end) =>
        {
            float[] shares = new float[strokes.Width];
            for (int y = first; y < end; y++)
            {
                toPixels.Row(drawn, y, shares);
                Span<uint> row = strokes.Words(y), under = patches.Canvas.Words()[patches.At(0, y)..];
                for (int x = 0; x < row.Length; x++)
                {
                    if (shares[x] <= FirstStrokes)
                    {
                        row[x] = under[x];
                    }
                    else if (shares[x] < OnlyStrokes)
                    {
                        float share = Matte.Ramp(shares[x], FirstStrokes, OnlyStrokes);
                        row[x] = Rgba.Mix(under[x], row[x], (uint)FastMath.Truncate(256 * share));
                    }
                }
            }
        });
    }
}
