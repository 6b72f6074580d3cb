using System.Text.Json;

namespace Likewise.Cli.Tests;

public sealed class JsonTextTests
{
    [Fact]
    public void A_report_is_laid_out_as_the_library_would()
    {
        var report = new Dictionary<string, object?>
        {
            ["numbers"] = new object[] { 1, -0.25, 1e-7, 1e21 },
            ["empty"] = Array.Empty<object>(),
            ["nested"] = new Dictionary<string, object?> { ["on"] = true, ["none"] = null, ["name"] = "result.png" },
        };

        Assert.Equal(JsonSerializer.Serialize(report), JsonText.OnOneLine(report));
        Assert.Equal(JsonSerializer.Serialize(report, Indented), JsonText.Indented(report));
    }

    [Fact]
    public void Any_text_comes_back_from_its_ascii()
    {
        string text = string.Concat(Enumerable.Range(0, 0x3000).Append(0x1F600).Select(char.ConvertFromUtf32));
        string json = JsonText.OnOneLine(text);

        Assert.True(System.Text.Ascii.IsValid(json));
        Assert.Equal(text, JsonElement.Parse(json).GetString());
    }

    private static JsonSerializerOptions Indented { get; } = new() { WriteIndented = true };
}
