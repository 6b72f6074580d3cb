using System.Buffers.Binary;
using System.Text;

namespace Likewise.Media;

/// <summary>A box of the ISO base media format (ISO 14496-12), which MP4, MOV, HEIC and AVIF share. The range is its content.</summary>
internal readonly record struct Box(string Type, long Start, long End)
{
    private const int MaxRead = 16 << 20;

    public static string Tag(ReadOnlySpan<byte> bytes) => Encoding.Latin1.GetString(bytes[..4]);

    /// <summary>The boxes at the top of a file. Some phones append data of their own, which ends the list.</summary>
    /// <exception cref="EndOfStreamException">A box that holds pictures or their index runs past the end.</exception>
    public static IEnumerable<Box> InFile(Stream file) =>
        new Box("", 0, file.Length).Walk(file, 0).TakeWhile(box =>
            box.End <= file.Length || (box.Type is "ftyp" or "meta" or "moov" or "moof" or "mdat" ? throw new EndOfStreamException() : false));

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
