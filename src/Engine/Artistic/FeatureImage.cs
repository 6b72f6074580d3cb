using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Pixels.PixelLanes;

namespace Likewise.Engine.Artistic;

/// <summary>What patches are compared by (Chang et al., section 3.1), normalised to the painting's colours.</summary>
internal sealed class FeatureImage
{
    public const int Luminance = 0, Saturation = 1, Edge = 2, Blurred = 3;

    private const float SobelToByte = 2;

    private static readonly float[] Fifths = [0.2f, 0.2f, 0.2f, 0.2f, 0.2f];

    /// <param name="image">An RGBA picture.</param>
    /// <param name="own">Its colours.</param>
    /// <param name="painting">The colours to normalise it to.</param>
    /// <param name="edgeFloor">The least edge strength. Without it a smooth sky picks only paint that shows no strokes.</param>
    /// <param name="compute">Threads.</param>
    public FeatureImage(Image image, ColorStatistics own, ColorStatistics painting, float edgeFloor, Compute compute)
    {
        var (width, height) = (image.Width, image.Height);
        Pixels = Image.Uninitialized(width, height);
        byte[] luminance = LargeArray.Uninitialized<byte>(width * height);
        Normalization tone = own.Luminance.To(painting.Luminance), saturation = own.Saturation.To(painting.Saturation);
        compute.ForEachRow(width, height, y => ColorRow(image.Words(y), tone, saturation, Pixels.Words(y), luminance.AsSpan(y * width)));
        compute.ForRows(width, height, (first, end) => FilterRows(luminance, edgeFloor, first, end));
        (Cells, Tints) = (CellMeans.Of(Pixels, compute), CellMeans.Of(image, compute));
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

    /// <summary>Their <see cref="CellMeans"/>.</summary>
    public Image Cells { get; }

    /// <summary>For each cell: I + 128, Q + 128, edge strength and transparency.</summary>
    public Image Tints { get; }

    public float MeanEdge()
    {
        long sum = 0;
        for (int i = 2; i < Tints.Pixels.Length; i += 4)
        {
            sum += Tints.Pixels[i];
        }

        return (float)sum / Tints.Size.Area;
    }

    private static void ColorRow(
        ReadOnlySpan<uint> pixels, Normalization tone, Normalization saturation, Span<uint> features, Span<byte> luminance)
    {
        for (int x = 0; x < pixels.Length; x += Vector<int>.Count)
        {
            Vector<int> colors = Load(pixels, x);
            Vector<int> light = Levels(tone.Of(Luma.Of(colors))), strength = Levels(saturation.Of(Yiq.SaturationOf(colors)));
            Store((light << (8 * Luminance)) | (strength << (8 * Saturation)), features, x);
        }

        for (int x = 0; x < features.Length; x++)
        {
            luminance[x] = (byte)(features[x] >> (8 * Luminance));
        }
    }

    // Eq 7 and 8, and the mean of 5x5 pixels.
    private void FilterRows(byte[] luminance, float edgeFloor, int first, int end)
    {
        var (sobel, blur) = (new Sobel(Pixels.Size), new LinearFilter(Fifths, Fifths, Pixels.Size));
        float[] squares = new float[Pixels.Width], means = new float[Pixels.Width];
        for (int y = first; y < end; y++)
        {
            sobel.SquaredMagnitudes<byte>(luminance, y, squares);
            blur.Row<byte>(luminance, y, means);
            Span<uint> features = Pixels.Words(y);
            for (int x = 0; x < features.Length; x += Vector<int>.Count)
            {
                Vector<float> square = (Load(squares, x) * (SobelToByte * SobelToByte)) + new Vector<float>(edgeFloor * edgeFloor);
                Vector<int> edge = Levels(Vector.SquareRoot(square)), blurred = Levels(Load(means, x));
                Store(Load(features, x) | (edge << (8 * Edge)) | (blurred << (8 * Blurred)), features, x);
            }
        }
    }
}
