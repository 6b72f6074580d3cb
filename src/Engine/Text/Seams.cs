using System.Numerics;
using Likewise.Engine.Imaging;

namespace Likewise.Engine.Text;

/// <summary>
/// Glows and gradients have no patch for the border between two copied pieces, so it shows as a step. The blurred style,
/// painted with the same matches, has the same steps; the blurred result does not. Swapping one for the other removes them,
/// and changes nothing inside a piece.
/// </summary>
internal static class Seams
{
    private const int Radius = 7;

    // Around detail of this squared contrast, half of the swap is held back: beside hard edges it would draw halos.
    private const float HardDetail = 800;

    /// <summary>A box blur of RGBA. The sums are whole numbers, so floats hold them exactly.</summary>
    public static Image Blur(Image image, Compute compute)
    {
        var result = Image.Uninitialized(image.Width, image.Height);
        compute.ForRows(Math.Min(image.Width, 256), image.Height, (first, end) => BlurRows(image, result, first, end));
        return result;
    }

    /// <param name="result">Changed in place.</param>
    /// <param name="paintedBlur">The blurred style, painted with the result's matches.</param>
    /// <param name="compute">Threads and cancellation.</param>
    public static void Soften(Image result, Image paintedBlur, Compute compute)
    {
        var detail = Image.Uninitialized(result.Width, result.Height);
        compute.ForRows(result.Width, result.Height, (first, end) =>
        {
            Span<uint> pixels = result.Words(), painted = paintedBlur.Words(), details = detail.Words();
            for (int i = first * result.Width; i < end * result.Width; i++)
            {
                details[i] = Colours.Pack(Vector4.Abs(Colours.Unpack(pixels[i]) - Colours.Unpack(painted[i])));
            }
        });

        Image blurred = Blur(result, compute), nearbyDetail = Blur(detail, compute);
        compute.ForRows(result.Width, result.Height, (first, end) =>
        {
            Span<uint> pixels = result.Words(), painted = paintedBlur.Words(), smooth = blurred.Words(), details = nearbyDetail.Words();
            for (int i = first * result.Width; i < end * result.Width; i++)
            {
                Vector4 colour = Colours.Unpack(pixels[i]), goal = Colours.Unpack(smooth[i]);
                float hardness = Colours.Energy(Colours.Unpack(details[i])) * (1 / HardDetail);
                Vector4 moved = colour + ((goal - Colours.Unpack(painted[i])) / (1 + (hardness * hardness)));
                pixels[i] = Colours.Pack(
                    Vector4.MinNative(Vector4.MaxNative(moved, Vector4.MinNative(colour, goal)), Vector4.MaxNative(colour, goal)));
            }
        });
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
                columns[x] += Colours.Unpack(input[entering + x]) - Colours.Unpack(y > first ? input[leaving + x] : 0);
            }

            Vector4 sum = (Radius + 1) * columns[0];
            for (int x = -Radius; y >= first && x < width; x++)
            {
                sum += columns[Math.Min(x + Radius, width - 1)];
                if (x >= 0)
                {
                    sum -= columns[Math.Max(x - Radius - 1, 0)];
                    output[(y * width) + x] = Colours.Pack(sum * Share);
                }
            }
        }
    }
}
