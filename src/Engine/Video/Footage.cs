using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Flow;
using Likewise.Engine.Imaging;

namespace Likewise.Engine.Video;

/// <summary>One frame at the size at which it is tracked and matched. Its alpha channel holds the mask.</summary>
internal sealed class Footage(Size frame, int scale)
{
    public Image Colors { get; } = new(SizeFor(frame, scale).Width, SizeFor(frame, scale).Height);

    public LumaPyramid Luma { get; } = new(SizeFor(frame, scale));

    public static Size SizeFor(Size frame, int scale) => new((frame.Width + scale - 1) / scale, (frame.Height + scale - 1) / scale);

    /// <summary>The smallest power of two that shrinks a frame to at most this many pixels.</summary>
    public static int ScaleFor(Size frame, long maxArea)
    {
        int scale = 1;
        while (SizeFor(frame, scale).Area > maxArea)
        {
            scale *= 2;
        }

        return scale;
    }

    /// <summary>Averages squares of four-channel pixels. The side is a power of two; squares over the border repeat it.</summary>
    public static void Shrink(Image image, int side, Image small, Compute compute) =>
        compute.ForRows(image.Width, small.Height, (first, end) => ShrinkRows(image, side, small, first, end));

    /// <summary>The mean of the 2x2 pixels that start nearest to a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> ColorAt(Image image, Vector2 point)
    {
        int x = Fast.Clamp(Fast.Round(point.X), image.Width - 1), y = Fast.Clamp(Fast.Round(point.Y), image.Height - 1);
        int right = x + 1 < image.Width ? 1 : 0, below = y + 1 < image.Height ? image.Width : 0;
        ref uint first = ref Unsafe.Add(
            ref Unsafe.As<byte, uint>(ref MemoryMarshal.GetArrayDataReference(image.Pixels)), (y * image.Width) + x);
        var four = Vector128.Create(
            first, Unsafe.Add(ref first, right), Unsafe.Add(ref first, below), Unsafe.Add(ref first, below + right)).AsByte();
        Vector128<ushort> two = Vector128.WidenLower(four) + Vector128.WidenUpper(four);
        return Vector128.ConvertToSingle((Vector128.WidenLower(two) + Vector128.WidenUpper(two)).AsInt32()) * 0.25f;
    }

    public void Load(ClipFrame source, Compute compute)
    {
        Shrink(source.Picture, scale, Colors, compute);
        if (source.Mask is { } mask)
        {
            compute.ForRows(Colors.Width, Colors.Height, (first, end) => TakeMask(mask, first, end));
        }

        Luma.Load(Colors, compute);
    }

    /// <summary>Loads what <see cref="Colors"/> held when it was written to the stream.</summary>
    public void Load(Stream spill, Compute compute)
    {
        spill.ReadExactly(Colors.Pixels);
        Luma.Load(Colors, compute);
    }

    /// <summary>A copy of a four-channel image, with its mirror image to the right if that is wanted.</summary>
    public static Image Unfold(Image image, bool mirror)
    {
        var result = Image.Uninitialized(mirror ? 2 * image.Width : image.Width, image.Height);
        for (int y = 0; y < image.Height; y++)
        {
            image.Row(y).CopyTo(result.Row(y));
            if (mirror)
            {
                Span<byte> right = result.Row(y)[(image.Width * Image.Rgba)..];
                image.Row(y).CopyTo(right);
                MemoryMarshal.Cast<byte, uint>(right).Reverse();
            }
        }

        return result;
    }

    /// <summary>The frame that a key was painted on, as matches see it.</summary>
    public Footage Unfold(bool mirror, Compute compute)
    {
        Image colors = Unfold(Colors, mirror);
        var result = new Footage(colors.Size, 1);
        result.Load(new ClipFrame(colors), compute);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ShrinkRows(Image image, int side, Image small, int first, int end)
    {
        // Channels are summed in 16 bits each, so a huge square is sampled at 16 x 16 points.
        int skip = Math.Max(1, side / 16), shift = 2 * int.Log2(side / skip);
        ushort[] channels = new ushort[small.Width * side * Image.Rgba];
        Span<ulong> columns = MemoryMarshal.Cast<ushort, ulong>(channels.AsSpan());
        for (int y = first; y < end; y++)
        {
            columns.Clear();
            for (int down = 0; down < side; down += skip)
            {
                Accumulate(image.Row(Math.Min((y * side) + down, image.Height - 1)), channels);
            }

            columns[image.Width..].Fill(columns[image.Width - 1]);
            Span<uint> means = MemoryMarshal.Cast<byte, uint>(small.Row(y));
            for (int x = 0; x < means.Length; x++)
            {
                ulong sum = 0x0001000100010001UL * ((1UL << shift) >> 1);
                for (int across = x * side; across < (x + 1) * side; across += skip)
                {
                    sum += columns[across];
                }

                Vector128<ushort> mean = Vector128.CreateScalarUnsafe(sum).AsUInt16() >> shift;
                means[x] = Vector128.Narrow(mean, mean).AsUInt32().ToScalar();
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(ReadOnlySpan<byte> row, Span<ushort> sums)
    {
        ReadOnlySpan<Vector128<byte>> from = MemoryMarshal.Cast<byte, Vector128<byte>>(row);
        Span<Vector256<ushort>> to = MemoryMarshal.Cast<ushort, Vector256<ushort>>(sums);
        for (int i = 0; i < from.Length; i++)
        {
            to[i] += Vector256.WidenLower(from[i].ToVector256Unsafe());
        }

        for (int i = from.Length * Vector128<byte>.Count; i < row.Length; i++)
        {
            sums[i] += row[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeMask(Image mask, int first, int end)
    {
        for (int y = first; y < end; y++)
        {
            Span<byte> row = Colors.Row(y), coverage = mask.Row(Math.Min((y * scale) + (scale / 2), mask.Height - 1));
            for (int x = 0; x < Colors.Width; x++)
            {
                row[(4 * x) + 3] = (byte)(row[(4 * x) + 3] * coverage[Math.Min((x * scale) + (scale / 2), mask.Width - 1)] / 255);
            }
        }
    }
}
