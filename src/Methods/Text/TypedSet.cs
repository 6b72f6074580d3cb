using System.Text.Json;
using Likewise.Media.Fonts;
using Likewise.Methods.Glyphs;

namespace Likewise.Methods.Text;

/// <summary>Typed characters with their font's metrics, which say how their pictures are put together as words.</summary>
internal sealed class TypedSet(IReadOnlyList<TypedText> characters, FontMetrics metrics)
{
    public const string MetricsName = "metrics.json";

    /// <summary>Pixels from the top of every picture down to the baseline.</summary>
    public double Baseline { get; } =
        characters[0].Room.Top + (metrics.Characters.Max(character => character.InkTop) * characters[0].PixelsPerEm);

    public FontMetrics Metrics => metrics;

    public int PixelsPerEm => characters[0].PixelsPerEm;

    /// <summary>Pixels from the left of a character's picture to where the pen starts.</summary>
    public double PenX(int index) => characters[index].Room.Left - (metrics.Characters[index].InkLeft * PixelsPerEm);

    /// <summary>Writes the metrics in pixels, for pictures of these names.</summary>
    public void WriteMetrics(Stream file, IReadOnlyList<string> names)
    {
        using var json = new Utf8JsonWriter(file, new() { Indented = true, NewLine = "\n" });
        json.WriteStartObject();
        json.WriteNumber("fontSize", PixelsPerEm);
        WriteUnits("ascender", metrics.Ascender);
        WriteUnits("descender", metrics.Descender);
        WriteUnits("lineHeight", metrics.Ascender + metrics.Descender + metrics.LineGap);
        WriteUnits("spaceAdvance", metrics.Space);
        json.WriteStartArray("glyphs");
        for (int i = 0; i < characters.Count; i++)
        {
            json.WriteStartObject();
            json.WriteString("character", characters[i].Content);
            json.WriteString("file", names[i]);
            json.WriteNumber("width", characters[i].Size.Width);
            json.WriteNumber("height", characters[i].Size.Height);
            WritePixels("originX", PenX(i));
            WritePixels("originY", Baseline);
            WriteUnits("advance", metrics.Characters[i].Advance);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartArray("kerning");
        foreach (var (first, second, adjustment) in metrics.Kerning)
        {
            json.WriteStartObject();
            json.WriteString("first", characters[first].Content);
            json.WriteString("second", characters[second].Content);
            WriteUnits("adjustment", adjustment);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();

        void WriteUnits(string name, int units) => WritePixels(name, (double)units * PixelsPerEm / metrics.UnitsPerEm);

        void WritePixels(string name, double pixels) => json.WriteNumber(name, Math.Round(pixels, 2));
    }
}
