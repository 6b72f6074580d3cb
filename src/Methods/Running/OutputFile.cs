using Likewise.Media;

namespace Likewise.Methods.Running;

/// <param name="Name">Its file name, such as <c>result.png</c>, which is also its name in the API.</param>
/// <param name="Path">Where it lies on this machine.</param>
public sealed record OutputFile(string Name, string Path)
{
    /// <summary>Whether it is a part's file that a later job may ask of <see cref="IEarlierWork"/>.</summary>
    public bool IsKept { get; init; }

    public string ContentType => FileTypes.ContentTypeOfOutput(Name);
}
