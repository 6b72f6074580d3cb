using Likewise.Engine.Pixels;

namespace Likewise.Engine.Glyphs;

/// <summary>Which part of a picture is the glyph.</summary>
public enum Ink
{
    /// <summary>Whatever is not the ground, which is worked out from the whole picture.</summary>
    Auto,

    /// <summary>What is darker than the ground.</summary>
    Dark,

    /// <summary>What is lighter than the ground.</summary>
    Light,

    /// <summary>What is opaque, whatever its colour.</summary>
    Alpha,
}

/// <summary>What finding the ink had to decide, where the picture could be meant otherwise.</summary>
public enum InkGuess
{
    None,

    /// <summary>Several colours reach the picture's edge, and the one most like strokes was taken as ink.</summary>
    MixedBorder,

    /// <summary>A frame, or what lies around a sheet of paper, was left out.</summary>
    Surround,

    /// <summary>Lettering on a solid shape was cut out of it, or was taken without it.</summary>
    Badge,
}

/// <param name="Mask">One channel: the ink's coverage of each pixel.</param>
/// <param name="Guess">What had to be decided.</param>
public sealed record InkReading(Image Mask, InkGuess Guess);
