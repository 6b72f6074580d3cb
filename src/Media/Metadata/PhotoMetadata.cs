namespace Likewise.Media.Metadata;

/// <summary>What a result keeps of its photo's metadata. It is written anew from these, so no location can follow.</summary>
/// <param name="Copyright">The notice.</param>
/// <param name="Author">The photographer.</param>
/// <param name="Dpi">Pixels to the inch.</param>
public sealed record PhotoMetadata(string? Copyright, string? Author, double? Dpi)
{
    public static PhotoMetadata None { get; } = new(null, null, null);

    /// <summary>Whether it names a camera, which frames exported from a clip do not. That is never written.</summary>
    public bool IsFromCamera { get; init; }

    internal bool HasCredit => Copyright is not null || Author is not null;
}
