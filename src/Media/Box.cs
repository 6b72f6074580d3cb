using System.Buffers.Binary;
using System.Text;

namespace Likewise.Media;

/// <summary>
/// A box of the ISO base media format (ISO 14496-12), which MP4, MOV, HEIC and AVIF share, or a chunk of a PNG or a WebP.
/// The range is its content.
/// </summary>
internal sealed record Box(string Type, long Start, long End)
{
    private const int MaxRead = 16 << 20;

    public static string Tag(ReadOnlySpan<byte> bytes) => Encoding.Latin1.GetString(bytes[..4]);

    /// <summary>The boxes at the top of a file. Some phones append data of their own, which ends the list.</summary>
    /// <exception cref="EndOfStreamException">A box that holds pictures or their index runs past the end.</exception>
    public static IEnumerable<Box> InFile(Stream file) =>
        new Box("", 0, file.Length).Walk(file, 0).TakeWhile(box =>
            box.End <= file.Length || (box.Type is "ftyp" or "meta" or "moov" or "moof" or "mdat" ? throw new EndOfStreamException() : false));

    /// <exception cref="EndOfStreamException">The file ends before its last chunk.</exception>
    public static List<Box> InPng(Stream png)
    {
        const int ChecksumLength = 4;
        List<Box> chunks = [];
        Span<byte> header = stackalloc byte[8];
        for (long at = 8; chunks is not [.., { Type: "IEND" }]; at = chunks[^1].End + ChecksumLength)
        {
            png.Position = at;
            png.ReadExactly(header);
            long end = at + header.Length + BinaryPrimitives.ReadUInt32BigEndian(header);
            chunks.Add(end + ChecksumLength <= png.Length
                ? new(Tag(header[4..]), at + header.Length, end)
                : throw new EndOfStreamException());
        }

        return chunks;
    }

    public static List<Box> InWebP(Stream webp)
    {
        List<Box> chunks = [];
        Span<byte> header = stackalloc byte[8];
        for (long at = 12; at + header.Length <= webp.Length; at = (chunks[^1].End + 1) & ~1)
        {
            webp.Position = at;
            webp.ReadExactly(header);
            long end = at + header.Length + BinaryPrimitives.ReadUInt32LittleEndian(header[4..]);
            chunks.Add(new(Tag(header), at + header.Length, Math.Min(end, webp.Length)));
        }

        return chunks;
    }

    /// <summary>The boxes inside this one, after <paramref name="skip"/> bytes of its own fields.</summary>
    public IEnumerable<Box> Children(Stream file, int skip = 0)
    {
        long end = End;
        return Walk(file, skip).TakeWhile(box => box.End <= end);
    }

    public byte[] Read(Stream file)
    {
        byte[] content = new byte[Math.Min(End - Start, MaxRead)];
        file.Position = Start;
        file.ReadExactly(content);
        return content;
    }

    private IEnumerable<Box> Walk(Stream file, int skip)
    {
        byte[] header = new byte[16];
        for (long at = Start + skip; at + 8 <= End;)
        {
            file.Position = at;
            file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
            long size = BinaryPrimitives.ReadUInt32BigEndian(header);
            int headerSize = size == 1 ? 16 : 8;
            size = size == 0 ? End - at : size == 1 ? BinaryPrimitives.ReadInt64BigEndian(header.AsSpan(8)) : size;
            if (size < headerSize || size > long.MaxValue - at)
            {
                yield break;
            }

            yield return new(Tag(header.AsSpan(4)), at + headerSize, at += size);
        }
    }
}
