using System.Numerics;
using Likewise.Engine.Imaging;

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

    /// <summary>A box blur of RGBA. The sums are whole numbers, so floats hold them exactly.</summary>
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
            for (int i = first * image.Width; i < end * image.Width; i++)
            {
                details[i] = PixelVector.Pack(Vector4.Abs(PixelVector.Unpack(pixels[i]) - PixelVector.Unpack(smooth[i])));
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
            Span<uint> pixels = voted.Words(), steps = votedBlur.Words(), keptDetail = kept.Words(), dueDetail = due.Words();
            Span<uint> output = result.Words();
            for (int i = first * voted.Width; i < end * voted.Width; i++)
            {
                Vector4 color = PixelVector.Unpack(pixels[i]), stepped = PixelVector.Unpack(steps[i]);
                Vector4 smooth = PixelVector.Unpack(output[i]);
                float keptEnergy = ColorMath.Energy(PixelVector.Unpack(keptDetail[i])), hardness = keptEnergy * (1 / HardDetail);
                float dueEnergy = ColorMath.Energy(PixelVector.Unpack(dueDetail[i]));
                float gain = FastMath.Min(MostGain, MathF.Sqrt((dueEnergy + 1) / (keptEnergy + 1)));
                Vector4 mended = stepped + ((smooth - stepped) / (1 + (hardness * hardness))) + (gain * (color - stepped));

                // A pixel on flat ground may only move towards its surroundings, or the ground would be smudged.
                Vector4 grain = Vector4.Abs(color - PixelVector.Unpack(pixels[i > 0 ? i - 1 : i]))
                    + Vector4.Abs(color - PixelVector.Unpack(pixels[i >= voted.Width ? i - voted.Width : i]));
                mended = Vector4.MaxNative(mended, Vector4.MinNative(color - grain, smooth));
                output[i] = PixelVector.Pack(Vector4.MinNative(mended, Vector4.MaxNative(color + grain, smooth)));
            }
        });
        return result;
    }

    private static void BlurRows(Image image, Image result, int first, int end)
    {
        const float Share = 1f / ((2 * Radius) + 1) / ((2 * Radius) + 1);
        var (width, height) = image.Size;
        Span<uint> input = image.Words(), output = result.Words();
        var columns = new Vector4[width];
        for (int y = first - (2 * Radius); y < end; y++)
        {
            int entering = Math.Clamp(y + Radius, 0, height - 1) * width, leaving = Math.Max(y - Radius - 1, 0) * width;
            for (int x = 0; x < columns.Length; x++)
            {
                columns[x] += PixelVector.Unpack(input[entering + x]) - PixelVector.Unpack(y > first ? input[leaving + x] : 0);
            }

            Vector4 sum = (Radius + 1) * columns[0];
            for (int x = -Radius; y >= first && x < width; x++)
            {
                sum += columns[Math.Min(x + Radius, width - 1)];
                if (x >= 0)
                {
                    sum -= columns[Math.Max(x - Radius - 1, 0)];
                    output[(y * width) + x] = PixelVector.Pack(sum * Share);
                }
            }
        }
    }
}
