using System.Collections.Concurrent;
using System.Text;
using SkiaSharp;

namespace Likewise.Media.Fonts;

/// <summary>
/// The machine's installed fonts, by family or for characters that the default font lacks. They are listed on first need.
/// </summary>
internal static class SystemFonts
{
    private const int MostNamed = 12;

    private static readonly Lazy<Installed[]> All = new(List);
    private static readonly ConcurrentDictionary<int, Installed[]> Ranked = [];

    /// <summary>The font most like the default that draws all the characters, or null. It is shared, and never disposed.</summary>
    public static FontFace? Find(IReadOnlyList<Rune> characters, int weight) =>
        Array.Find(Ranked.GetOrAdd(Rounded(weight), Rank), font => characters.All(font.Face(Typefaces.Bold).Draws))?.Face(weight);

    /// <summary>The family's font nearest to the weight, whatever the name's case and spaces. It is shared, and never disposed.</summary>
    /// <exception cref="MediaException">No such family is installed.</exception>
    public static FontFace Family(string name, int weight)
    {
        string wanted = Plain(name);
        if (wanted == Plain(DefaultFont.Family))
        {
            return DefaultFont.Face(weight);
        }

        if (All.Value.Where(font => Plain(font.Typeface.FamilyName) == wanted).MinBy(font => font.Typeface.Unlikeness(weight)) is { } found)
        {
            return found.Face(weight);
        }

        // Those that begin as the name does come first.
        string[] families =
        [
            .. All.Value.Select(font => font.Typeface.FamilyName).Prepend(DefaultFont.Family).Distinct()
                .OrderByDescending(family => Plain(family).AsSpan().CommonPrefixLength(wanted)),
        ];
        string more = families.Length > MostNamed ? $" and {families.Length - MostNamed} more" : "";
        throw new MediaException($"is not installed; the families here are {string.Join(", ", families.Take(MostNamed))}{more}");
    }

    // What is made for a weight is kept for good, so there must be few of them.
    private static int Rounded(int weight) => (weight + 25) / 50 * 50;

    private static Installed[] Rank(int weight) =>
    [
        .. All.Value.OrderBy(font => font.Typeface.Unlikeness(weight)
            + (font.Typeface.IsFixedPitch ? 400 : 0)
            + (font.Typeface.FamilyName.Contains("Sans", StringComparison.Ordinal) ? 0 : 50)),
    ];

    private static string Plain(string family) => family.Replace(" ", "").ToUpperInvariant();

    private static Installed[] List()
    {
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        string[] folders =
        [
            "/usr/share/fonts", "/usr/local/share/fonts", "/System/Library/Fonts", "/Library/Fonts",
            Path.Combine(home, ".local/share/fonts"), Path.Combine(home, ".fonts"), Path.Combine(home, "Library/Fonts"),
            Path.Combine(home, "AppData/Local/Microsoft/Windows/Fonts"),
            Environment.GetFolderPath(Environment.SpecialFolder.Fonts),
        ];
        var everywhere = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 8 };
        return
        [
            .. folders.Where(Directory.Exists)
                .SelectMany(folder => Directory.EnumerateFiles(folder, "*", everywhere))
                .Where(path => Path.GetExtension(path).ToLowerInvariant() is ".ttf" or ".otf" or ".ttc")
                .Distinct()
                .Order(StringComparer.Ordinal)
                .SelectMany(path => Typefaces.All(index => Open(path, index))
                    .Select((typeface, index) => new Installed(path, index, typeface))),
        ];
    }

    private static SKTypeface? Open(string path, int index) => SKTypeface.FromFile(path, index) ?? FontCollection.OpenLater(path, index);

    private sealed class Installed(string path, int index, SKTypeface typeface)
    {
        private readonly ConcurrentDictionary<int, FontFace> _faces = [];

        public SKTypeface Typeface => typeface;

        public FontFace Face(int weight) =>
            _faces.GetOrAdd(typeface.NearestWeight(Rounded(weight)), nearest => new(Open(path, index)!, nearest));
    }
}
