using System.Buffers.Binary;
using System.Numerics;

namespace Likewise.Media.Video;

/// <summary>
/// Makes a frame from ffmpeg before version 7 what version 7 writes (SMPTE RDD 36). It called itself version 0, which has neither
/// 4:4:4 nor alpha, and left out the last run of a slice's alpha if that was one pixel long. Apple's hardware decoders mind both.
/// </summary>
internal static class ProResFrame
{
    public const int VersionAt = 11;

    private const int HeaderAt = 8, WidthAt = 16, AlphaKindAt = 25;
    private const int BlockSide = 16;

    /// <summary>Writes the valid frame, which is longer by at most a byte for each slice, and gives its length.</summary>
    public static int Repair(ReadOnlySpan<byte> frame, Span<byte> repaired)
    {
        int picture = HeaderAt + Short(frame, HeaderAt), table = picture + (frame[picture] >> 3);
        int across = (Short(frame, WidthAt) + BlockSide - 1) / BlockSide, down = (Short(frame, WidthAt + 2) + BlockSide - 1) / BlockSide;
        int widest = 1 << (frame[picture + 7] >> 4), slices = down * ((across / widest) + BitOperations.PopCount((uint)(across % widest)));
        int from = table + (2 * slices), to = from;
        frame[..from].CopyTo(repaired);
        repaired[VersionAt] = 1;
        repaired[AlphaKindAt] &= 0x0F;
        for (int slice = 0, column = 0; slice < slices; slice++)
        {
            // A row ends in slices of ever smaller powers of two.
            int blocks = Math.Min(widest, 1 << BitOperations.Log2((uint)(across - column))), length = Short(frame, table + (2 * slice));
            frame.Slice(from, length).CopyTo(repaired[to..]);
            from += length;
            if (repaired[AlphaKindAt] != 0)
            {
                length = EndAlpha(repaired[to..], length, blocks * BlockSide * BlockSide);
            }

            BinaryPrimitives.WriteUInt16BigEndian(repaired[(table + (2 * slice))..], (ushort)length);
            to += length;
            column = (column + blocks) % across;
        }

        BinaryPrimitives.WriteInt32BigEndian(repaired[(picture + 1)..], to - picture);
        return to;
    }

    // Alpha of 8 bits follows the three colour planes, as pairs of a difference and a run.
    private static int EndAlpha(Span<byte> slice, int length, int pixels)
    {
        int bit = 8 * ((slice[0] >> 3) + Short(slice, 2) + Short(slice, 4) + Short(slice, 6));
        while (true)
        {
            bit += Bits(slice, bit, 1) == 1 ? 9 : 5;
            if (--pixels == 0)
            {
                break;
            }

            if (Bits(slice, bit++, 1) == 0)
            {
                int runBits = Bits(slice, bit, 4) != 0 ? 4 : 15;
                pixels -= Bits(slice, bit, runBits);
                bit += runBits;
                if (pixels <= 0)
                {
                    return length;
                }
            }
        }

        // A single 1 is the run of one pixel.
        slice[bit / 8] = (byte)((slice[bit / 8] & (0xFF00 >> (bit % 8))) | (0x80 >> (bit % 8)));
        return Math.Max(length, (bit / 8) + 1);
    }

    private static int Short(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadUInt16BigEndian(bytes[at..]);

    private static int Bits(ReadOnlySpan<byte> bytes, int at, int count) =>
        (int)(BinaryPrimitives.ReadUInt32BigEndian(bytes[(at / 8)..]) << (at % 8) >> (32 - count));
}
