namespace Likewise.StyleBlit;

/// <summary>How much of the frame is painted (Moravcová 2019, section 4.1.1).</summary>
public enum PortraitMode
{
    /// <summary>The face, from the jaw to the hairline, blended into the frame.</summary>
    Face,

    /// <summary>The whole frame, with the style's hair, clothes and background following the face.</summary>
    Full,

    /// <summary>The whole sitter, with their own hair, clothes and outline, on a <see cref="PortraitBackground"/>.</summary>
    Person,
}

/// <summary>Whose colours lie under the strokes.</summary>
public enum PortraitColors
{
    /// <summary>The painting's.</summary>
    Style,

    /// <summary>The sitter's own. It is not for <see cref="PortraitMode.Full"/>, where only the face is theirs.</summary>
    Photo,

    /// <summary>The sitter's own, as the painter would mix them. A drawing or a bronze has few to mix, and stays as it is.</summary>
    Natural,
}

/// <summary>What is behind the sitter in <see cref="PortraitMode.Person"/>.</summary>
public enum PortraitBackground
{
    /// <summary>The painting's own background.</summary>
    Style,

    /// <summary>The target's surroundings, painted as the sitter is.</summary>
    Scene,

    /// <summary>The target's surroundings, unpainted.</summary>
    Photo,

    /// <summary>Nothing. In a format without alpha it is black.</summary>
    Transparent,
}

/// <summary>The settings of a <see cref="PortraitStylizer"/>.</summary>
public sealed record PortraitOptions
{
    /// <summary>How much of the frame is painted.</summary>
    public PortraitMode Mode { get; init; }

    /// <summary>Whose colours lie under the strokes.</summary>
    public PortraitColors Colors { get; init; } = PortraitColors.Natural;

    /// <summary>What is behind the sitter. It is only for <see cref="PortraitMode.Person"/>.</summary>
    public PortraitBackground Background { get; init; }

    /// <summary>The most faces in one frame, from 1 to 64. Memory for all of them is taken at the start.</summary>
    public int MaxFaces { get; init; } = 4;

    /// <summary>How chunks are cut and joined.</summary>
    public ChunkOptions Chunks { get; init; } = new();

    internal PortraitOptions Checked()
    {
        ArgumentNullException.ThrowIfNull(Chunks);
        Chunks.Checked();
        Require.InRange(MaxFaces, 1, FaceDetectorOptions.MostFaces);
        Require.InRange((int)Mode, 0, (int)PortraitMode.Person, nameof(Mode));
        Require.InRange((int)Colors, 0, (int)PortraitColors.Natural, nameof(Colors));
        Require.InRange((int)Background, 0, (int)PortraitBackground.Transparent, nameof(Background));
        return this;
    }
}
