using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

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
        var (one, other) = compute.Both(() => Describe(first, compute), () => Describe(second, compute));
        float[][] words = Learn([one, other]);
        return (Assign(one, words, compute), Assign(other, words, compute));
    }

    // Each response over all pixels. Both pictures keep one scale, since a change of contrast is a change too.
    private static float[][] Describe(Image picture, Compute compute)
    {
        float[][] responses = Array.ConvertAll(FilterBank.Respond(Planes.Luminance(picture, compute), compute), plane => plane.Values);
        compute.ForRows(picture.Width, picture.Height, (first, end) =>
        {
            for (int i = first * picture.Width; i < end * picture.Width; i++)
            {
                float squares = 1e-6f;
                foreach (float[] response in responses)
                {
                    squares += response[i] * response[i];
                }

                // Weber's law: contrast counts by its logarithm, and barely at all below what the eye can see.
                float length = MathF.Sqrt(squares), scale = MathF.Log(1 + (squares / (FaintestResponse * FaintestResponse))) / length;
                foreach (float[] response in responses)
                {
                    response[i] *= scale;
                }
            }
        });
        return responses;
    }

    private static float[][] Learn(float[][][] pictures)
    {
        int[] pixels = PositionHash.Picks(pictures[0][0].Length, TrainingPixels);
        float[][] samples = new float[Dimensions][];
        for (int axis = 0; axis < Dimensions; axis++)
        {
            samples[axis] = new float[TrainingPixels];
            for (int i = 0; i < TrainingPixels; i++)
            {
                samples[axis][i] = pictures[i % pictures.Length][axis][pixels[i]];
            }
        }

        float[][] words = Seed(samples);
        byte[] labels = new byte[TrainingPixels];
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            LabelRun(samples, words, 0, labels);
            float[] sums = new float[Count * Dimensions];
            int[] members = new int[Count];
            for (int i = 0; i < TrainingPixels; i++)
            {
                members[labels[i]]++;
                for (int axis = 0; axis < Dimensions; axis++)
                {
                    sums[(labels[i] * Dimensions) + axis] += samples[axis][i];
                }
            }

            for (int i = 0; i < sums.Length; i++)
            {
                var (word, axis) = Math.DivRem(i, Dimensions);
                if (members[word] > 0)
                {
                    words[word][axis] = sums[i] / members[word];
                }
            }
        }

        return words;
    }

    // Each word starts on the farthest of a few samples from those before it. Words drawn at random would crowd into a
    // clear sky, and tell one invisible grain from another.
    private static float[][] Seed(float[][] samples)
    {
        const int Tries = 12;
        float[][] words = Array.ConvertAll(new float[Count][], _ => new float[Dimensions]);
        for (int word = 1; word < Count; word++)
        {
            int first = word * Tries;
            byte[] nearest = new byte[Tries];
            LabelRun(samples, words, first, nearest);
            var (farthest, most) = (first, 0.0);
            for (int i = 0; i < Tries; i++)
            {
                double distance = 0;
                for (int axis = 0; axis < Dimensions; axis++)
                {
                    distance += Math.Pow(samples[axis][first + i] - words[nearest[i]][axis], 2);
                }

                if (distance > most)
                {
                    (farthest, most) = (first + i, distance);
                }
            }

            words[word] = Array.ConvertAll(samples, response => response[farthest]);
        }

        return words;
    }

    private static byte[] Assign(float[][] responses, float[][] words, Compute compute)
    {
        byte[] labels = new byte[responses[0].Length];
        compute.ForRows(1, labels.Length, (first, end) => LabelRun(responses, words, first, labels.AsSpan(first, end - first)));
        return labels;
    }

    /// <summary>The nearest words of the points from <paramref name="first"/> on, a vector of points at a time.</summary>
    private static unsafe void LabelRun(float[][] points, float[][] words, int first, Span<byte> labels)
    {
        for (int done = 0; done < labels.Length; done += Vector<float>.Count)
        {
            int at = first + done;
            Vector<float> a = PixelLanes.Load(points[0], at), b = PixelLanes.Load(points[1], at), c = PixelLanes.Load(points[2], at);
            Vector<float> d = PixelLanes.Load(points[3], at), e = PixelLanes.Load(points[4], at), f = PixelLanes.Load(points[5], at);
            Vector<float> g = PixelLanes.Load(points[Dimensions - 1], at);

            // Positive floats order as their bits do, so a word's number can ride in the lowest byte.
            Vector<int> least = new(int.MaxValue), number = default;
            foreach (float[] word in words)
            {
                Vector<float> sum = Gap(g, word[Dimensions - 1]) + (Gap(a, word[0]) + Gap(b, word[1]))
                    + (Gap(c, word[2]) + Gap(d, word[3]) + (Gap(e, word[4]) + Gap(f, word[5])));
                least = Vector.Min(least, (Vector.AsVectorInt32(sum) & new Vector<int>(~0xFF)) | number);
                number += Vector<int>.One;
            }

            Vector<int> nearest = least;
            for (int lane = 0; lane < Math.Min(Vector<float>.Count, labels.Length - done); lane++)
            {
                labels[done + lane] = (byte)((int*)&nearest)[lane];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Gap(Vector<float> points, float word) =>
        (points - new Vector<float>(word)) * (points - new Vector<float>(word));
}
