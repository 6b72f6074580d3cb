using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Text;
using SkiaSharp;

namespace Likewise.Media.Fonts;

/// <summary>Inter, which covers Latin, Greek and Cyrillic on a machine without any fonts.</summary>
internal static class DefaultFont
{
    public const string Family = "Inter";

    // The archive's index has seven short entries, so its length is found within this many bytes before any of them.
    private const int MaxIndexLength = 1024;

    /// <summary>For the weights 100 to 700. The package has none of 200.</summary>
    private static readonly string[] Styles = ["Thin", "Light", "Light", "Regular", "Medium", "SemiBold", "Bold"];

    private static readonly ConcurrentDictionary<string, FontFace> Loaded = [];

    /// <summary>The face nearest to a weight. It is shared, and never disposed.</summary>
    public static FontFace Face(int weight) => Loaded.GetOrAdd(Styles[Math.Clamp((weight + 49) / 100, 1, Styles.Length) - 1], Load);

    // The package holds an archive: the index's length, its version (2), a count, (path, offset, size) entries, and the files.
    private static unsafe FontFace Load(string style)
    {
        using var stream = (UnmanagedMemoryStream)typeof(DefaultFont).Assembly.GetManifestResourceStream("InterPackage")!;
        var package = new ReadOnlySpan<byte>(stream.PositionPointer, (int)stream.Length);
        ReadOnlySpan<byte> path = Encoding.ASCII.GetBytes($"/Assets/Inter-{style}.ttf");
        int entry = package.IndexOf(path);
        int index = entry - MaxIndexLength + package.Slice(entry - MaxIndexLength, MaxIndexLength).LastIndexOf("\u0002\0\0\0"u8);
        int files = index + BinaryPrimitives.ReadInt32LittleEndian(package[(index - 4)..]);
        int offset = BinaryPrimitives.ReadInt32LittleEndian(package[(entry + path.Length)..]);
        int size = BinaryPrimitives.ReadInt32LittleEndian(package[(entry + path.Length + 4)..]);
        using var data = SKData.CreateCopy(package.Slice(files + offset, size));
        return new(SKTypeface.FromData(data), Typefaces.Regular);
    }
}
