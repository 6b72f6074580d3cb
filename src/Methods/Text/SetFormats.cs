namespace Likewise.Methods.Text;

/// <summary>The formats that hold a set of glyphs, rather than one picture.</summary>
internal static class SetFormats
{
    /// <summary>Ends the description of the option `format`.</summary>
    public const string Description = "With `text`, zip gives one PNG for each distinct character.";

    /// <summary>Those that typed text can give. A zip of targets gives only a zip.</summary>
    public static IReadOnlyList<string> All { get; } = [TextFields.Zip];
}
