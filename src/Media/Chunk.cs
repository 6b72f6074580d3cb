using System.Buffers.Binary;
using System.Text;

namespace Likewise.Media;

/// <summary>
/// A box of the ISO base media format (ISO 14496-12), which MP4, MOV, HEIC and AVIF share, or a chunk of a PNG or a WebP.
/// The range is its content.
/// </summary>
internal sealed record Chunk(string Type, long Start, long End)
{
    private const int MaxRead = 16 << 20;
    private const int MostTypes = 64;

    public static string Tag(ReadOnlySpan<byte> bytes) => Encoding.Latin1.GetString(bytes[..4]);

    /// <summary>The boxes at the top of a file. Some phones append data of their own, which ends the list.</summary>
    /// <exception cref="EndOfStreamException">A box that holds pictures or their index runs past the end.</exception>
    public static IEnumerable<Chunk> InFile(Stream file)
    {
        foreach (Chunk box in new Chunk("", 0, file.Length).Walk(file, 0))
        {
            if (box.End <= file.Length)
            {
                yield return box;
            }
            else if (box.Type is "ftyp" or "meta" or "moov" or "moof" or "mdat")
            {
                throw new EndOfStreamException();
            }
        }
    }

    /// <exception cref="EndOfStreamException">The file ends before its last chunk.</exception>
    public static IEnumerable<Chunk> AllInPng(Stream png)
    {
        const int ChecksumLength = 4;
        byte[] header = new byte[8];
        Chunk chunk = new("", 0, 8 - ChecksumLength);
        while (chunk.Type != "IEND")
        {
            png.Position = chunk.End + ChecksumLength;
            png.ReadExactly(header);
            chunk = new(Tag(header.AsSpan(4)), png.Position, png.Position + BinaryPrimitives.ReadUInt32BigEndian(header));
            if (chunk.End + ChecksumLength > png.Length)
            {
                throw new EndOfStreamException();
            }

            yield return chunk;
        }
    }

    /// <summary>The first chunk of each type.</summary>
    /// <exception cref="EndOfStreamException">The file ends before its last chunk.</exception>
    public static List<Chunk> InPng(Stream png)
    {
        List<Chunk> chunks = [];
        foreach (Chunk chunk in AllInPng(png))
        {
            chunk.AddIfFirst(chunks);
        }

        return chunks;
    }

    /// <summary>The first chunk of each type.</summary>
    public static List<Chunk> InWebP(Stream webp)
    {
        List<Chunk> chunks = [];
        Span<byte> header = stackalloc byte[8];
        for (long at = 12; at + header.Length <= webp.Length; at += at % 2)
        {
            webp.Position = at;
            webp.ReadExactly(header);
            at = Math.Min(webp.Position + BinaryPrimitives.ReadUInt32LittleEndian(header[4..]), webp.Length);
            new Chunk(Tag(header), webp.Position, at).AddIfFirst(chunks);
        }

        return chunks;
    }

    /// <summary>The boxes inside this one, after <paramref name="skip"/> bytes of its own fields.</summary>
    public IEnumerable<Chunk> Children(Stream file, int skip = 0)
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

    private void AddIfFirst(List<Chunk> chunks)
    {
        if (chunks.Count < MostTypes && !chunks.Exists(chunk => chunk.Type == Type))
        {
            chunks.Add(this);
        }
    }

    private IEnumerable<Chunk> Walk(Stream file, int skip)
    {
        byte[] header = new byte[16];
        for (long at = Start + skip; at + 8 <= End;)
        {
            file.Position = at;
            file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
            long size = BinaryPrimitives.ReadUInt32BigEndian(header);
            int headerSize = size == 1 ? 16 : 8;
            size = size switch { 0 => End - at, 1 => BinaryPrimitives.ReadInt64BigEndian(header.AsSpan(8)), _ => size };
            if (size < headerSize || size > long.MaxValue - at)
            {
                yield break;
            }

            yield return new(Tag(header.AsSpan(4)), at + headerSize, at += size);
        }
    }
}
