using Likewise.Media.Files;
using Likewise.Methods;
using Likewise.Methods.Requests;

namespace Likewise.Cli;

/// <summary>A job's inputs, known by what they are and not by what they are called, so that no output can replace one.</summary>
internal sealed class InputFiles
{
    private readonly Dictionary<FileIdentity, FormFile> _files = [];

    public InputFiles(IEnumerable<FormFile> files)
    {
        foreach (FormFile file in files)
        {
            if (FileIdentity.Of(file.Path) is { IsSpecial: false } identity)
            {
                _files.TryAdd(identity, file);
            }
        }
    }

    public FormFile? At(string path) => FileIdentity.Of(path) is { } identity ? _files.GetValueOrDefault(identity) : null;

    public void RefuseToOverwrite(IEnumerable<string> paths)
    {
        foreach (string path in paths)
        {
            if (At(path) is { } input)
            {
                throw Destination.Refusal($"would overwrite the {input.Field} file {UserText.Quote(Path.GetFileName(path))}");
            }
        }
    }
}
