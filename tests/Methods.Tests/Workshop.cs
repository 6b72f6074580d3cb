using System.Diagnostics;
using System.IO.Compression;
using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media;
using Likewise.Media.Video;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Tests;

/// <summary>A temporary folder in which a test makes files and runs methods on them.</summary>
public abstract class Workshop : IDisposable
{
    protected static readonly Limits Limits = new();

    private int _files;

    protected string Folder { get; } = Directory.CreateTempSubdirectory("likewise-test-").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static List<Image> Frames(string path, int most = int.MaxValue)
    {
        var clip = Clip.Open(path, Limits);
        using ClipReader reader = clip.Read(0, Math.Min(most, clip.FrameCount));
        var frames = new List<Image>();
        for (Image frame; reader.Read(frame = new(clip.Size.Width, clip.Size.Height));)
        {
            frames.Add(frame);
        }

        return frames;
    }

    protected static Image Decode(OutputFile output) => ImageDecoder.Read(output.Path, Limits);

    protected static Image Drawn(int width, int height, Func<int, int, uint> abgr) =>
        new(width, height, Image.Rgba,
            [.. Enumerable.Range(0, width * height).SelectMany(i => BitConverter.GetBytes(abgr(i % width, i / width)))]);

    /// <summary>A form of files, and of values written as "name=value".</summary>
    protected static Form FormOf(IEnumerable<FormFile> files, params IEnumerable<string> values) =>
        new([.. values.Select(value => value.Split('=', 2)).Select(pair => new FormValue(pair[0], pair[1]))], [.. files]);

    /// <summary>The refusal that a request meets at submission.</summary>
    protected static BadInputException Refusal(string method, Form form, Limits? limits = null) =>
        Assert.Throws<BadInputException>(() => new Submission(Catalog.Find(method)!, form, limits ?? Limits, Compute.Default));

    protected IReadOnlyList<OutputFile> Run(string method, Form form) =>
        new Submission(Catalog.Find(method)!, form, Limits, Compute.Default).RunAll(NewPath());

    protected string NewPath(string extension = "bin") => Path.Combine(Folder, $"{++_files}.{extension}");

    protected string Save(byte[] content)
    {
        string path = NewPath();
        File.WriteAllBytes(path, content);
        return path;
    }

    protected string Save(Image image, string format = "png")
    {
        string path = NewPath(format);
        ImageEncoder.Write(image, path, format);
        return path;
    }

    protected string SaveZip(IEnumerable<Image> frames, Func<int, string>? nameOf = null)
    {
        string path = NewPath();
        using ZipArchive zip = ZipFile.Open(path, ZipArchiveMode.Create);
        foreach (var (i, frame) in frames.Index())
        {
            using Stream entry = zip.CreateEntry(nameOf?.Invoke(i) ?? $"{i:D5}.png").Open();
            ImageEncoder.Write(frame, entry, "png");
        }

        return path;
    }

    /// <summary>Runs a command in which IN stands for the input and OUT.extension for a new file, whose path it returns.</summary>
    protected string Convert(string input, string command)
    {
        string[] words = command.Split(' ');
        string placeholder = words[^1][words[^1].IndexOf("OUT.", StringComparison.Ordinal)..], output = NewPath(placeholder[4..]);
        IEnumerable<string> arguments = words[1..].Select(word => word == "IN" ? input : word.Replace(placeholder, output));
        using Process process = Process.Start(new ProcessStartInfo(words[0], arguments) { RedirectStandardOutput = true })!;
        process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, command);
        return output;
    }
}
