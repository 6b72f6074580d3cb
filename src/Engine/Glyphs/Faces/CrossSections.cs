using System.Numerics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Text;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Glyphs.Faces;

/// <summary>A picture's slopes along short lines across an outline. Where the outline is true, they all look alike.</summary>
internal sealed class CrossSections
{
    /// <summary>In steps of half a pixel: how far the outline may be off, and how far to either side of it sections are compared.</summary>
    public const int Reach = 7, Window = 5;

    private const int Middle = Reach + Window, Length = (2 * Middle) + 1;

    /// <summary>A slope of so many levels for each pixel counts as half an edge.</summary>
    private const float HalfEdge = 40;

    private readonly Vector4[] _slopes;
    private readonly float[] _strengths;

    /// <param name="distances">From the outline.</param>
    /// <param name="pixels">Some on the outline.</param>
    /// <param name="picture">Four channels.</param>
    /// <param name="compute">Threads and cancellation.</param>
    public CrossSections(FloatPlane distances, int[] pixels, Image picture, Compute compute)
    {
        Outwards = new Vector2[pixels.Length];
        (_slopes, _strengths) = (new Vector4[pixels.Length * Length], new float[pixels.Length * Length]);
        compute.ForRows(8 * Length, pixels.Length, (first, end) =>
        {
            Span<Vector4> colors = stackalloc Vector4[Length + 2];
            for (int i = first; i < end; i++)
            {
                var (y, x) = Math.DivRem(pixels[i], picture.Width);
                Outwards[i] = distances.Outwards(x, y);
                for (int step = 0; step < colors.Length; step++)
                {
                    colors[step] = Sample(picture, new Vector2(x, y) + (Outwards[i] * (((step - 1 - Middle) / 2f) - distances[x, y])));
                }

                for (int step = 0; step < Length; step++)
                {
                    Vector4 slope = colors[step + 2] - colors[step];
                    slope /= MathF.Sqrt(ColorMath.Energy(slope) + (HalfEdge * HalfEdge));
                    (_slopes[(i * Length) + step], _strengths[(i * Length) + step]) = (slope, MathF.Sqrt(ColorMath.Energy(slope)));
                }
            }
        });
    }

    public Vector2[] Outwards { get; }

    public int Count => Outwards.Length;

    /// <summary>The mean section, with each moved out by some steps. A stride leaves some out.</summary>
    public Signature Mean(Func<int, int> stepsOf, int stride = 1)
    {
        var slopes = new Vector4[(2 * Window) + 1];
        float[] strengths = new float[slopes.Length];
        float share = 1f / ((Count + stride - 1) / stride);
        for (int i = 0; i < Count; i += stride)
        {
            int start = Start(i, stepsOf(i));
            for (int step = 0; step < slopes.Length; step++)
            {
                slopes[step] += share * _slopes[start + step];
                strengths[step] += share * _strengths[start + step];
            }
        }

        return new(slopes, strengths);
    }

    /// <summary>How like the signature one section is when it is moved out by some steps. Under light, only strengths agree.</summary>
    public float Likeness(int section, int steps, Signature signature)
    {
        float sum = 0;
        for (int step = 0, at = Start(section, steps); step < signature.Slopes.Length; step++, at++)
        {
            sum += ColorMath.Sum(_slopes[at] * signature.Slopes[step]) + (_strengths[at] * signature.Excess[step]);
        }

        return sum;
    }

    private static int Start(int section, int steps) => (section * Length) + Reach + Math.Clamp(steps, -Reach, Reach);

    private static Vector4 Sample(Image picture, Vector2 at)
    {
        float x = FastMath.Clamp(at.X, 0, picture.Width - 1), y = FastMath.Clamp(at.Y, 0, picture.Height - 1);
        int left = FastMath.Truncate(x), top = FastMath.Truncate(y), right = Math.Min(left + 1, picture.Width - 1);
        Vector4 upper = Between(picture.Words(top)), lower = Between(picture.Words(Math.Min(top + 1, picture.Height - 1)));
        return upper + ((lower - upper) * (y - top));

        Vector4 Between(Span<uint> row) => (PixelVector.Unpack(row[left]) * (1 - x + left)) + (PixelVector.Unpack(row[right]) * (x - left));
    }

    /// <summary>The mean slope at each step across the outline, and the mean of its length.</summary>
    public sealed class Signature
    {
        public Signature(Vector4[] slopes, float[] strengths)
        {
            (Slopes, Strengths, Excess) = (slopes, strengths, new float[strengths.Length]);
            float level = 0;
            foreach (float strength in strengths)
            {
                level += strength / strengths.Length;
            }

            for (int step = 0; step < slopes.Length; step++)
            {
                Excess[step] = strengths[step] - level;
                Agreement += ColorMath.Energy(slopes[step]) + (Excess[step] * Excess[step]);
            }
        }

        public Vector4[] Slopes { get; }

        public float[] Strengths { get; }

        /// <summary>Each strength less their mean, which texture has anywhere.</summary>
        public float[] Excess { get; }

        /// <summary>The mean <see cref="Likeness"/> of the sections that it was made from.</summary>
        public float Agreement { get; }
    }
}
