using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Artistic;

/// <summary>What patches are compared by (Chang et al., section 3.1), normalised to the painting's colours.</summary>
internal sealed class FeatureImage
{
    public const int Luminance = 0, Saturation = 1, Edge = 2, Blurred = 3;

    private const float SobelToByte = 0.25f;

    /// <param name="image">An RGBA picture.</param>
    /// <param name="own">Its colours.</param>
    /// <param name="painting">The colours to normalise it to.</param>
    /// <param name="edgeFloor">The least edge strength. Without it a smooth sky picks only paint that shows no strokes.</param>
    /// <param name="compute">Threads.</param>
    public FeatureImage(Image image, ColorStatistics own, ColorStatistics painting, float edgeFloor, Compute compute)
    {
        var (width, height) = (image.Width, image.Height);
        Pixels = Image.Uninitialized(width, height);
        byte[] luminance = GC.AllocateUninitializedArray<byte>(width * height);
        compute.ForRows(width, height, (first, end) =>
        {
            Normalization tone = own.Luminance.To(painting.Luminance), saturation = own.Saturation.To(painting.Saturation);
            byte[] pixels = image.Pixels, features = Pixels.Pixels;
            for (int i = first * width; i < end * width; i++)
            {
                var color = Yiq.At(pixels, 4 * i);
                features[(4 * i) + Luminance] = luminance[i] = Planes.ToByte(tone.Of(color.Y));
                features[(4 * i) + Saturation] = Planes.ToByte(saturation.Of(color.Saturation));
            }
        });
        compute.ForRows(width, height, (first, end) => FilterRows(luminance, edgeFloor, first, end));
        (Cells, Tints) = (Sketch.Of(Pixels, compute), Sketch.Of(image, compute));
        Normalization toI = own.I.To(painting.I), toQ = own.Q.To(painting.Q);
        byte[] tints = Tints.Pixels;
        for (int i = 0; i < tints.Length; i += 4)
        {
            var color = Yiq.At(tints, i);
            (tints[i], tints[i + 1]) = (Planes.ToByte(toI.Of(color.I) + 128), Planes.ToByte(toQ.Of(color.Q) + 128));
            (tints[i + 2], tints[i + 3]) = (Cells.Pixels[i + Edge], (byte)(255 - tints[i + 3]));
        }
    }

    /// <summary>The four features of each pixel.</summary>
    public Image Pixels { get; }

    /// <summary>Their <see cref="Sketch"/>.</summary>
    public Image Cells { get; }

    /// <summary>For each cell: I + 128, Q + 128, edge strength and transparency.</summary>
    public Image Tints { get; }

    /// <summary>Eq 7 and the square of Eq 8 for one row of a one-channel picture.</summary>
    public static void SquaredSobel(byte[] values, int width, int y, Span<int> strengths)
    {
        ReadOnlySpan<byte> above = values.AsSpan(Math.Max(0, y - 1) * width, width), row = values.AsSpan(y * width, width);
        ReadOnlySpan<byte> below = values.AsSpan(Math.Min((y + 1) * width, values.Length - width), width);
        int sum = above[0] + (2 * row[0]) + below[0], rise = below[0] - above[0], lastSum = sum, lastRise = rise;
        for (int x = 0; x < width; x++)
        {
            int next = Math.Min(x + 1, width - 1);
            int nextSum = above[next] + (2 * row[next]) + below[next], nextRise = below[next] - above[next];
            int across = nextSum - lastSum, down = lastRise + (2 * rise) + nextRise;
            strengths[x] = (across * across) + (down * down);
            (lastSum, lastRise, sum, rise) = (sum, rise, nextSum, nextRise);
        }
    }

    public float MeanEdge()
    {
        long sum = 0;
        for (int i = 2; i < Tints.Pixels.Length; i += 4)
        {
            sum += Tints.Pixels[i];
        }

        return (float)sum / Tints.Size.Area;
    }

    private void FilterRows(byte[] luminance, float edgeFloor, int first, int end)
    {
        int width = Pixels.Width, last = Pixels.Height - 1;
        int[] strengths = new int[width], columns = new int[width + 5];
        for (int y = first; y < end; y++)
        {
            SquaredSobel(luminance, width, y, strengths);
            int a = Math.Max(y - 2, 0) * width, b = Math.Max(y - 1, 0) * width, c = y * width;
            int d = Math.Min(y + 1, last) * width, e = Math.Min(y + 2, last) * width;
            for (int x = 0; x < width; x++)
            {
                columns[x + 2] = luminance[a + x] + luminance[b + x] + luminance[c + x] + luminance[d + x] + luminance[e + x];
            }

            columns[0] = columns[1] = columns[2];
            columns[width + 3] = columns[width + 2] = columns[width + 1];
            int square = columns[0] + columns[1] + columns[2] + columns[3];
            Span<byte> features = Pixels.Row(y);
            for (int x = 0; x < width; x++)
            {
                square += columns[x + 4];
                features[(4 * x) + Edge] = Planes.ToByte(MathF.Sqrt((strengths[x] * SobelToByte * SobelToByte) + (edgeFloor * edgeFloor)));
                features[(4 * x) + Blurred] = (byte)((uint)(square + 12) / 25);
                square -= columns[x];
            }
        }
    }
}
