using System.Text;
using System.Text.RegularExpressions;

namespace Likewise.Media.Fonts;

/// <summary>What the makers of a font ask of a font that is made from it.</summary>
/// <param name="Family">The font's own name.</param>
/// <param name="Embedding">Its <c>fsType</c>, with only the most lenient of the usage bits, which is the one that counts.</param>
/// <param name="Copyright">Its copyright notice.</param>
/// <param name="License">The description of its licence.</param>
/// <param name="LicenseUrl">Where that is found.</param>
public sealed partial record FontTerms(string Family, int Embedding, string? Copyright, string? License, string? LicenseUrl)
{
    internal const int Restricted = 0x2, PreviewAndPrint = 0x4, Editable = 0x8, NoSubsetting = 0x100, BitmapsOnly = 0x200;

    private const int EmbeddingOffset = 8;

    /// <summary>Why no font may be made of some of its characters, or null if one may.</summary>
    public string? Prohibition
    {
        get
        {
            if ((Embedding & Restricted) != 0)
            {
                return "its embedding flags say that its licence is restricted";
            }

            return (Embedding & NoSubsetting) != 0 ? "its embedding flags forbid subsetting" : null;
        }
    }

    /// <summary>What alone its flags allow it to be embedded for, or null if it may be installed.</summary>
    public string? Limitation => (Embedding & (PreviewAndPrint | Editable)) switch
    {
        0 => null,
        PreviewAndPrint => "previewing and printing documents",
        _ => "editing documents",
    };

    internal bool AllowsOutlines => (Embedding & BitmapsOnly) == 0;

    /// <summary>Whether a word is part of its name, or of a Reserved Font Name of the SIL Open Font License.</summary>
    public bool Reserves(string word) =>
        ReservedNames().Matches($"{Copyright}\n{License}").Select(match => match.Groups[1].Value).Append(Family)
            .Any(names => names.Contains(word, StringComparison.OrdinalIgnoreCase));

    /// <summary>The terms of a font that is made from several.</summary>
    internal static FontTerms Strictest(IReadOnlyList<FontTerms> all)
    {
        int flags = all.Aggregate(0, (union, terms) => union | terms.Embedding);
        return new(
            Joined(terms => terms.Family, ", ") ?? "", WithOneUsage(flags, [Restricted, PreviewAndPrint, Editable]),
            Joined(terms => terms.Copyright, "\n"), Joined(terms => terms.License, "\n"), Joined(terms => terms.LicenseUrl, " "));

        string? Joined(Func<FontTerms, string?> notice, string separator) =>
            string.Join(separator, all.Select(notice).OfType<string>().Distinct()) is { Length: > 0 } text ? text : null;
    }

    internal static FontTerms Of(FontFace font)
    {
        int flags = font.Int16("OS/2", EmbeddingOffset);
        byte[] names = font.Table("name");
        return new(
            font.Family, WithOneUsage(flags, [Editable, PreviewAndPrint, Restricted]),
            Name(names, NameId.Copyright), Name(names, NameId.License), Name(names, NameId.LicenseUrl));
    }

    private static int WithOneUsage(int flags, int[] byPrecedence) =>
        (flags & (NoSubsetting | BitmapsOnly)) | Array.Find(byPrecedence, usage => (flags & usage) != 0);

    /// <summary>The English text for Windows, or else the first.</summary>
    private static string? Name(byte[] table, NameId wanted)
    {
        const int Macintosh = 1, English = 0x409;
        string? found = null;
        try
        {
            var records = new FontReader(table);
            records.Bytes(2);
            for (int count = records.UInt16(), storage = records.UInt16(); count > 0; count--)
            {
                int platform = records.UInt16();
                records.Bytes(2);
                int language = records.UInt16(), id = records.UInt16(), length = records.UInt16(), start = storage + records.UInt16();
                if (id == (int)wanted && start + length <= table.Length && (found is null || language == English))
                {
                    found = (platform == Macintosh ? Encoding.Latin1 : Encoding.BigEndianUnicode).GetString(table, start, length);
                }
            }
        }
        catch (EndOfStreamException)
        {
            // A font draws well enough with its names cut short.
        }

        return found;
    }

    // The names run to the end of the sentence. The licence's own definition of the term stands in quotes, and so does not match.
    [GeneratedRegex(@"Reserved\s+Font\s+Names?[\s:]+([^.\n]+)", RegexOptions.IgnoreCase)]
    private static partial Regex ReservedNames();
}

/// <summary>The entries of the table <c>name</c>.</summary>
internal enum NameId
{
    Copyright = 0,
    Family = 1,
    Style = 2,
    Unique = 3,
    Full = 4,
    Version = 5,
    PostScript = 6,
    License = 13,
    LicenseUrl = 14,
}
