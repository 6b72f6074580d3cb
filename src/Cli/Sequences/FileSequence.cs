using System.IO.Compression;
using Likewise.Contracts;
using Likewise.Media.Zips;
using Likewise.Methods;

namespace Likewise.Cli.Sequences;

/// <summary>Files that stand in for a zip: a folder's, a pattern's, or those that a shell listed. Methods get them as one.</summary>
internal static class FileSequence
{
    /// <summary>The files of a folder or a pattern, or null if the path is neither. A file's own name is never a pattern.</summary>
    public static string[]? Find(string field, string path)
    {
        bool isFolder = Directory.Exists(path);
        if (File.Exists(path) || !(isFolder || FilePattern.IsOne(path)))
        {
            return null;
        }

        try
        {
            string[] files = [.. (isFolder ? Directory.EnumerateFiles(path) : FilePattern.Matches(path))
                .Where(file => ZipReader.IsContent(Path.GetFileName(file)))];
            if (files.Length == 0)
            {
                throw new BadInputException(
                    field,
                    $"{UserText.QuotePath(path)} {(isFolder ? "is a folder with no files in it" : "does not exist, and matches no file")}");
            }

            return files;
        }
        catch (UnauthorizedAccessException error)
        {
            throw new BadInputException(field, $"{UserText.QuotePath(path)} may not be read", error);
        }
    }

    /// <summary>Names each file from the deepest folder that holds them all. The same files give the same bytes.</summary>
    /// <param name="field">The field to blame.</param>
    /// <param name="files">Their full paths.</param>
    /// <param name="zipPath">The file to make.</param>
    /// <param name="cancellation">Stops the copying.</param>
    public static void Pack(string field, string[] files, string zipPath, CancellationToken cancellation)
    {
        RequireWithinLimits(field, files, EnvironmentLimits.Read());
        string root = Path.GetDirectoryName(files[0])!;
        while (Path.GetDirectoryName(root) is { } parent
            && !files.All(file => file.StartsWith(root + Path.DirectorySeparatorChar, StringComparison.Ordinal)))
        {
            root = parent;
        }

        using var zip = new ZipArchive(File.Create(zipPath), ZipArchiveMode.Create);
        foreach (string file in files.Distinct().Order(StringComparer.Ordinal))
        {
            cancellation.ThrowIfCancellationRequested();
            string name = Path.GetRelativePath(root, file).Replace(Path.DirectorySeparatorChar, '/');
            using Stream content = File.OpenRead(file), entry = zip.Add(name);
            content.CopyTo(entry);
        }
    }

    private static void RequireWithinLimits(string field, string[] files, Limits limits)
    {
        long bytes = files.Sum(file => new FileInfo(file).Length);
        if (files.Length > limits.MaxZipEntries || bytes > limits.MaxZipBytes)
        {
            throw new BadInputException(
                field,
                $"is {files.Length} files of {bytes} bytes together; Limits__{nameof(limits.MaxZipEntries)} is {limits.MaxZipEntries} "
                + $"and Limits__{nameof(limits.MaxZipBytes)} is {limits.MaxZipBytes}");
        }
    }
}
