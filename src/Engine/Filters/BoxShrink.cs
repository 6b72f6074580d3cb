using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Imaging;

namespace Likewise.Engine.Filters;

/// <summary>Rounded means of squares of four-channel pixels. The side is a power of two; squares over the border repeat it.</summary>
internal static class BoxShrink
{
    private const int SquaresAtOnce = 64;
    private const int MostSamplesAcross = 16;

    /// <summary>Fills <paramref name="small"/> with the squares from the image's corner on.</summary>
    public static Image Into(Image small, Image image, int side, Compute compute)
    {
        compute.ForEachRow(image.Width, small.Height, y => Run(image, 0, y * side, side, small.Words(y)));
        return small;
    }

    /// <summary>A row of squares that begins at the given pixel.</summary>
    [SkipLocalsInit]
    public static void Run(Image image, int left, int top, int side, Span<uint> means)
    {
        // Channels are summed in 16 bits each, so a huge square is only sampled.
        int skip = Math.Max(1, side / MostSamplesAcross), shift = 2 * int.Log2(side / skip);
        Span<ulong> room = side <= MostSamplesAcross ? stackalloc ulong[SquaresAtOnce * side] : new ulong[SquaresAtOnce * side];
        for (int done = 0; done < means.Length; done += SquaresAtOnce, left += room.Length)
        {
            int count = Math.Min(SquaresAtOnce, means.Length - done), inside = Math.Min(count * side, image.Width - left);
            Span<ulong> columns = room[..(count * side)];
            columns.Clear();
            for (int down = 0; down < side; down += skip)
            {
                Accumulate(image.Words(Math.Min(top + down, image.Height - 1)).Slice(left, inside), columns);
            }

            columns[inside..].Fill(columns[inside - 1]);

            for (int x = 0; x < count; x++)
            {
                ulong sum = 0x0001000100010001UL * ((1UL << shift) >> 1);
                for (int across = x * side; across < (x + 1) * side; across += skip)
                {
                    sum += columns[across];
                }

                Vector128<ushort> mean = Vector128.CreateScalarUnsafe(sum).AsUInt16() >> shift;
                means[done + x] = Vector128.Narrow(mean, mean).AsUInt32().ToScalar();
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(ReadOnlySpan<uint> pixels, Span<ulong> sums)
    {
        ReadOnlySpan<Vector128<byte>> from = MemoryMarshal.Cast<uint, Vector128<byte>>(pixels);
        Span<Vector256<ushort>> to = MemoryMarshal.Cast<ulong, Vector256<ushort>>(sums);
        for (int i = 0; i < from.Length; i++)
        {
            to[i] += Vector256.WidenLower(from[i].ToVector256Unsafe());
        }

        for (int i = from.Length * Vector128<uint>.Count; i < pixels.Length; i++)
        {
            sums[i] += Vector128.WidenLower(Vector128.CreateScalarUnsafe(pixels[i]).AsByte()).AsUInt64().ToScalar();
        }
    }
}
