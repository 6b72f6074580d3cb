using System.Text.RegularExpressions;
using Likewise.Methods;
using Likewise.Methods.Requests;

namespace Likewise.Api.Jobs;

/// <summary>What a job's downloads are called: the target's name or the typed text, and then the preset or the method.</summary>
internal static partial class JobTitles
{
    private const int MostLetters = 50;

    public static string Of(Method method, Form form)
    {
        string? target = Path.GetFileNameWithoutExtension(form.Files.FirstOrDefault(file => file.Field == "target")?.FileName);
        string subject = Plain(target ?? Text("text") ?? "");
        string style = Text(Presets.Field)?.Trim().ToLowerInvariant() ?? method.Name;
        return subject.Length > 0 ? $"{subject}-{style}" : style;

        string? Text(string field) => form.Values.FirstOrDefault(value => value.Field == field)?.Text;
    }

    // Letters and digits of any script make a file's name on every system, and need no quotes in a shell.
    private static string Plain(string text) => string.Concat(NoWord().Replace(text, "-").Trim('-').Take(MostLetters)).TrimEnd('-');

    [GeneratedRegex(@"\W+")]
    private static partial Regex NoWord();
}
