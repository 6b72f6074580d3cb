using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Pixels.PixelLanes;

namespace Likewise.Engine.Text;

/// <summary>
/// Mends the borders between copied pieces, and changes nothing inside a piece. In a glow a border is a step. The blurred style,
/// painted with the same matches, has the same steps and the blurred result does not, so one is swapped for the other. In a
/// texture the vote averages patches that disagree, so the detail is raised again to what those patches held.
/// </summary>
internal static unsafe class Seams
{
    /// <summary>The box is five times three pixels wide.</summary>
    private const int Radius = 7;

    // Around detail of this squared contrast, half of the swap is held back: beside hard edges it would draw halos.
    private const float HardDetail = 500;

    private const float MostGain = 1.5f;

    /// <summary>A box blur of RGBA, whose sums fit in 16 bits.</summary>
    public static Image Blur(Image image, Compute compute)
    {
        var result = Image.Uninitialized(image.Size);
        compute.ForRows(Math.Min(image.Width, 256), image.Height, (first, end) => BlurRows(image, result, first, end));
        return result;
    }

    /// <summary>How far each pixel is from its blurred self.</summary>
    public static Image Detail(Image image, Image blurred, Compute compute)
    {
        var detail = Image.Uninitialized(image.Size);
        compute.ForRows(image.Width, image.Height, (first, end) =>
        {
            Span<uint> pixels = image.Words(), smooth = blurred.Words(), details = detail.Words();
            for (int i = first * image.Width; i < end * image.Width; i += Vector<int>.Count)
            {
                Store(Gaps(Load(pixels, i), Load(smooth, i)), details[..(end * image.Width)], i);
            }
        });
        return detail;
    }

    /// <param name="voted">The style, painted with the matches.</param>
    /// <param name="votedBlur">The blurred style, painted likewise.</param>
    /// <param name="votedDetail">The style's <see cref="Detail"/>, painted likewise.</param>
    /// <param name="compute">Threads and cancellation.</param>
    public static Image Mend(Image voted, Image votedBlur, Image votedDetail, Compute compute)
    {
        Image result = Blur(voted, compute), kept = Blur(Detail(voted, votedBlur, compute), compute), due = Blur(votedDetail, compute);
        compute.ForRows(voted.Width, voted.Height, (first, end) =>
        {
            uint[] left = new uint[voted.Width];
            for (int y = first; y < end; y++)
            {
                Span<uint> pixels = voted.Words(y), above = voted.Words(Math.Max(0, y - 1));
                left[0] = pixels[0];
                pixels[..^1].CopyTo(left.AsSpan(1));
                MendRow(pixels, left, above, votedBlur.Words(y), kept.Words(y), due.Words(y), result.Words(y));
            }
        });
        return result;
    }

    /// <summary>Replaces a row of the blurred vote by the mended one.</summary>
    private static void MendRow(
        Span<uint> pixels, Span<uint> left, Span<uint> above, Span<uint> steps, Span<uint> kept, Span<uint> due, Span<uint> blurred)
    {
        for (int x = 0; x < pixels.Length; x += Vector<int>.Count)
        {
            Vector<int> colors = Load(pixels, x), stepped = Load(steps, x), smooth = Load(blurred, x), mended = default;
            if (colors == smooth && colors == stepped)
            {
                continue;
            }

            Vector<float> one = Vector<float>.One, keptEnergy = Energy(Load(kept, x)), hardness = keptEnergy * (1 / HardDetail);
            Vector<float> gain = FastMath.Min(new(MostGain), Vector.SquareRoot((Energy(Load(due, x)) + one) / (keptEnergy + one)));
            Vector<float> swapped = one / (one + (hardness * hardness));
            Vector<int> across = Gaps(colors, Load(left, x)), down = Gaps(colors, Load(above, x));
            for (int shift = 0; shift < 32; shift += 8)
            {
                Vector<float> color = Channel(colors, shift), step = Channel(stepped, shift), around = Channel(smooth, shift);
                Vector<float> level = step + ((around - step) * swapped) + (gain * (color - step));

                // A pixel on flat ground may only move towards its surroundings, or the ground would be smudged.
                Vector<float> grain = Channel(across, shift) + Channel(down, shift);
                level = FastMath.Max(level, FastMath.Min(color - grain, around));
                mended |= Levels(FastMath.Min(level, FastMath.Max(color + grain, around))) << shift;
            }

            Store(mended, blurred, x);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Energy(Vector<int> pixels)
    {
        Vector<float> red = Channel(pixels, 0), green = Channel(pixels, 8), blue = Channel(pixels, 16), alpha = Channel(pixels, 24);
        return (red * red) + (green * green) + (blue * blue) + (alpha * alpha);
    }

    // Red and blue are summed in the halves of one word, and green and alpha in those of another.
    private static void BlurRows(Image image, Image result, int first, int end)
    {
        int width = image.Width, length = width + (2 * Radius) + (3 * Vector<int>.Count);
        int[] scratch = ArrayPool<int>.Shared.Rent(4 * length);
        Array.Clear(scratch, 0, 2 * length);
        fixed (int* even = scratch)
        {
            int* odd = even + length, evenThrees = odd + length, oddThrees = evenThrees + length;
            Vector<int> bytes = new(0xFF_00FF);
            for (int y = first - (2 * Radius); y < end; y++)
            {
                Span<uint> entering = image.Words(Math.Clamp(y + Radius, 0, image.Height - 1));
                Span<uint> leaving = image.Words(Math.Max(y - Radius - 1, 0));
                for (int x = 0; x < width; x += Vector<int>.Count)
                {
                    Vector<int> added = Load(entering, x), taken = y > first ? Load(leaving, x) : default;
                    *(Vector<int>*)(even + Radius + x) += (added & bytes) - (taken & bytes);
                    *(Vector<int>*)(odd + Radius + x) += ((added >>> 8) & bytes) - ((taken >>> 8) & bytes);
                }

                if (y >= first)
                {
                    SumThrees(even, width, evenThrees);
                    SumThrees(odd, width, oddThrees);
                    Span<uint> row = result.Words(y);
                    for (int x = 0; x < width; x += Vector<int>.Count)
                    {
                        Store(Means(evenThrees + x) | (Means(oddThrees + x) << 8), row, x);
                    }
                }
            }
        }

        ArrayPool<int>.Shared.Return(scratch);
    }

    /// <summary>Repeats the end columns outwards, and adds each to the next two.</summary>
    private static void SumThrees(int* columns, int width, int* threes)
    {
        for (int i = 0; i < Radius; i++)
        {
            columns[i] = columns[Radius];
            columns[Radius + width + i] = columns[Radius + width - 1];
        }

        for (int x = 0; x < width + (2 * Radius); x += Vector<int>.Count)
        {
            (Vector.Load(columns + x) + Vector.Load(columns + x + 1) + Vector.Load(columns + x + 2)).Store(threes + x);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Means(int* threes)
    {
        const float Share = 1f / ((2 * Radius) + 1) / ((2 * Radius) + 1);
        Vector<int> sums =
            Vector.Load(threes) + Vector.Load(threes + 3) + Vector.Load(threes + 6) + Vector.Load(threes + 9) + Vector.Load(threes + 12);
        return Levels(Vector.ConvertToSingle(sums & new Vector<int>(0xFFFF)) * Share)
            | (Levels(Vector.ConvertToSingle(sums >>> 16) * Share) << 16);
    }
}
