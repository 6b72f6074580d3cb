using Likewise.Engine.Filters;
using Likewise.Engine.Imaging;

namespace Likewise.Engine.Appearance.Analysis;

/// <summary>Names the texture at each pixel by its nearest word in a dictionary learned by k-means (Varma and Zisserman 2005).</summary>
internal static class Textons
{
    public const int Count = 48;

    private const int Dimensions = FilterBank.Responses, TrainingPixels = 8000, Iterations = 10;
    private const float FaintestResponse = 4;

    /// <summary>The labels of two pictures of one size, from one dictionary.</summary>
    public static (byte[] First, byte[] Second) Label(Image first, Image second, Compute compute)
    {
        float[][] pictures = [Describe(first, compute), Describe(second, compute)];
        PointSet words = Learn(pictures);
        return (Assign(pictures[0], words, compute), Assign(pictures[1], words, compute));
    }

    // The responses of each pixel, side by side. Both pictures keep one scale, since a change of contrast is a change too.
    private static float[] Describe(Image picture, Compute compute)
    {
        FloatPlane[] responses = FilterBank.Respond(Planes.Luminance(picture, compute), compute);
        float[] described = new float[picture.Size.Area * Dimensions];
        compute.ForRows(picture.Width, picture.Height, (first, end) =>
        {
            for (int i = first * picture.Width; i < end * picture.Width; i++)
            {
                Span<float> pixel = described.AsSpan(i * Dimensions, Dimensions);
                float squares = 1e-6f;
                for (int axis = 0; axis < Dimensions; axis++)
                {
                    pixel[axis] = responses[axis].Values[i];
                    squares += pixel[axis] * pixel[axis];
                }

                // Weber's law: contrast counts by its logarithm, and barely at all below what the eye can see.
                float length = MathF.Sqrt(squares), scale = MathF.Log(1 + (squares / (FaintestResponse * FaintestResponse))) / length;
                foreach (ref float response in pixel)
                {
                    response *= scale;
                }
            }
        });
        return described;
    }

    private static PointSet Learn(float[][] pictures)
    {
        ReadOnlySpan<float> Sample(int i)
        {
            float[] picture = pictures[i % pictures.Length];
            return picture.AsSpan(Dimensions * PositionHash.Pick(picture.Length / Dimensions, i), Dimensions);
        }

        var words = new PointSet(Count, Dimensions);
        float[] distances = words.NewDistances();
        Seed(words, Sample, distances);
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            float[] sums = new float[Count * Dimensions];
            int[] members = new int[Count];
            for (int i = 0; i < TrainingPixels; i++)
            {
                ReadOnlySpan<float> sample = Sample(i);
                int word = words.Nearest(sample, distances);
                members[word]++;
                for (int axis = 0; axis < Dimensions; axis++)
                {
                    sums[(word * Dimensions) + axis] += sample[axis];
                }
            }

            for (int i = 0; i < sums.Length; i++)
            {
                var (word, axis) = Math.DivRem(i, Dimensions);
                words[word, axis] = members[word] > 0 ? sums[i] / members[word] : words[word, axis];
            }
        }

        return words;
    }

    // Each word starts on the farthest of a few samples from those before it. Words drawn at random would crowd into a
    // clear sky, and tell one invisible grain from another.
    private static void Seed(PointSet words, Func<int, ReadOnlySpan<float>> sample, float[] distances)
    {
        const int Tries = 12;
        for (int word = 1; word < Count; word++)
        {
            int farthest = Enumerable.Range(word * Tries, Tries).MaxBy(i => distances[words.Nearest(sample(i), distances)]);
            for (int axis = 0; axis < Dimensions; axis++)
            {
                words[word, axis] = sample(farthest)[axis];
            }
        }
    }

    private static byte[] Assign(float[] described, PointSet words, Compute compute)
    {
        byte[] labels = new byte[described.Length / Dimensions];
        compute.ForRows(1, labels.Length, (first, end) =>
        {
            float[] distances = words.NewDistances();
            for (int i = first; i < end; i++)
            {
                labels[i] = (byte)words.Nearest(described.AsSpan(i * Dimensions, Dimensions), distances);
            }
        });
        return labels;
    }
}
