using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Filters;

/// <summary>
/// Rounded means of squares of four-channel pixels. The side is a power of two; squares over the border repeat it. Every frame of a clip
/// comes through here at its full size, so this stays in whole numbers, apart from <see cref="Resampler"/>.
/// </summary>
internal static class BoxShrink
{
    // Channels are summed in 16 bits each, so a larger square is only sampled.
    private const int MostSamplesAcross = 16;

    // A pixel's first and third channel are summed in one word, and the other two in another.
    private const uint EveryOther = 0x00FF00FF;

    /// <summary>Fills <paramref name="small"/> with the squares from the image's corner on.</summary>
    public static Image Into(Image small, Image image, int side, Compute compute)
    {
        compute.ForEachRow(image.Width, small.Height, y => Run(image, 0, y * side, side, small.Words(y)));
        return small;
    }

    /// <summary>A row of squares that begins at the given pixel.</summary>
    public static void Run(Image image, int left, int top, int side, Span<uint> means)
    {
        int done = side <= MostSamplesAcross && top + side <= image.Height ? RunInside(image, left, top, side, means) : 0;
        for (; done < means.Length; done++)
        {
            means[done] = Square(image, left + (done * side), top, side);
        }
    }

    /// <summary>Takes eight pixels across at a time, or a whole wider square, as far as they fit. Returns the squares done.</summary>
    private static unsafe int RunInside(Image image, int left, int top, int side, Span<uint> means)
    {
        int lanes = Vector256<uint>.Count, shift = 2 * int.Log2(side), perRun = Math.Max(1, lanes / side), across = perRun * side;
        int count = Math.Min(means.Length - lanes + 1, ((image.Width - left) / side) - perRun + 1), done = 0;
        nuint stride = (nuint)image.Width;
        ref uint first = ref Unsafe.Add(ref MemoryMarshal.GetReference(image.Words(top)), left);
        Vector256<uint> mask = Vector256.Create(EveryOther), half = Vector256.Create(0x00010001u * ((1u << shift) >> 1));
        Vector256<uint> firsts = (Vector256<uint>.Indices * (uint)side) & Vector256.Create((uint)lanes - 1);
        for (; done < count; done += perRun, first = ref Unsafe.Add(ref first, across))
        {
            Debug.Assert(image.Size.Contains(left + (done * side), top, across, side) && done + lanes <= means.Length);
            Vector256<uint> even = default, odd = default;
            for (nuint x = 0; x < (nuint)across; x += (nuint)lanes)
            {
                for (nuint at = x, end = x + ((nuint)side * stride); at < end; at += stride)
                {
                    // The processor does not follow so many short rows by itself.
                    FastMath.Prefetch((uint*)Unsafe.AsPointer(ref first) + at + ((nuint)side * stride));
                    Vector256<uint> pixels = Vector256.LoadUnsafe(ref first, at);
                    even += pixels & mask;
                    odd += (pixels >> 8) & mask;
                }
            }

            for (uint apart = 1; apart < side && apart < lanes; apart *= 2)
            {
                Vector256<uint> partners = Vector256<uint>.Indices ^ Vector256.Create(apart);
                even += Vector256.ShuffleNative(even, partners);
                odd += Vector256.ShuffleNative(odd, partners);
            }

            // A whole vector is stored, and the next run overwrites the excess.
            Vector256.ShuffleNative((((even + half) >> shift) & mask) | ((((odd + half) >> shift) & mask) << 8), firsts)
                .StoreUnsafe(ref MemoryMarshal.GetReference(means), (nuint)done);
        }

        return done;
    }

    private static uint Square(Image image, int left, int top, int side)
    {
        int skip = Math.Max(1, side / MostSamplesAcross), shift = 2 * int.Log2(side / skip);
        uint even = 0x00010001u * ((1u << shift) >> 1), odd = even;
        for (int y = top; y < top + side; y += skip)
        {
            ReadOnlySpan<uint> row = image.Words(Math.Min(y, image.Height - 1));
            for (int x = left; x < left + side; x += skip)
            {
                uint pixel = row[Math.Min(x, row.Length - 1)];
                even += pixel & EveryOther;
                odd += (pixel >> 8) & EveryOther;
            }
        }

        return ((even >> shift) & EveryOther) | (((odd >> shift) & EveryOther) << 8);
    }
}
