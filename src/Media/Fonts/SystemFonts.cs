using System.Text;
using SkiaSharp;

namespace Likewise.Media.Fonts;

/// <summary>The machine's installed fonts, for characters that the default font lacks. They are listed on first need.</summary>
internal static class SystemFonts
{
    private static readonly Lazy<Installed[]> Ranked = new(List);

    /// <summary>The font most like the default that draws all the characters, or null.</summary>
    public static FontFace? Find(IReadOnlyList<Rune> characters) =>
        Ranked.Value.FirstOrDefault(font => characters.All(font.Draws))?.Face.Value;

    private static Installed[] List()
    {
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        string[] folders =
        [
            "/usr/share/fonts", "/usr/local/share/fonts", "/System/Library/Fonts", "/Library/Fonts",
            Path.Combine(home, ".local/share/fonts"), Path.Combine(home, ".fonts"),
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
                .Select(path => SKTypeface.FromFile(path))
                .OfType<SKTypeface>()
                .OrderBy(Unlikeness)
                .Select(typeface => new Installed(typeface)),
        ];
    }

    private static int Unlikeness(SKTypeface typeface) =>
        Math.Abs(typeface.FontWeight - (int)SKFontStyleWeight.Bold)
        + (typeface.IsItalic ? 1000 : 0)
        + (typeface.IsFixedPitch ? 400 : 0)
        + (typeface.FontWidth == (int)SKFontStyleWidth.Normal ? 0 : 200)
        + (typeface.FamilyName.Contains("Sans", StringComparison.Ordinal) ? 0 : 50);

    private sealed class Installed(SKTypeface typeface)
    {
        public Lazy<FontFace> Face { get; } = new(() => new(typeface));

        public bool Draws(Rune character) => Face.Value.Draws(character);
    }
}
