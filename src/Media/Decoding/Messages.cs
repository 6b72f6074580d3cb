namespace Likewise.Media.Decoding;

/// <summary>
/// What <see cref="ConfinedStill"/> asks of <see cref="DecoderProgram"/>. Each is followed by its arguments, and answered by any
/// warnings and then by <see cref="Reply.Done"/> with its result, or by a fault.
/// </summary>
internal enum Request : byte
{
    /// <summary>Takes the limits, an SVG's size and the file's path or content. Gives the header.</summary>
    Open,

    /// <summary>Takes the colour handling. Gives the upright pixels.</summary>
    Decode,

    /// <summary>Gives the memory that the process still holds.</summary>
    Close,
}

internal enum Reply : byte
{
    /// <summary>Comes once, unasked, when the process has started.</summary>
    Ready = 0xA0,
    Done,

    /// <summary>A <see cref="MediaWarning"/>'s code and message follow.</summary>
    Warning,

    /// <summary>A <see cref="MediaException"/>'s message and its inner one follow.</summary>
    Fault,
}
