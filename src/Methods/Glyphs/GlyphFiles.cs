using Likewise.Engine.Glyphs;
using Likewise.Engine.Imaging;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Glyphs;

internal static class GlyphFiles
{
    public const string NoGlyph = "shows no glyph: the mask is empty or full, and needs both ink and background";

    /// <summary>A plain glyph in any colours, as a one-channel mask that is 255 in the ink.</summary>
    public static Image Glyph(this InputReader reader, FormFile file) => reader.Glyph(file, reader.Guide(file));

    /// <summary>The same for a file that has been decoded already.</summary>
    public static Image Glyph(this InputReader reader, FormFile file, Image picture)
    {
        using StageClock.Scope synthesis = reader.Clock.Enter(Stage.Synthesis);
        return GlyphMask.FromPicture(picture, reader.Compute) ?? throw InputReader.Refusal(file, NoGlyph);
    }
}
