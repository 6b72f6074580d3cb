using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Likewise.Media.Video;

/// <summary>Stores a list with an item for each frame as compressed bytes, so that a regular one takes almost no room.</summary>
public abstract class PackedJson<T> : JsonConverter<T>
{
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        using var packed = new BrotliStream(new MemoryStream(reader.GetBytesFromBase64()), CompressionMode.Decompress);
        using var bytes = new MemoryStream();
        packed.CopyTo(bytes);
        return FromBytes(bytes.ToArray());
    }

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options)
    {
        using var bytes = new MemoryStream();
        using (var packed = new BrotliStream(bytes, CompressionLevel.Optimal))
        {
            packed.Write(ToBytes(value));
        }

        writer.WriteBase64StringValue(bytes.ToArray());
    }

    protected abstract byte[] ToBytes(T value);

    protected abstract T FromBytes(byte[] bytes);
}

/// <summary>Rising times, by their steps.</summary>
public sealed class PackedTimes : PackedJson<long[]>
{
    protected override byte[] ToBytes(long[] value)
    {
        long[] steps = [.. value];
        for (int i = 1; i < steps.Length; i++)
        {
            steps[i] -= value[i - 1];
        }

        return MemoryMarshal.AsBytes(steps.AsSpan()).ToArray();
    }

    protected override long[] FromBytes(byte[] bytes)
    {
        long[] times = MemoryMarshal.Cast<byte, long>(bytes).ToArray();
        for (int i = 1; i < times.Length; i++)
        {
            times[i] += times[i - 1];
        }

        return times;
    }
}

public sealed class PackedNames : PackedJson<IReadOnlyList<string>>
{
    protected override byte[] ToBytes(IReadOnlyList<string> value)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes, Encoding.UTF8);
        foreach (string name in value)
        {
            writer.Write(name);
        }

        return bytes.ToArray();
    }

    protected override IReadOnlyList<string> FromBytes(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes), Encoding.UTF8);
        List<string> names = [];
        while (reader.BaseStream.Position < bytes.Length)
        {
            names.Add(reader.ReadString());
        }

        return names;
    }
}
