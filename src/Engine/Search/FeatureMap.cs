using System.Buffers;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search.Kernels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Search;

/// <summary>
/// Style and guides interleaved as bytes, an even number a pixel, inside a replicated border. A patch row is then
/// one run of memory, and no patch needs a bounds check.
/// </summary>
public sealed unsafe class FeatureMap
{
    /// <summary>Matches are stored as 16-bit offsets.</summary>
    public const int MaxSide = 32_000;

    private readonly byte[] _bytes;
    private readonly long _origin;
    private readonly Arena? _arena;

    /// <summary>A map of undefined content.</summary>
    /// <param name="size">The size without the border.</param>
    /// <param name="channels">The bytes needed for each pixel. Any that pad it to <see cref="PixelBytes"/> must be written as zero.</param>
    /// <param name="patchSize">The largest patch that will be read.</param>
    /// <param name="arena">Where it and the maps that are shrunk from it get their memory, if not each from its own.</param>
    internal FeatureMap(Size size, int channels, int patchSize, Arena? arena = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(size.ShortSide);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(size.LongSide, MaxSide);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(channels);
        (Size, PixelBytes, Border) = (size, PixelBytesFor(channels), patchSize / 2);
        Stride = (size.Width + (2 * Border)) * PixelBytes;
        ArraySegment<byte> memory = (arena ?? new()).Take(checked((Stride * (size.Height + (2 * Border))) + VectorKernels.Slack));
        (_bytes, _origin, _arena) = (memory.Array!, memory.Offset + ((long)Border * Stride) + (Border * PixelBytes), arena);
    }

    /// <summary>A picture's own pixels, without a border. The caller keeps them pinned, and only writes to the map.</summary>
    internal FeatureMap(ArraySegment<byte> pixels, Size size, int channels) =>
        (Size, PixelBytes, Stride, _bytes, _origin) = (size, channels, size.Width * channels, pixels.Array!, pixels.Offset);

    internal Size Size { get; }

    internal int PixelBytes { get; }

    internal int Border { get; }

    internal int Stride { get; }

    /// <summary>About the memory of a map and all its halvings.</summary>
    internal static long PyramidBytes(Size size, int channels) => (size.Area * PixelBytesFor(channels) * 3 / 2) + (1 << 16);

    internal static int PixelBytesFor(int channels) => Math.Max(4, (channels + 1) & ~1);

    /// <summary>An image's own channels, unscaled.</summary>
    internal static FeatureMap Of(Image image, int patchSize, Compute compute, Arena? arena = null)
    {
        var map = new FeatureMap(image.Size, image.Channels, patchSize, arena);
        map.CopyFrom(image, compute);
        return map;
    }

    internal Span<byte> Row(int y) => _bytes.AsSpan((int)(_origin + ((long)y * Stride)), Size.Width * PixelBytes);

    /// <summary>A pixel's address, which holds while the map is reachable. The border has coordinates outside the size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal byte* DangerousAt(int x, int y)
    {
        Debug.Assert(x >= -Border && x <= Size.Width + Border && y >= -Border && y < Size.Height + Border);
        return (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(_bytes))
            + _origin + ((nint)y * Stride) + ((nint)x * PixelBytes);
    }

    /// <summary>Replaces the content with an image's own channels.</summary>
    internal void CopyFrom(Image image, Compute compute)
    {
        image.Size.Require(Size);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(image.Channels, PixelBytes);
        compute.ForEachRow(Size.Width, Size.Height, y =>
        {
            CopyPixels(image.Row(y), image.Channels, Row(y), PixelBytes);
            ReplicateBorder(y);
        });
    }

    /// <summary>The first bytes of every pixel.</summary>
    internal Image ToImage(int channels, Compute compute)
    {
        var image = Image.Uninitialized(Size, channels);
        compute.ForEachRow(Size.Width, Size.Height, y => CopyPixels(Row(y), PixelBytes, image.Row(y), channels));
        return image;
    }

    /// <summary>
    /// The map at 1 / 2^<paramref name="halvings"/> of its size. Each pixel averages only the 2x2 at its centre: that keeps
    /// the texture's contrast at coarse levels, where a box filter would leave little to match.
    /// </summary>
    internal FeatureMap Shrink(int halvings, Compute compute)
    {
        var small = new FeatureMap(Size.Halved(halvings), PixelBytes, (2 * Border) + 1, _arena);
        ShrinkInto(small, halvings, compute);
        return small;
    }

    /// <inheritdoc cref="Shrink"/>
    internal void ShrinkInto(FeatureMap small, int halvings, Compute compute)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(halvings);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Border);
        small.Size.Require(Size.Halved(halvings));
        ArgumentOutOfRangeException.ThrowIfNotEqual(small.PixelBytes, PixelBytes);
        compute.ForRows(small.Size.Width, small.Size.Height, (first, end) =>
        {
            byte[] buffer = ArrayPool<byte>.Shared.Rent(small.Stride + VectorKernels.Slack);
            for (int y = first; y < end; y++)
            {
                SampleRow(y, halvings, small.Row(y), buffer);
                small.ReplicateBorder(y);
            }

            ArrayPool<byte>.Shared.Return(buffer);
        });
    }

    /// <summary>Brings the border up to date after row <paramref name="y"/> was written.</summary>
    internal void ReplicateBorder(int y)
    {
        int words = PixelBytes / 2;
        ushort* first = (ushort*)DangerousAt(0, y), end = (ushort*)DangerousAt(Size.Width, y);
        for (int i = 0; i < Border * words; i++)
        {
            first[-1 - i] = first[words - 1 - i];
            end[i] = end[i - words];
        }

        for (int i = 1; i <= Border; i++)
        {
            if (y == 0)
            {
                Unsafe.CopyBlockUnaligned(DangerousAt(-Border, -i), DangerousAt(-Border, y), (uint)Stride);
            }

            if (y == Size.Height - 1)
            {
                Unsafe.CopyBlockUnaligned(DangerousAt(-Border, y + i), DangerousAt(-Border, y), (uint)Stride);
            }
        }
    }

    internal static void RequireComparable(FeatureMap target, FeatureMap source, int patchSize)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(target.PixelBytes, source.PixelBytes);
        ArgumentOutOfRangeException.ThrowIfLessThan(patchSize, 3);
        ArgumentOutOfRangeException.ThrowIfZero(patchSize % 2);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(patchSize / 2, Math.Min(target.Border, source.Border));
    }

    /// <summary>Copies a row between pixel sizes, dropping channels or adding zeros.</summary>
    private static void CopyPixels(ReadOnlySpan<byte> from, int fromBytes, Span<byte> to, int toBytes)
    {
        if (fromBytes == toBytes)
        {
            from.CopyTo(to);
            return;
        }

        for (int i = 0, j = 0; j < to.Length; i += fromBytes, j += toBytes)
        {
            for (int c = 0; c < toBytes; c++)
            {
                to[j + c] = c < fromBytes ? from[i + c] : (byte)0;
            }
        }
    }

    // Two rounded means in a row, the second of which rounds down so that the result is not biased upwards.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Mean(byte* upper, nint right, nint down)
    {
        Vector128<byte> a = Vector128.Load(upper), b = Vector128.Load(upper + right);
        Vector128<byte> c = Vector128.Load(upper + down), d = Vector128.Load(upper + down + right);
        Vector128<byte> top = (a | b) - ((a ^ b) >>> 1), bottom = (c | d) - ((c ^ d) >>> 1);
        return (top & bottom) + ((top ^ bottom) >>> 1);
    }

    // Whole vectors are stored and the next pixel overwrites the excess, so the row goes through a buffer with room for it.
    private void SampleRow(int y, int halvings, Span<byte> row, byte[] buffer)
    {
        Debug.Assert(Border > 0 && buffer.Length >= row.Length + Vector128<byte>.Count);
        nint pixelBytes = PixelBytes, stride = Stride, center = (1 << (halvings - 1)) - 1;
        byte* upper = DangerousAt((int)center, Math.Min((y << halvings) + (int)center, Size.Height - 1));
        byte* last = upper + ((Size.Width - 1 - center) * pixelBytes);
        fixed (byte* output = buffer)
        {
            for (nint at = 0; at < row.Length; at += pixelBytes, upper += pixelBytes << halvings)
            {
                for (nint i = 0; i < pixelBytes; i += Vector128<byte>.Count)
                {
                    Mean((upper < last ? upper : last) + i, pixelBytes, stride).Store(output + at + i);
                }
            }
        }

        buffer.AsSpan(0, row.Length).CopyTo(row);
    }
}
