using System.Buffers.Text;
using System.Globalization;
using System.Text;
using Likewise.Contracts;

namespace Likewise.Api.Forms;

/// <summary>RFC 2397. One can be many megabytes, so it is decoded where it lies. Its media type counts for nothing.</summary>
internal static class DataUri
{
    private const int LongestHeader = 2048;

    public static bool IsOne(ReadOnlySpan<byte> text) => text.Length >= 5 && Ascii.EqualsIgnoreCase(text[..5], "data:"u8);

    /// <param name="field">The field to blame.</param>
    /// <param name="uri">It is overwritten.</param>
    /// <param name="name">Its <c>name</c> parameter, or empty.</param>
    public static Span<byte> Decode(string field, Span<byte> uri, out string name)
    {
        int comma = uri.IndexOf((byte)',');
        if (comma is < 0 or > LongestHeader)
        {
            throw new BadInputException(field, "is not a whole data URI, which is data:TYPE;base64,CONTENT");
        }

        string[] parameters = Encoding.UTF8.GetString(uri[..comma]).Split(';', StringSplitOptions.TrimEntries);
        name = Uri.UnescapeDataString(Array.Find(parameters, item => item.StartsWith("name=", StringComparison.Ordinal))?[5..] ?? "");
        Span<byte> content = Unescape(uri[(comma + 1)..]);
        if (!parameters[^1].Equals("base64", StringComparison.OrdinalIgnoreCase))
        {
            return content;
        }

        try
        {
            // This way both alphabets are read, with or without padding.
            content.Replace((byte)'+', (byte)'-');
            content.Replace((byte)'/', (byte)'_');
            return content[..Base64Url.DecodeFromUtf8InPlace(content)];
        }
        catch (FormatException error)
        {
            throw new BadInputException(field, "is a data URI whose base64 is damaged or cut short", error);
        }
    }

    private static Span<byte> Unescape(Span<byte> text)
    {
        int length = 0;
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i] == '%' && i + 2 < text.Length
                && byte.TryParse(text.Slice(i + 1, 2), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out byte escaped))
            {
                text[length++] = escaped;
                i += 2;
            }
            else
            {
                text[length++] = text[i];
            }
        }

        return text[..length];
    }
}
