using System.Diagnostics;
using Likewise.Contracts;
using Likewise.Engine;
using Likewise.Engine.Imaging;
using Likewise.Media;
using Likewise.Media.Video;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Tests.Inputs;

/// <summary>A temporary folder in which a test makes files and runs methods on them.</summary>
public abstract class Workshop : IDisposable
{
    protected static readonly Limits Limits = new();

    private readonly string _folder = Directory.CreateTempSubdirectory("likewise-test-").FullName;
    private int _files;

    public void Dispose()
    {
        Directory.Delete(_folder, recursive: true);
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

    /// <summary>The refusal that a request meets at submission.</summary>
    protected static BadInputException Refusal(string method, Form form, Limits? limits = null) =>
        Assert.Throws<BadInputException>(() => new MethodRunner(Catalog.Find(method)!, form, limits ?? Limits, Compute.Default));

    protected IReadOnlyList<OutputFile> Run(string method, Form form) =>
        new MethodRunner(Catalog.Find(method)!, form, Limits, Compute.Default).RunAll(NewPath());

    protected string NewPath(string extension = "bin") => Path.Combine(_folder, $"{++_files}.{extension}");

    protected string Save(byte[] content)
    {
        string path = NewPath();
        File.WriteAllBytes(path, content);
        return path;
    }

    protected string Save(Image image)
    {
        string path = NewPath("png");
        ImageEncoder.Write(image, path, "png");
        return path;
    }

    protected string SaveZip(IReadOnlyList<Image> frames)
    {
        string path = NewPath();
        using var writer = new ClipWriter(path, "zip", new(frames[0].Size, Timeline.Constant(frames.Count, 25)), Compute.Default);
        frames.ToList().ForEach(writer.Write);
        writer.Finish();
        return path;
    }

    /// <summary>Runs a command in which IN stands for the input and OUT.extension for a new file, whose path it returns.</summary>
    protected string Convert(string input, string command)
    {
        string[] words = command.Split(' ');
        string placeholder = words[^1][words[^1].IndexOf("OUT.", StringComparison.Ordinal)..], output = NewPath(placeholder[4..]);
        using Process process = Process.Start(
            new ProcessStartInfo(words[0],
                words[1..].Select(word => word == "IN" ? input : word.Replace(placeholder, output)))
            { RedirectStandardOutput = true })!;
        process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, command);
        return output;
    }
}
