using System.Buffers.Binary;

namespace Likewise.Media;

/// <summary>
/// Walks a file's structure to its end, without decoding. Decoders cannot be trusted with this: they show a progressive JPEG
/// or an animation as far as it goes.
/// </summary>
internal static class Truncation
{
    /// <returns>The scans of a JPEG, which its walk counts anyway. Any other file has one.</returns>
    /// <exception cref="MediaException">The file ends before its structure does.</exception>
    public static int Refuse(Stream content, FileType type)
    {
        try
        {
            switch (type)
            {
                case FileType.Png:
                    Chunk.InPng(content);
                    break;
                case FileType.Jpeg:
                    return WalkJpeg(content);
                case FileType.Gif:
                    WalkGif(content);
                    break;
                case FileType.WebP or FileType.Avi:
                    content.Position = 4;
                    Skip(content, BinaryPrimitives.ReverseEndianness(Number(content, 4)));
                    break;
                case FileType.Mp4 when !Chunk.InFile(content).ToList().Exists(box => box.Type == "moov"):
                case FileType.Avif or FileType.Heic when !Chunk.InFile(content).ToList().Exists(box => box.Type is "meta" or "moov"):
                case FileType.MpegTs when content.Length % TransportPacketLength(content) != 0:
                    throw new EndOfStreamException();
                case FileType.Psd:
                    WalkPsd(content);
                    break;
                case FileType.Mpeg:
                    WalkMpeg(content);
                    break;
                case FileType.Mxf:
                    WalkMxf(content);
                    break;
                case FileType.Wmv:
                    WalkAsf(content);
                    break;
                case FileType.Flv:
                    WalkFlv(content);
                    break;
                case FileType.Ogg:
                    WalkOgg(content);
                    break;
            }

            return 1;
        }
        catch (EndOfStreamException)
        {
            throw type.Truncated();
        }
    }

    /// <summary>
    /// Whether an MPEG stream may stop within a frame though its packets are whole, which only decoding can tell. The last
    /// packet of a frame is nearly always padded.
    /// </summary>
    public static bool MayEndMidFrame(Stream content, FileType type)
    {
        const uint NullStream = 0x1FFF, HasPadding = 0x20;
        if (type != FileType.MpegTs)
        {
            return type == FileType.Mpeg;
        }

        for (long step = TransportPacketLength(content), at = content.Length - Signatures.TransportPacket; at >= 0; at -= step)
        {
            content.Position = at;
            uint header = Number(content, 4);
            if (((header >> 8) & NullStream) != NullStream)
            {
                return (header & HasPadding) == 0;
            }
        }

        return false;
    }

    // Camcorders put a time of four bytes before each packet.
    private static int TransportPacketLength(Stream content)
    {
        content.Position = 0;
        return Signatures.TransportPacket + (Number(content, 1) == Signatures.TransportSync ? 0 : 4);
    }

    // The composite comes last. Without all of it, ImageMagick would flatten the layers in its own way, and say nothing.
    private static void WalkPsd(Stream psd)
    {
        psd.Position = 4;
        bool isLarge = Number(psd, 2) == 2;
        Skip(psd, 6);
        long rows = (long)Number(psd, 2) * Number(psd, 4), rowLength = (((long)Number(psd, 4) * Number(psd, 2)) + 7) / 8;
        Skip(psd, 2);
        Skip(psd, Number(psd, 4));
        Skip(psd, Number(psd, 4));
        Skip(psd, (isLarge ? (long)Math.Min(Number(psd, 4), ushort.MaxValue) << 32 : 0) + Number(psd, 4));
        uint compression = Number(psd, 2);
        long length = compression == 0 ? (long)Math.Min((double)rows * rowLength, psd.Length) : 0;
        for (; compression == 1 && rows > 0; rows--)
        {
            length += Number(psd, isLarge ? 4 : 2);
        }

        Skip(psd, length);
    }

    private static void WalkMpeg(Stream mpeg)
    {
        const uint Pack = 0x1BA;
        mpeg.Position = 0;
        while (mpeg.Position + 4 <= mpeg.Length && Number(mpeg, 4) is >= Pack and <= 0x1FF and var code)
        {
            if (code != Pack)
            {
                Skip(mpeg, Number(mpeg, 2));
                continue;
            }

            bool isMpeg2 = Number(mpeg, 1) >> 6 == 1;
            Skip(mpeg, isMpeg2 ? 8 : 7);
            Skip(mpeg, isMpeg2 ? Number(mpeg, 1) & 7 : 0);
        }
    }

    // Keys of 16 bytes, each followed by a length in the basic encoding rules and its value (SMPTE 336).
    private static void WalkMxf(Stream mxf)
    {
        mxf.Position = 0;
        while (mxf.Position < mxf.Length && Number(mxf, 4) == 0x060E2B34)
        {
            Skip(mxf, 12);
            long length = Number(mxf, 1), digits = length - 0x80;
            for (length = digits < 0 ? length : 0; digits > 0 && length <= mxf.Length; digits--)
            {
                length = (length << 8) | Number(mxf, 1);
            }

            Skip(mxf, length);
        }
    }

    // The header and the data. A broadcast leaves the data's size open.
    private static void WalkAsf(Stream asf)
    {
        const int IdLength = 16;
        Span<byte> head = stackalloc byte[IdLength + 8];
        asf.Position = 0;
        for (int i = 0; i < 2; i++)
        {
            asf.ReadExactly(head);
            Skip(asf, Math.Clamp(BinaryPrimitives.ReadInt64LittleEndian(head[IdLength..]), head.Length, 2 * asf.Length) - head.Length);
        }
    }

    private static void WalkFlv(Stream flv)
    {
        flv.Position = 5;
        Skip(flv, Number(flv, 4) - 5L);
        while (flv.Position < flv.Length && (Number(flv, 1) & 0x1F) is 8 or 9 or 18)
        {
            Skip(flv, Number(flv, 3) + 11);
        }
    }

    private static void WalkOgg(Stream ogg)
    {
        const uint Page = ('O' << 24) | ('g' << 16) | ('g' << 8) | 'S';
        ogg.Position = 0;
        while (ogg.Position < ogg.Length && Number(ogg, 4) == Page)
        {
            Skip(ogg, 22);
            long length = 0;
            for (uint segments = Number(ogg, 1); segments > 0; segments--)
            {
                length += Number(ogg, 1);
            }

            Skip(ogg, length);
        }
    }

    // Segments are skipped by their length, since a thumbnail inside one has an end marker of its own.
    private static int WalkJpeg(Stream jpeg)
    {
        const uint StartOfScan = 0xDA;
        int scans = 0;
        jpeg.Position = 2;
        for (uint marker; (marker = NextMarker(jpeg)) != 0xD9;)
        {
            if (marker is >= 0xC0 and not (>= 0xD0 and <= 0xD8))
            {
                Skip(jpeg, Math.Max(2, Number(jpeg, 2)) - 2);
                scans += marker == StartOfScan ? 1 : 0;
            }
        }

        return scans;
    }

    private static uint NextMarker(Stream jpeg)
    {
        Span<byte> block = stackalloc byte[128];
        int read, at;
        do
        {
            read = jpeg.ReadAtLeast(block, 1);
            at = block[..read].IndexOf((byte)0xFF);
        }
        while (at < 0);

        jpeg.Position += at + 1 - read;
        uint marker;
        do
        {
            marker = Number(jpeg, 1);
        }
        while (marker == 0xFF);

        return marker;
    }

    private static void WalkGif(Stream gif)
    {
        gif.Position = 10;
        Skip(gif, 2 + PaletteBytes(Number(gif, 1)));
        for (uint block; (block = Number(gif, 1)) is '!' or ',';)
        {
            Skip(gif, block == ',' ? 8 : 0);
            Skip(gif, 1 + (block == ',' ? PaletteBytes(Number(gif, 1)) : 0));
            for (uint length; (length = Number(gif, 1)) != 0;)
            {
                gif.Position += length;
            }
        }
    }

    private static int PaletteBytes(uint flags) => flags < 0x80 ? 0 : 6 << (int)(flags & 7);

    private static void Skip(Stream content, long count)
    {
        if (content.Position + count > content.Length)
        {
            throw new EndOfStreamException();
        }

        content.Position += count;
    }

    private static uint Number(Stream content, int width)
    {
        Span<byte> bytes = stackalloc byte[4];
        content.ReadExactly(bytes[^width..]);
        return BinaryPrimitives.ReadUInt32BigEndian(bytes);
    }
}
