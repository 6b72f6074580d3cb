using System.Text;
using System.Text.Unicode;

namespace Likewise.Media.Zips;

/// <summary>For names that a zip does not mark as UTF-8. macOS and Linux write UTF-8 all the same, and Windows code page 437.</summary>
internal sealed class ZipNameEncoding : Encoding
{
    private const int DosCodePage = 437;

    public bool HasGuessed { get; private set; }

    public override int GetCharCount(byte[] bytes, int index, int count) =>
        For(bytes.AsSpan(index, count)).GetCharCount(bytes, index, count);

    public override int GetChars(byte[] bytes, int byteIndex, int byteCount, char[] chars, int charIndex) =>
        For(bytes.AsSpan(byteIndex, byteCount)).GetChars(bytes, byteIndex, byteCount, chars, charIndex);

    public override int GetMaxCharCount(int byteCount) => UTF8.GetMaxCharCount(byteCount);

    public override int GetByteCount(char[] chars, int index, int count) => UTF8.GetByteCount(chars, index, count);

    public override int GetBytes(char[] chars, int charIndex, int charCount, byte[] bytes, int byteIndex) =>
        UTF8.GetBytes(chars, charIndex, charCount, bytes, byteIndex);

    public override int GetMaxByteCount(int charCount) => UTF8.GetMaxByteCount(charCount);

    // In a method of its own, so that the code pages are loaded only for such a name.
    private static Encoding Dos() => CodePagesEncodingProvider.Instance.GetEncoding(DosCodePage)!;

    private Encoding For(ReadOnlySpan<byte> name)
    {
        if (Utf8.IsValid(name))
        {
            return UTF8;
        }

        HasGuessed = true;
        return Dos();
    }
}
