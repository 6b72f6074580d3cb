using Likewise.Methods.Files;
using Likewise.Methods.Requests;

namespace Likewise.Methods.Specs;

/// <summary>The options that mean the same in every method.</summary>
public static class CommonOptions
{
    public const string FormatName = "format";
    public const string OutputsName = "outputs";

    public static IntegerOption Seed { get; } =
        new("seed", 0, 0, int.MaxValue, "Picks one of many equally good pictures. The same inputs and seed give the same pixels.");

    public static ChoiceOption Quality { get; } =
        new("quality", "normal", ["draft", "normal", "best"], "Trades time for a closer fit and cleaner texture.");

    public static ChoiceOption ImageFormat { get; } =
        new(FormatName, "png", Media.ImageEncoder.Formats,
            "The result's file format. `jpeg` and `webp` are lossy, and JPEG has no transparency.");

    public static ChoiceOption Preset(string method) =>
        new(Presets.Field, null, Presets.Names(method), "A built-in example, in place of your own files.");

    /// <summary>The list of optional outputs, each given as its name and what it shows. Every method has a thumbnail.</summary>
    public static ChoiceOption Outputs(params (string Name, string Shows)[] outputs)
    {
        List<string> names = [], sentences = [];
        foreach (var (name, shows) in outputs)
        {
            names.Add(name);
            sentences.Add($"`{name}`: {shows}.");
        }

        names.Add(Thumbnail.Output);
        sentences.Add($"`{Thumbnail.Output}`: the result or its middle frame as a small WebP.");
        return new(OutputsName, null, names, $"Files to return beside the result. {string.Join(" ", sentences)}") { Repeats = true };
    }
}
