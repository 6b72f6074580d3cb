using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Artistic;

/// <summary>Mixes the photo's luminance into the paint by the activity around each pixel (Chang et al., Eq 13).</summary>
internal static class ContentBlend
{
    private const int Cell = SalientMap.Cell;

    // At full activity the paper takes the photo's luminance alone, which leaves no paint where the subject is.
    private const float Strongest = 0.62f, StrokesKept = 0.8f;

    // Paint is also brought part of the way to the photo's broad tones, which evens out the patches.
    private const float ToneShare = 0.6f, ToneSigma = 2;

    public static Image Apply(PaintingProblem problem, Image photo, SalientMap map, ArtisticOptions options, Compute compute)
    {
        var (width, height) = photo.Size;
        float content = (float)options.Content, toneShare = Math.Min(1, content * ToneShare);

        // The activity index of the patch centred on each pixel. One weight for a whole patch would show the grid.
        FloatPlane activity = Blur.Box(map.Cells, Quilt.SmallPatch / Cell / 2, compute);
        FloatPlane toneGap = Blur.Gaussian(ToneGap(problem, activity.Size), ToneSigma, compute);
        Normalization tone = problem.PhotoColors.Luminance.To(problem.PaintingColors.Luminance);
        float strokeGain = Math.Clamp(1 / tone.Gain, 0.6f, 1.2f);
        var result = Image.Uninitialized(width, height);
        var toPixels = new Resampler(activity.Size, photo.Size, pitch: 1.0 / Cell);
        compute.ForRows(width, height, (first, end) =>
        {
            float[] weights = new float[width], gaps = new float[width];
            byte[] canvas = problem.Canvas.Pixels, features = problem.PhotoFeatures.Pixels.Pixels,
                source = problem.PaintingFeatures.Pixels.Pixels;
            Span<uint> original = photo.Words(), paints = problem.Canvas.Words(), pixels = result.Words();
            for (int y = first; y < end; y++)
            {
                toPixels.Row(activity, y, weights);
                toPixels.Row(toneGap, y, gaps);
                for (int x = 0, at = problem.At(0, y), i = y * width; x < width; x++, at++, i++)
                {
                    float paint = Luma.Of(canvas[4 * at], canvas[(4 * at) + 1], canvas[(4 * at) + 2]);
                    float subject = features[(4 * at) + FeatureImage.Luminance], weight = content * Strongest * weights[x];
                    weight = FastMath.Min(weight, 1);

                    // Eq 13 alone fades the strokes just where people look, so their fine detail is put back.
                    int origin = 4 * problem.Origins[at];
                    float strokes = source[origin + FeatureImage.Luminance] - source[origin + FeatureImage.Blurred];
                    float mixed = (weight * (subject + (StrokesKept * strokes))) + ((1 - weight) * (paint + (toneShare * gaps[x])));

                    // Adding the same to R, G and B changes Y and leaves I and Q.
                    bool painted = options.Colors == ArtisticColors.Painting;
                    float shift = painted ? mixed - paint : strokeGain * (mixed - subject);
                    Vector4 color = PixelVector.Unpack(painted ? paints[at] : original[i]) + new Vector4(shift);
                    pixels[i] = (PixelVector.Pack(color) & 0xFF_FFFF) | (paints[at] & 0xFF00_0000);
                }
            }
        });
        return result;
    }

    // How much lighter the photo is than the paint, in each cell.
    private static FloatPlane ToneGap(PaintingProblem problem, Size size)
    {
        var gap = new FloatPlane(size.Width, size.Height);
        var (width, height) = problem.PhotoSize;
        byte[] canvas = problem.Canvas.Pixels, features = problem.PhotoFeatures.Pixels.Pixels;
        for (int y = 0; y < size.Height * Cell; y += 2)
        {
            for (int x = y / 2 % 2; x < size.Width * Cell; x += 2)
            {
                int at = 4 * problem.At(Math.Min(x, width - 1), Math.Min(y, height - 1));
                float paint = Luma.Of(canvas[at], canvas[at + 1], canvas[at + 2]);
                gap[x / Cell, y / Cell] += (features[at + FeatureImage.Luminance] - paint) / 4;
            }
        }

        return gap;
    }
}
