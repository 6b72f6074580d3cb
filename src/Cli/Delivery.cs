using Likewise.Media.Files;

namespace Likewise.Cli;

/// <summary>
/// Files on their way to their places. Each is written under a hidden name beside the file that it replaces, behind any link, and all
/// are renamed at the end. So a full disk or an interruption leaves the old files whole.
/// </summary>
internal sealed class Delivery : IDisposable
{
    private readonly List<(string Partial, string Path)> _staged = [];

    /// <summary>Whether it is a stream, which renaming would replace: a pipe, a device, or wherever standard output goes.</summary>
    public static bool IsWrittenInPlace(string path) =>
        FileIdentity.Of(path) is { } file && (file.IsSpecial || Path.GetDirectoryName(path) is "/dev" or "/dev/fd" or "/proc/self/fd");

    public static string PartialPath(string path) => Path.Combine(Path.GetDirectoryName(path)!, $".likewise-{Path.GetRandomFileName()}");

    public void Write(string path, Stream content)
    {
        using FileStream file = IsWrittenInPlace(path)
            ? new(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite)
            : File.Create(Stage(path));
        KeepMode(path, file.Name);
        content.CopyTo(file);
    }

    public void Move(string from, string path)
    {
        if (IsWrittenInPlace(path))
        {
            using FileStream content = File.OpenRead(from);
            Write(path, content);
            return;
        }

        // A move between file systems is a copy, which takes its mode along.
        KeepMode(path, from);
        File.Move(from, Stage(path));
    }

    public void Commit()
    {
        foreach ((string partial, string path) in _staged)
        {
            File.Move(partial, path, overwrite: true);
        }

        _staged.Clear();
    }

    public void Dispose()
    {
        foreach ((string partial, _) in _staged)
        {
            File.Delete(partial);
        }
    }

    private static void KeepMode(string replaced, string replacement)
    {
        if (!OperatingSystem.IsWindows() && FileIdentity.Of(replaced) is not null && replaced != replacement)
        {
            File.SetUnixFileMode(replacement, File.GetUnixFileMode(RealPath.Of(replaced)));
        }
    }

    private string Stage(string path)
    {
        string real = RealPath.Of(path), partial = PartialPath(real);
        _staged.Add((partial, real));
        return partial;
    }
}
