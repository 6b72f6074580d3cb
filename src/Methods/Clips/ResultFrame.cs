using Likewise.Engine.Pixels;

namespace Likewise.Methods.Clips;

/// <summary>A frame of a result, which lasts until the next is asked for.</summary>
/// <param name="Picture">Its pixels.</param>
/// <param name="Note">One line of what the method's reports need to know of it.</param>
internal sealed record ResultFrame(Image Picture, string Note = "")
{
    /// <summary>A second picture, for a zip beside the result, and its name there.</summary>
    public (string Name, Image Picture)? Aside { get; init; }
}
