using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Likewise.StyleBlit;

/// <summary>A table of a FlatBuffer. Fields are numbered as in its schema, and one that is left out reads as zero or empty.</summary>
internal sealed class FlatTable(byte[] bytes, int position)
{
    public static FlatTable Root(byte[] bytes) => new(bytes, BinaryPrimitives.ReadInt32LittleEndian(bytes));

    public byte Byte(int field) => Find(field) is var at and > 0 ? bytes[at] : default;

    public int Int(int field) => Find(field) is var at and > 0 ? IntAt(at) : 0;

    public FlatTable Table(int field) => new(bytes, Follow(Find(field)));

    public ReadOnlyMemory<byte> Bytes(int field) => Vector(field, sizeof(byte));

    public int[] Ints(int field) => MemoryMarshal.Cast<byte, int>(Vector(field, sizeof(int)).Span).ToArray();

    public FlatTable[] Tables(int field)
    {
        int vector = Follow(Find(field));
        var tables = new FlatTable[IntAt(vector)];
        for (int i = 0; i < tables.Length; i++)
        {
            tables[i] = new(bytes, Follow(vector + (sizeof(int) * (i + 1))));
        }

        return tables;
    }

    private ReadOnlyMemory<byte> Vector(int field, int itemSize) =>
        Find(field) is var at and > 0 ? bytes.AsMemory(Follow(at) + sizeof(int), IntAt(Follow(at)) * itemSize) : default;

    private int Find(int field)
    {
        int directory = position - IntAt(position), entry = 4 + (2 * field);
        int offset = entry < ShortAt(directory) ? ShortAt(directory + entry) : 0;
        return offset == 0 ? 0 : position + offset;
    }

    private int Follow(int at) => at + IntAt(at);

    private int IntAt(int at) => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(at));

    private int ShortAt(int at) => BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(at));
}
