using System.Buffers.Binary;
using SkiaSharp;

namespace Likewise.Media.Fonts;

/// <summary>Inter Bold, which covers Latin, Greek and Cyrillic on a machine without any fonts.</summary>
internal static class DefaultFont
{
    // The archive's index has seven short entries, so its length is found within this many bytes before any of them.
    private const int MaxIndexLength = 1024;

    private static readonly Lazy<FontFace> Loaded = new(Load);

    public static FontFace Face => Loaded.Value;

    // The package holds an archive: the index's length, its version (2), a count, (path, offset, size) entries, and the files.
    private static unsafe FontFace Load()
    {
        using var stream = (UnmanagedMemoryStream)typeof(DefaultFont).Assembly.GetManifestResourceStream("InterPackage")!;
        var package = new ReadOnlySpan<byte>(stream.PositionPointer, (int)stream.Length);
        ReadOnlySpan<byte> path = "/Assets/Inter-Bold.ttf"u8;
        int entry = package.IndexOf(path);
        int index = entry - MaxIndexLength + package.Slice(entry - MaxIndexLength, MaxIndexLength).LastIndexOf("\u0002\0\0\0"u8);
        int files = index + BinaryPrimitives.ReadInt32LittleEndian(package[(index - 4)..]);
        int offset = BinaryPrimitives.ReadInt32LittleEndian(package[(entry + path.Length)..]);
        int size = BinaryPrimitives.ReadInt32LittleEndian(package[(entry + path.Length + 4)..]);
        using var data = SKData.CreateCopy(package.Slice(files + offset, size));
        return new(SKTypeface.FromData(data));
    }
}
