using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Likewise.StyleBlit;

// A stored file is a signature of 8 bytes, a version, little-endian fields, and a checksum of all that came before.

internal sealed class EnvelopeWriter
{
    private readonly Stream _stream;
    private uint _checksum = uint.MaxValue;

    public EnvelopeWriter(Stream stream, ReadOnlySpan<byte> signature, int version)
    {
        _stream = stream;
        WriteAll(signature);
        Write(version);
    }

    public void Write<T>(T value)
        where T : unmanaged => WriteAll<T>([value]);

    public void WriteAll<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        _checksum = Crc32C.Add(_checksum, MemoryMarshal.AsBytes(values));
        _stream.Write(MemoryMarshal.AsBytes(values));
    }

    public void Finish() => Write(~_checksum);
}

internal sealed class EnvelopeReader
{
    private readonly Stream _stream;
    private readonly string _kind;
    private uint _checksum = uint.MaxValue;

    public EnvelopeReader(Stream stream, ReadOnlySpan<byte> signature, int newestVersion, string kind)
    {
        (_stream, _kind) = (stream, kind);
        Span<byte> start = stackalloc byte[signature.Length];
        if (!start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)].SequenceEqual(signature))
        {
            throw new InvalidDataException($"The data is not a {kind}.");
        }

        _checksum = Crc32C.Add(_checksum, start);
        Version = ReadCount(1, int.MaxValue, "version");
        if (Version > newestVersion)
        {
            throw new InvalidDataException(
                $"The {kind} has version {Version}, and this release reads up to {newestVersion}. Update the library.");
        }
    }

    public int Version { get; }

    public InvalidDataException Damaged(string cause) => new($"The {_kind} is damaged: {cause}.");

    public T Read<T>()
        where T : unmanaged => ReadAll<T>(1)[0];

    public int ReadCount(int low, int high, string name)
    {
        if (Read<int>() is var count && count >= low && count <= high)
        {
            return count;
        }

        throw Damaged($"its {name} is {count}");
    }

    public T[] ReadAll<T>(int count)
        where T : unmanaged
    {
        // A damaged count must not cost memory, where the stream can tell.
        if (_stream.CanSeek && (long)count * Unsafe.SizeOf<T>() > _stream.Length - _stream.Position)
        {
            throw Damaged("it ends early");
        }

        T[] values = GC.AllocateUninitializedArray<T>(count);
        Span<byte> bytes = MemoryMarshal.AsBytes(values.AsSpan());
        if (_stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
        {
            throw Damaged("it ends early");
        }

        _checksum = Crc32C.Add(_checksum, bytes);
        return values;
    }

    public void Finish()
    {
        if (~_checksum != Read<uint>())
        {
            throw Damaged("its checksum does not match");
        }
    }
}

file static class Crc32C
{
    [MethodImpl(Kernel.Hot)]
    public static uint Add(uint checksum, ReadOnlySpan<byte> bytes)
    {
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            checksum = BitOperations.Crc32C(checksum, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (byte value in bytes)
        {
            checksum = BitOperations.Crc32C(checksum, value);
        }

        return checksum;
    }
}
