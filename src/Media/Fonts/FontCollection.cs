using System.Buffers.Binary;
using System.IO.MemoryMappedFiles;
using SkiaSharp;

namespace Likewise.Media.Fonts;

/// <summary>A <c>.ttc</c> file, of which Skia on macOS opens only the first font.</summary>
internal static class FontCollection
{
    private const int CountAt = 8, OffsetsAt = 12;

    /// <summary>Opens a font after the first from a private view of the file, whose list is made to begin with it.</summary>
    /// <returns>Null if the file is no collection, or has no such font.</returns>
    public static SKTypeface? OpenLater(string path, int index)
    {
        if (index == 0)
        {
            return null;
        }

        using FileStream file = File.OpenRead(path);
        byte[] header = new byte[OffsetsAt + (4 * (index + 1))];
        if (file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false) < header.Length || !header.StartsWith("ttcf"u8)
            || index >= BinaryPrimitives.ReadUInt32BigEndian(header.AsSpan(CountAt)) || file.Length > int.MaxValue)
        {
            return null;
        }

        using var map =
            MemoryMappedFile.CreateFromFile(file, null, 0, MemoryMappedFileAccess.CopyOnWrite, HandleInheritability.None, leaveOpen: true);
        MemoryMappedViewAccessor view = map.CreateViewAccessor(0, 0, MemoryMappedFileAccess.CopyOnWrite);
        view.WriteArray(OffsetsAt, header, header.Length - 4, 4);
        using var data = SKData.Create(view.SafeMemoryMappedViewHandle.DangerousGetHandle(), (int)file.Length, (_, _) => view.Dispose());
        return SKTypeface.FromData(data);
    }
}
