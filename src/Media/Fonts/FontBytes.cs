namespace Likewise.Media.Fonts;

/// <summary>Reads the big-endian numbers of a font. Reading past the end throws <see cref="EndOfStreamException"/>.</summary>
internal sealed class FontReader(ArraySegment<byte> bytes)
{
    private ArraySegment<byte> _rest = bytes;

    public ArraySegment<byte> Bytes(int count)
    {
        if ((uint)count > _rest.Count)
        {
            throw new EndOfStreamException();
        }

        ArraySegment<byte> taken = _rest[..count];
        _rest = _rest[count..];
        return taken;
    }

    public int Byte() => Bytes(1)[0];

    public int UInt16() => (Byte() << 8) | Byte();

    public int Int32() => (UInt16() << 16) | UInt16();

    /// <summary>WOFF2's UIntBase128.</summary>
    public long Base128()
    {
        long value = 0;
        for (int digit = 0x80; digit >= 0x80;)
        {
            if (value > uint.MaxValue >> 7)
            {
                throw new InvalidDataException();
            }

            digit = Byte();
            value = (value << 7) + (digit & 0x7F);
        }

        return value;
    }

    /// <summary>WOFF2's 255UInt16.</summary>
    public int Count() => Byte() switch { 253 => UInt16(), 254 => 506 + Byte(), 255 => 253 + Byte(), var small => small };
}

/// <summary>Writes the big-endian numbers of a font.</summary>
internal sealed class FontWriter : MemoryStream
{
    public static byte[] Table(Action<FontWriter> write)
    {
        using var table = new FontWriter();
        write(table);
        return table.ToArray();
    }

    public void Int16(params ReadOnlySpan<int> values)
    {
        foreach (int value in values)
        {
            Write([(byte)(value >> 8), (byte)value]);
        }
    }

    public void Int32(params ReadOnlySpan<int> values)
    {
        foreach (int value in values)
        {
            Int16(value >> 16, value);
        }
    }

    /// <summary>WOFF2's UIntBase128.</summary>
    public void Base128(int value)
    {
        for (int shift = int.Log2(value) / 7 * 7; shift > 0; shift -= 7)
        {
            WriteByte((byte)((value >> shift) | 0x80));
        }

        WriteByte((byte)(value & 0x7F));
    }

    /// <summary>The range, selector and shift with which a binary search of some entries starts.</summary>
    public void SearchHints(int count, int entryLength)
    {
        int steps = int.Log2(count);
        Int16(entryLength << steps, steps, entryLength * (count - (1 << steps)));
    }

    /// <summary>Pads to a multiple of four bytes.</summary>
    public void Align() => Write(new byte[-Length & 3]);
}
