using Likewise.Contracts;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Glyphs.Faces;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;

namespace Likewise.Methods.Glyphs;

/// <summary>Plain glyphs in any colours, as one-channel masks that are 255 in the ink.</summary>
internal static class GlyphFiles
{
    /// <summary>The mask of a source that has been decoded already.</summary>
    public static Image SourceGlyph(this InputReader reader, MethodRequest request, FormFile file, Image picture)
    {
        using StageClock.Scope synthesis = reader.Clock.Enter(Stage.Synthesis);
        return InputReader.Read(file, _ =>
            FindInk(picture, request, GlyphFields.SourceInk, reader.Compute, guess => reader.Warn(file, guess)));
    }

    /// <summary>The mask that was found in a style that came without a source, and which the named output shows.</summary>
    public static Image FoundGlyph(this InputReader reader, FormFile style, FoundFace? face, string output)
    {
        if (face is null)
        {
            throw new BadInputException("source", "a file is required, since no glyph stands out in the style");
        }

        if (!face.IsSure)
        {
            reader.Warn(style, new(
                "source_unsure",
                $"has letters that are hard to tell from their effect; the output {output} shows what was taken, "
                + "and may be corrected and given as source"));
        }

        return face.Mask;
    }

    /// <summary>Finds the kind of ink that <paramref name="option"/> names.</summary>
    /// <exception cref="MediaException">There is none.</exception>
    public static Image FindInk(Image picture, MethodRequest request, ChoiceOption option, Compute compute, Action<MediaWarning> warn)
    {
        Ink ink = request.Choice<Ink>(option);
        InkReading reading = GlyphMask.Read(picture, ink, compute) ?? throw new MediaException(ink switch
        {
            Ink.Auto => "shows no glyph: the mask is empty or full, and needs both ink and background",
            Ink.Alpha => $"has no transparency to take the glyph from, as {option.Name}=alpha asks",
            _ => $"shows no {request.Optional(option)} glyph, as {option.Name}={request.Optional(option)} asks",
        });
        string? guess = reading.Guess switch
        {
            InkGuess.MixedBorder => "has more than one colour along its edge, and the one most like strokes was taken as ink",
            InkGuess.Surround => "seems to have a frame or a table around it, which was left out",
            InkGuess.Badge => "seems to be lettering on a solid shape, and the two were told apart",
            _ => null,
        };
        if (guess is not null)
        {
            warn(new("ink_guessed", $"{guess}; {option.Name} overrides this"));
        }

        return reading.Mask;
    }

    /// <summary>The example's own margins, which hold its effect. Left and right are made equal, so that a glyph is centred.</summary>
    public static Margins RoomForEffect(GlyphShape source, double scale = 1)
    {
        int beside = Scaled(Math.Max(source.Room.Left, source.Room.Right));
        return new(beside, Scaled(source.Room.Top), beside, Scaled(source.Room.Bottom));

        int Scaled(int pixels) => (int)Math.Ceiling(scale * Math.Max(pixels, 2 * source.StrokeRadius));
    }

    /// <summary>
    /// The magnification at which strokes of this radius are as wide as the example's. A hairline would need a vast picture to
    /// match a bold example, so what measures <paramref name="extent"/> stops at a few times the example's glyph.
    /// </summary>
    public static double MatchingScale(GlyphShape source, double strokeRadius, double extent)
    {
        const double MaxEnlargement = 2.5;
        return Math.Min(source.StrokeRadius / strokeRadius, MaxEnlargement * source.InkSize.LongSide / extent);
    }
}
