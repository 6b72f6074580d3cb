using System.Numerics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Pixels.PixelVector;

namespace Likewise.Engine.DynamicText;

/// <summary>What an example would show without its glyph and effect: a plain colour, a gradient, a vignette, or nothing.</summary>
internal static class Ground
{
    /// <summary>A pixel that ranges further than this over time is not just noise.</summary>
    public const int Noise = 10;

    /// <summary>
    /// The mean picture where it is calm and <paramref name="isClear"/> of the glyph, and a membrane stretched over the rest.
    /// </summary>
    public static Image Of(Animation animation, Func<int, bool> isClear, Compute compute)
    {
        var (width, height) = animation.Size;
        if (animation.IsTransparent)
        {
            return new(width, height);
        }

        BitMask hidden =
            BitMask.Where(animation.Size, (x, y) => !isClear((y * width) + x) || animation.Swing((y * width) + x) > Noise).Dilate(2);
        if (Enumerable.Range(0, width * height).All(i => hidden[i % width, i / width]))
        {
            hidden = BitMask.Where(animation.Size, (x, y) => !IsAtEdge(animation.Size, (y * width) + x));
        }

        // The membrane is the mean picture plus whatever cancels its gradients.
        Image mean = animation.Mean, ground = mean.Clone();
        var solver = new PoissonSolver(hidden);
        solver.Solve((x, y) => Pull(mean, x, y, (_, _) => 1), compute);
        for (int y = 0; y < height; y++)
        {
            Span<uint> row = ground.Words(y);
            for (int x = 0; x < width; x++)
            {
                row[x] = Pack(Unpack(row[x]) + solver[x, y]);
            }
        }

        return ground;
    }

    public static bool IsAtEdge(Size size, int pixel) =>
        pixel < size.Width || pixel >= size.Area - size.Width || (pixel + 1) % size.Width < 2;

    /// <summary>The sum of the differences from a pixel to its neighbours, each times a share that both pixels decide.</summary>
    public static Vector4 Pull(Image image, int x, int y, Func<int, int, float> share)
    {
        ReadOnlySpan<uint> pixels = image.Words();
        int width = image.Width, at = (y * width) + x;
        Vector4 own = Unpack(pixels[at]), pull = default;
        foreach (int other in (ReadOnlySpan<int>)[x > 0 ? at - 1 : at, x + 1 < width ? at
            + 1 : at, y > 0 ? at - width : at, y + 1 < image.Height ? at + width : at])
        {
            pull += (Unpack(pixels[other]) - own) * share(at, other);
        }

        return pull;
    }
}
