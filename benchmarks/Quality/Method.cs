using Likewise.Quality.Cases;
using Likewise.Quality.Drawings;

namespace Likewise.Quality;

/// <summary>A method that is scored.</summary>
/// <param name="DrawCases">Writes the drawn cases into the method's folder, laid out as real ones are.</param>
/// <param name="FindCases">The cases in such a folder.</param>
internal sealed record Method(string Name, Action<string> DrawCases, Func<string, IEnumerable<ICase>> FindCases)
{
    public static Method[] All { get; } =
    [
        new("guided", GuidedDrawings.Write, folder => StillCase.Find("guided", folder)),
        new("text", TextDrawings.Write, folder => StillCase.Find("text", folder)),
        new("appearance", Landscape.Write, folder => StillCase.Find("appearance", folder)),
        new("video", Playground.Write, ClipCase.Find),
        new("portrait", PortraitDrawings.Write, PortraitCase.Find),
    ];

    /// <summary>Returns the folder of the drawn cases, cleared of any that an earlier build drew.</summary>
    public string DrawAfresh()
    {
        string folder = Checkout.PathOf($"artifacts/quality-cases/{Name}");
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }

        DrawCases(folder);
        return folder;
    }
}
