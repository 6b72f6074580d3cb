namespace Likewise.Media;

/// <summary>A guess that reading had to make.</summary>
/// <param name="Code">A stable name for its kind.</param>
/// <param name="Message">Worded to follow a field's name and a colon.</param>
public sealed record MediaWarning(string Code, string Message)
{
    internal static MediaWarning ToneMapped => new("hdr_tone_mapped", "is HDR, so its highlights were compressed to fit sRGB");

    internal static MediaWarning ColorGuessed(string message) => new("color_guessed", message);
}
