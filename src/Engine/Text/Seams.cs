using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Pixels.PixelLanes;

namespace Likewise.Engine.Text;

/// <summary>
/// Mends the borders between copied pieces, and changes nothing inside a piece. In a glow a border is a step. The blurred style,
/// painted with the same matches, has the same steps and the blurred result does not, so one is swapped for the other. In a
/// texture the vote averages patches that disagree, so the detail is raised again to what those patches held.
/// </summary>
internal static class Seams
{
    private const int Radius = 7;

    // Around detail of this squared contrast, half of the swap is held back: beside hard edges it would draw halos.
    private const float HardDetail = 500;

    private const float MostGain = 1.5f;

    /// <summary>A picture without its detail.</summary>
    public static Image Broad(Image image, Compute compute) => Blur.Box(image, Radius, compute);

    /// <summary>How far each pixel is from its blurred self.</summary>
    public static Image Detail(ImageView image, ImageView blurred, Compute compute)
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
    /// <param name="votedDetail">The style's <see cref="Detail"/>, painted likewise. It is overwritten.</param>
    /// <param name="arena">Lends one more such picture.</param>
    /// <param name="compute">Threads and cancellation.</param>
    public static Image Mend(ImageView voted, ImageView votedBlur, ImageView votedDetail, Arena arena, Compute compute)
    {
        // Each blur writes over a picture that the steps before it are done with.
        ImageView due = new(voted.Size, arena), kept = votedDetail;
        Image result = Detail(voted, votedBlur, compute);
        Blur.Box(votedDetail, Radius, due, compute);
        Blur.Box(result, Radius, kept, compute);
        Blur.Box(voted, Radius, result, compute);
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
}
