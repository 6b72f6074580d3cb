using System.Buffers.Binary;
using System.Text;

namespace Likewise.Media.Fonts;

/// <summary>Puts tables together as a plain OpenType file.</summary>
internal static class FontFile
{
    public const int TrueType = 0x0001_0000;

    private const int HeaderLength = 12, EntryLength = 16;

    /// <summary>What the words of a whole font add up to, by way of an adjustment at this offset in <c>head</c>.</summary>
    private const uint FontSum = 0xB1B0_AFBA;

    private const int AdjustmentOffset = 8;

    public static long LengthOf(IReadOnlyDictionary<string, byte[]> tables) =>
        HeaderLength + tables.Values.Sum(table => EntryLength + ((table.Length + 3L) & ~3));

    public static byte[] Assemble(int flavor, IReadOnlyDictionary<string, byte[]> tables)
    {
        byte[] file = new byte[LengthOf(tables)];
        using var directory = new FontWriter();
        directory.Int32(flavor);
        directory.Int16(tables.Count);
        directory.SearchHints(tables.Count, EntryLength);
        int offset = HeaderLength + (EntryLength * tables.Count);
        Span<byte> adjustment = stackalloc byte[4];
        foreach (var (tag, table) in tables.OrderBy(table => table.Key, StringComparer.Ordinal))
        {
            Span<byte> padded = file.AsSpan(offset, (table.Length + 3) & ~3);
            table.CopyTo(padded);
            if (tag == "head")
            {
                adjustment = padded.Slice(AdjustmentOffset, 4);
                adjustment.Clear();
            }

            directory.Write(Encoding.Latin1.GetBytes(tag));
            directory.Int32((int)Sum(padded), offset, table.Length);
            offset += padded.Length;
        }

        directory.ToArray().CopyTo(file, 0);
        BinaryPrimitives.WriteUInt32BigEndian(adjustment, FontSum - Sum(file));
        return file;
    }

    private static uint Sum(ReadOnlySpan<byte> words)
    {
        uint sum = 0;
        for (int i = 0; i < words.Length; i += 4)
        {
            sum += BinaryPrimitives.ReadUInt32BigEndian(words[i..]);
        }

        return sum;
    }
}
