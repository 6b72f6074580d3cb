using System.Buffers.Binary;

namespace Likewise.Media;

/// <summary>
/// Walks a file's structure to its end, without decoding. Decoders cannot be trusted with this: they show a progressive JPEG
/// or an animation as far as it goes.
/// </summary>
internal static class Truncation
{
    /// <exception cref="MediaException">The file ends before its structure does.</exception>
    public static void Refuse(Stream content, FileType type)
    {
        try
        {
            switch (type)
            {
                case FileType.Png:
                    WalkPng(content);
                    break;
                case FileType.Jpeg:
                    WalkJpeg(content);
                    break;
                case FileType.Gif:
                    WalkGif(content);
                    break;
                case FileType.WebP or FileType.Avi:
                    content.Position = 4;
                    Skip(content, BinaryPrimitives.ReverseEndianness(Number(content, 4)));
                    break;
                case FileType.Mp4 when !Box.InFile(content).ToList().Exists(box => box.Type == "moov"):
                    throw new EndOfStreamException();
            }
        }
        catch (EndOfStreamException)
        {
            throw type.Truncated();
        }
    }

    private static void WalkPng(Stream png)
    {
        const uint end = ('I' << 24) | ('E' << 16) | ('N' << 8) | 'D';
        png.Position = 8;
        for (uint type = 0; type != end;)
        {
            long length = Number(png, 4);
            type = Number(png, 4);
            Skip(png, length + 4);
        }
    }

    // Segments are skipped by their length, since a thumbnail inside one has an end marker of its own.
    private static void WalkJpeg(Stream jpeg)
    {
        jpeg.Position = 2;
        for (uint marker; (marker = NextMarker(jpeg)) != 0xD9;)
        {
            if (marker is >= 0xC0 and not (>= 0xD0 and <= 0xD8))
            {
                Skip(jpeg, Math.Max(2, Number(jpeg, 2)) - 2);
            }
        }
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
        while ((marker = Number(jpeg, 1)) == 0xFF)
        {
        }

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

    private static void Skip(Stream content, long count) =>
        content.Position += content.Position + count <= content.Length ? count : throw new EndOfStreamException();

    private static uint Number(Stream content, int width)
    {
        Span<byte> bytes = stackalloc byte[4];
        content.ReadExactly(bytes[^width..]);
        return BinaryPrimitives.ReadUInt32BigEndian(bytes);
    }
}
