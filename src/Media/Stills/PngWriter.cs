using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media.Metadata;

namespace Likewise.Media.Stills;

/// <summary>Writes PNG from bands that are filtered and deflated in parallel. The bytes do not depend on the thread count.</summary>
internal static class PngWriter
{
    private const int BandBytes = 256 * 1024;
    private const int BandsPerThread = 8;

    // Paint has hardly any runs, and looking for them takes nearly half of the time. That pays once this share of a band is flat.
    private const double LeastFlatShare = 0.01;

    private const int AdlerModulus = 65521;
    private const byte PaethFilter = 4;

    // Filtered rows repeat little but runs, so looking further back takes longer and makes files no smaller on the whole.
    private static readonly ZLibCompressionOptions WithRuns = new() { CompressionStrategy = ZLibCompressionStrategy.RunLengthEncoding };
    private static readonly ZLibCompressionOptions WithoutRuns = new() { CompressionStrategy = ZLibCompressionStrategy.HuffmanOnly };

    public static void Write(Image image, Stream output, Compute compute, PhotoMetadata? metadata = null)
    {
        int channels = image.IsOpaqueRgba() ? 3 : image.Channels;
        int rows = Math.Max(1, BandBytes / (image.Width * channels));
        Span<byte> header = [0, 0, 0, 0, 0, 0, 0, 0, 8, (byte)(channels switch { 1 => 0, 3 => 2, _ => 6 }), 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(header, image.Width);
        BinaryPrimitives.WriteInt32BigEndian(header[4..], image.Height);
        output.Write([0x89, .. "PNG\r\n\x1A\n"u8]);
        WriteChunk(output, "IHDR"u8, header);
        if (metadata is not null)
        {
            foreach ((string type, byte[] content) in MetadataWriter.PngChunks(metadata))
            {
                WriteChunk(output, Encoding.ASCII.GetBytes(type), content);
            }
        }

        // A few bands at a time, so that the same memory serves them all.
        uint adler = 1;
        var bands = new Band[BandsPerThread * compute.Threads];
        for (int top = 0; top < image.Height; top += bands.Length * rows)
        {
            int count = Math.Min(bands.Length, (image.Height - top + rows - 1) / rows);
            compute.For(count, i => bands[i] = Compress(image, channels, top + (i * rows), Math.Min(image.Height, top + ((i + 1) * rows))));
            foreach (Band band in bands.AsSpan(0, count))
            {
                WriteChunk(output, "IDAT"u8, band.Deflated);
                adler = CombineAdler(adler, band.Adler, band.Length);
                ArrayPool<byte>.Shared.Return(band.Deflated.Array!);
            }
        }

        // An empty final block, then the checksum of all the bands.
        Span<byte> trailer = [0x03, 0x00, 0, 0, 0, 0];
        BinaryPrimitives.WriteUInt32BigEndian(trailer[2..], adler);
        WriteChunk(output, "IDAT"u8, trailer);
        WriteChunk(output, "IEND"u8, []);
    }

    /// <summary>The band's memory is the shared pool's.</summary>
    private static Band Compress(Image image, int channels, int first, int end)
    {
        // Each row has one pixel of zeros before it, and room after it for a whole vector.
        int width = image.Width * channels, padded = channels + width + Vector128<byte>.Count, length = (end - first) * (1 + width);
        byte[] buffer = ArrayPool<byte>.Shared.Rent(length + (3 * padded));
        Span<byte> above = buffer.AsSpan(length + padded, padded), row = buffer.AsSpan(length + (2 * padded), padded);
        above.Clear();
        row.Clear();
        for (int y = Math.Max(0, first - 1); y < end; y++)
        {
            Pack(image.Row(y), row[channels..], dropAlpha: channels < image.Channels);
            if (y >= first)
            {
                buffer[(y - first) * (1 + width)] = PaethFilter;
                Paeth(row, above, channels, width, buffer.AsSpan(((y - first) * (1 + width)) + 1));
            }

            Span<byte> spare = above;
            above = row;
            row = spare;
        }

        ReadOnlySpan<long> words = MemoryMarshal.Cast<byte, long>(buffer.AsSpan(0, length));
        bool hasRuns = words.Count(0) >= LeastFlatShare * words.Length;

        // Deflating adds at most an eighth, and a few bytes for each block.
        byte[] room = ArrayPool<byte>.Shared.Rent(length + (length / 4) + 64);
        var deflated = new MemoryStream(room);

        // A flush ends on a byte boundary without a final block, so bands can follow each other in one stream.
        int flushed;
        using (var zlib = new ZLibStream(deflated, hasRuns ? WithRuns : WithoutRuns, leaveOpen: true))
        {
            zlib.Write(buffer, 0, length);
            zlib.Flush();
            flushed = (int)deflated.Position;
        }

        ArrayPool<byte>.Shared.Return(buffer);
        int zlibHeader = first == 0 ? 0 : 2;
        uint adler = BinaryPrimitives.ReadUInt32BigEndian(room.AsSpan((int)deflated.Position - 4));
        return new(new(room, zlibHeader, flushed - zlibHeader), adler, length);
    }

    private static void Pack(ReadOnlySpan<byte> pixels, Span<byte> row, bool dropAlpha)
    {
        if (!dropAlpha)
        {
            pixels.CopyTo(row);
            return;
        }

        Vector128<byte> colors = Vector128.Create((byte)0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0);
        for (; pixels.Length >= 16; pixels = pixels[16..], row = row[12..])
        {
            Vector128.Shuffle(Vector128.Create(pixels), colors).CopyTo(row);
        }

        for (; !pixels.IsEmpty; pixels = pixels[4..], row = row[3..])
        {
            pixels[..3].CopyTo(row);
        }
    }

    private static void Paeth(ReadOnlySpan<byte> row, ReadOnlySpan<byte> above, int channels, int width, Span<byte> filtered)
    {
        for (int i = 0; i < width; i += Vector128<byte>.Count)
        {
            Vector128<byte> left = Vector128.Create(row[i..]);
            Vector128<byte> up = Vector128.Create(above[(i + channels)..]), corner = Vector128.Create(above[i..]);
            Vector128<byte> fromLeft = Distance(up, corner), fromUp = Distance(left, corner);

            // When both neighbours lie on one side of the corner it cannot win, so its distance may as well be 255.
            Vector128<byte> oneSide = Vector128.Equals(Vector128.LessThan(left, corner), Vector128.LessThan(up, corner));
            Vector128<byte> fromCorner = oneSide | Distance(fromLeft, fromUp);
            Vector128<byte> guess = Vector128.ConditionalSelect(
                Vector128.LessThanOrEqual(fromLeft, Vector128.Min(fromUp, fromCorner)),
                left,
                Vector128.ConditionalSelect(Vector128.LessThanOrEqual(fromUp, fromCorner), up, corner));
            (Vector128.Create(row[(i + channels)..]) - guess).CopyTo(filtered[i..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Distance(Vector128<byte> x, Vector128<byte> y) => Vector128.Max(x, y) - Vector128.Min(x, y);

    private static uint CombineAdler(uint first, uint second, long secondLength)
    {
        long carried = (first & 0xFFFF) + AdlerModulus - 1;
        long low = (carried + (second & 0xFFFF)) % AdlerModulus;
        long high = ((first >> 16) + (second >> 16) + (secondLength * carried)) % AdlerModulus;
        return (uint)((high << 16) | low);
    }

    private static void WriteChunk(Stream output, ReadOnlySpan<byte> type, ReadOnlySpan<byte> content)
    {
        Span<byte> number = stackalloc byte[4];
        BinaryPrimitives.WriteInt32BigEndian(number, content.Length);
        output.Write(number);
        output.Write(type);
        output.Write(content);
        var checksum = new Crc32();
        checksum.Append(type);
        checksum.Append(content);
        BinaryPrimitives.WriteUInt32BigEndian(number, checksum.GetCurrentHashAsUInt32());
        output.Write(number);
    }

    private readonly record struct Band(ArraySegment<byte> Deflated, uint Adler, int Length);
}
