using System.Text;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Specs;
using Likewise.Service;

namespace Likewise.Api.Forms;

/// <summary>A request's fields as they come in, in whichever encoding. Fields left blank, as browsers send them, are dropped.</summary>
/// <param name="folder">Takes the files, under names of our own.</param>
/// <param name="methods">Those whose fields the form may have.</param>
/// <param name="ownFileField">A file field of the route itself.</param>
internal sealed class SentForm(string folder, IReadOnlyList<Method> methods, string? ownFileField = null)
{
    public const int MaxTextBytes = 1 << 20;

    private const int MaxFields = 20_000;

    private readonly List<FormValue> _values = [];
    private readonly List<FormFile> _files = [];
    private readonly Dictionary<string, string> _references = [];
    private int _fields;
    private int _textBytes;

    public string Folder => folder;

    /// <summary>A file that has a <see cref="ReferenceOf"/> holds its place here, but has no content yet.</summary>
    public Form Form => new(_values, _files);

    /// <summary>The last part of what may be a path on the sender's machine, fit to show and to store.</summary>
    public static string CleanName(string name) =>
        string.Concat(name.Replace("\\\"", "\"").Split('/', '\\')[^1].EnumerateRunes().Where(rune => !Rune.IsControl(rune)).TakeLast(255));

    /// <summary>The id or URL that was sent in place of a file's content.</summary>
    public string? ReferenceOf(FormFile file) => _references.GetValueOrDefault(file.Path);

    public bool TakesFile(string field) =>
        field == ownFileField || methods.Any(method => method.Inputs.Any(input => input.Name == field));

    public bool TakesWholeNumber(string field) =>
        methods.Any(method => method.Options.Any(option => option is IntegerOption && option.Name == field));

    /// <summary>Counts text against the limit of the whole form, before it is kept.</summary>
    public void CountText(string field, int bytes)
    {
        if ((_textBytes += bytes) > MaxTextBytes)
        {
            throw new BadInputException(
                UserText.Printable(field),
                TakesFile(field) ? $"must be a file, or a data URI in a JSON body, if it is over {MaxTextBytes} bytes"
                    : $"takes the form's text past {MaxTextBytes} bytes");
        }
    }

    public void AddText(string field, string text)
    {
        if (TakesFile(field) && DataUri.IsOne(Encoding.UTF8.GetBytes(text[..Math.Min(text.Length, 5)])))
        {
            AddDataUri(field, Encoding.UTF8.GetBytes(text));
        }
        else if (TakesFile(field) && text.Trim() is var reference && IsReference(reference))
        {
            FormFile file = NewFile(field, "");
            _references[file.Path] = reference;
            _files.Add(file);
        }
        else if (text.Length > 0 && TakesFile(field) && !WordsFor(field).Contains(text)
            && !methods.Any(method => method.Options.Any(option => option.Name == field)))
        {
            string words = string.Concat(WordsFor(field).Select(word => $"{word}, "));
            throw new BadInputException(
                field, $"must be {words}a file, an upload's id, a job's output, a data URI or an https URL, not {UserText.Quote(text)}");
        }
        else
        {
            CountField();
            if (text.Length > 0)
            {
                _values.Add(new(field, text));
            }
        }
    }

    /// <summary>It overwrites <paramref name="uri"/>.</summary>
    public void AddDataUri(string field, Span<byte> uri)
    {
        ReadOnlySpan<byte> content = DataUri.Decode(field, uri, out string name);
        FormFile file = NewFile(field, name);
        File.WriteAllBytes(file.Path, content);
        _files.Add(file);
    }

    public async Task AddFileAsync(string field, string name, Func<Stream, Task> write)
    {
        FormFile file = NewFile(field, name);
        await using var stored = new FileStream(file.Path, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0);
        await write(stored);
        if (file.FileName.Length > 0 || stored.Length > 0)
        {
            _files.Add(file);
        }
    }

    private static bool IsReference(string text) => Ids.IsValid(text) || text.StartsWith("/v1/", StringComparison.Ordinal)
        || text.StartsWith("https://", StringComparison.OrdinalIgnoreCase)
        || text.StartsWith("http://", StringComparison.OrdinalIgnoreCase);

    private IEnumerable<string> WordsFor(string field) =>
        methods.SelectMany(method => method.Inputs).Where(input => input.Name == field).SelectMany(input => input.Words).Distinct();

    // A file in the wrong field is refused before its content is read.
    private FormFile NewFile(string field, string name)
    {
        CountField();
        var file = new FormFile(field, Path.Combine(folder, $"upload{_files.Count}"), CleanName(name));
        if (methods is [var method])
        {
            MethodRequest.RefuseMisplacedFields(method, new([], [file]));
        }

        return file;
    }

    private void CountField()
    {
        if (++_fields > MaxFields)
        {
            throw new BadInputException("body", $"has more than {MaxFields} fields");
        }
    }
}
