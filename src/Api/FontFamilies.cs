using Likewise.Media;
using Likewise.Media.Fonts;
using SkiaSharp;

namespace Likewise.Api;

/// <summary>The names that <c>fontFamily</c> takes on this machine.</summary>
internal static class FontFamilies
{
    private const string Letters = "Aa";

    private static readonly Lazy<string[]> Listed =
        new(() => [.. SKFontManager.Default.FontFamilies.Distinct().Where(SetsLetters).Order(StringComparer.OrdinalIgnoreCase)]);

    public static void Map(RouteGroupBuilder routes) => routes.MapGet("/fonts", () => Listed.Value)
        .WithName("listFonts").WithSummary("List the installed font families that have Latin letters");

    private static bool SetsLetters(string family)
    {
        try
        {
            using var typesetter = new Typesetter(new FontFamily(family), null);
            typesetter.Set(Letters);
            return true;
        }
        catch (MediaException)
        {
            return false;
        }
    }
}
