using Likewise.Cli.Sequences;
using Likewise.Contracts;
using Likewise.Media;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Specs;

namespace Likewise.Cli;

/// <summary>A command's job, from the user's files to its outputs. It works in a scratch folder, so a failure leaves nothing.</summary>
internal sealed class CommandJob(Terminal terminal, CancellationToken cancellation) : IDisposable
{
    private readonly ScratchFolder _scratch = new();
    private readonly List<FormFile> _frames = [];

    public string Folder => _scratch.Path;

    /// <summary>The fields that take a zip, and so a folder, a pattern or a list of files too.</summary>
    public static string[] ListsOf(Method method) =>
        [.. method.Inputs.Where(input => input.Kinds.HasFlag(FileKinds.Zip)).Select(input => input.Name)];

    /// <summary>Checks that the file can be read. A pipe is copied, since decoders read more than once.</summary>
    public FormFile Open(string field, string path)
    {
        if (!File.Exists(path))
        {
            throw new BadInputException(
                field, $"{UserText.QuotePath(path)} {(Directory.Exists(path) ? "is a folder, not a file" : "does not exist")}");
        }

        try
        {
            using FileStream content = File.OpenRead(path);
            if (content.CanSeek)
            {
                return new(field, Path.GetFullPath(path), Path.GetFileName(path));
            }

            using FileStream copy = File.Create(Path.Combine(Folder, Path.GetRandomFileName()));
            content.CopyTo(copy);
            return new(field, copy.Name, Path.GetFileName(path));
        }
        catch (UnauthorizedAccessException error)
        {
            throw new BadInputException(field, $"{UserText.QuotePath(path)} may not be read", error);
        }
    }

    /// <summary>Opens the words after the flag of a field that takes a zip.</summary>
    public FormFile OpenAll(string field, string[] words)
    {
        string[]? found = words is [var only] ? FileSequence.Find(field, only) : words;

        // A pattern that matches one file means that file, whether or not the shell expanded it.
        if (found is null || (found.Length == 1 && !Directory.Exists(words[0]) && !FilePattern.IsNumbered(words[0])))
        {
            return Open(field, (found ?? words)[0]);
        }

        FormFile[] files = Array.ConvertAll(found, path => Open(field, path));
        _frames.AddRange(files);
        string name = words.Length == 1 ? Path.GetFileName(Path.TrimEndingDirectorySeparator(words[0])) : "";
        var zip = new FormFile(field, Path.Combine(Folder, Path.GetRandomFileName()), name);
        FileSequence.Pack(field, Array.ConvertAll(files, file => file.Path), zip.Path, cancellation);
        return zip;
    }

    /// <summary>The flags that are left, as a method's files and values.</summary>
    public Form FormOf(Method method, Flags flags)
    {
        List<FormValue> values = [];
        List<FormFile> files = [];
        foreach (FormValue flag in flags.Rest)
        {
            switch (method.Inputs.FirstOrDefault(input => input.Name == flag.Field))
            {
                case null:
                case { Words: var words } when flags.WordsOf(flag) is [var word] && words.Contains(word):
                    values.Add(flag);
                    break;
                case var input when !input.Kinds.HasFlag(FileKinds.Zip):
                    if (flags.WordsOf(flag) is not [var path])
                    {
                        throw BadInputException.Repeated(flag.Field, flags.WordsOf(flag).Length);
                    }

                    files.Add(Open(flag.Field, path));
                    break;
                case { Repeats: true }:
                    files.AddRange(flags.WordsOf(flag).Select(word => OpenAll(flag.Field, [word])));
                    break;
                default:
                    files.Add(OpenAll(flag.Field, flags.WordsOf(flag)));
                    break;
            }
        }

        return new(values, files);
    }

    public JobReport Run(IRunner runner, Method method, Form form, IDestination destination)
    {
        destination.RefuseToOverwrite(form, _frames);
        return Deliver((bar, folder) => runner.Run(method, form, bar, folder, cancellation), destination);
    }

    /// <summary>Has the outputs made in a folder under a progress bar, moves them to their places, and prints the warnings.</summary>
    public JobReport Deliver(Func<ProgressBar, string, JobReport> make, IDestination destination)
    {
        JobReport report;
        using (var bar = new ProgressBar(terminal))
        {
            report = destination.Receive(make(bar, Path.Combine(Folder, "outputs")));
        }

        terminal.Warn(report.Warnings);
        return report;
    }

    public void Dispose() => _scratch.Dispose();
}
