namespace Likewise.Methods.Text;

/// <summary>The formats that hold a set of glyphs, rather than one picture.</summary>
internal static class SetFormats
{
    public const string TrueType = "ttf", Woff2 = "woff2";

    /// <summary>Ends the description of the option `format`.</summary>
    public const string Description =
        "With `text`, zip gives one PNG for each distinct character and their metrics, and ttf and woff2 give a colour font of them.";

    /// <summary>Those that typed text can give. A zip of targets gives only a zip.</summary>
    public static IReadOnlyList<string> All { get; } = [TextFields.Zip, TrueType, Woff2];
}
