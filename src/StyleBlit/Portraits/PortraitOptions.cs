namespace Likewise.StyleBlit;

/// <summary>How much of the frame is painted (Moravcová 2019, section 4.1.1).</summary>
public enum PortraitMode
{
    /// <summary>The face, from the jaw to the hairline, blended into the frame.</summary>
    Face,

    /// <summary>The whole frame, with the style's hair, clothes and background following the face.</summary>
    Full,

    /// <summary>
    /// The whole frame, with the sitter's own hair, clothes and outline, each painted as the style's are, on the style's background.
    /// </summary>
    Person,
}

/// <summary>Whose colours lie under the strokes.</summary>
public enum PortraitColors
{
    /// <summary>The painting's.</summary>
    Style,

    /// <summary>The sitter's own. It is not for <see cref="PortraitMode.Full"/>, where only the face is theirs.</summary>
    Photo,
}

/// <summary>The settings of a <see cref="PortraitStylizer"/>.</summary>
public sealed record PortraitOptions
{
    /// <summary>How much of the frame is painted.</summary>
    public PortraitMode Mode { get; init; }

    /// <summary>Whose colours lie under the strokes.</summary>
    public PortraitColors Colors { get; init; }

    /// <summary>The most faces in one frame, from 1 to 64. Memory for all of them is taken at the start.</summary>
    public int MaxFaces { get; init; } = 4;

    /// <summary>How chunks are cut and joined.</summary>
    public ChunkOptions Chunks { get; init; } = new();
}
