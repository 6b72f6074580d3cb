using System.Diagnostics;
using Likewise.Engine.Pixels;

namespace Likewise.Media.Tests;

/// <summary>A temporary folder in which other programs make the files that the tests read.</summary>
public abstract class Fixtures : IDisposable
{
    protected static readonly MediaLimits Limits = new();

    private readonly ScratchFolder _folder = new();

    public void Dispose()
    {
        _folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Smooth ramps that differ in every direction, so that any turn or flip shows.</summary>
    protected static Image Ramps(int width = 66, int height = 49, bool alpha = false, int frame = 0)
    {
        var image = new Image(width, height);
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                byte[] pixel = [(byte)(20 + (200 * x / width)), (byte)(20 + (200 * y / height)), (byte)(30 + (frame * 10)), 255];
                pixel[3] = (byte)(alpha ? Math.Min(255, 510 * x / width) : 255);
                pixel.CopyTo(image.Pixel(x, y));
            }
        }

        return image;
    }

    /// <summary>The mean difference per channel, where colour counts as much as it shows.</summary>
    protected static double Difference(Image expected, Image actual)
    {
        Assert.Equal(expected.Size, actual.Size);
        return Enumerable.Range(0, expected.Pixels.Length)
            .Average(i => Math.Abs(expected.Pixels[i] - actual.Pixels[i]) * (i % 4 == 3 ? 1 : expected.Pixels[i | 3] / 255.0));
    }

    protected static void AssertRefused(string cause, Action read) => Assert.Contains(cause, Assert.Throws<MediaException>(read).Message);

    /// <summary>The picture, and the codes of the warnings that reading it gave.</summary>
    protected static (Image Picture, string Warnings) ReadWithWarnings(string path)
    {
        List<string> codes = [];
        return (ImageDecoder.Decode(path, Limits, new() { Warn = warning => codes.Add(warning.Code) }, default), string.Join(' ', codes));
    }

    protected string PathOf(string name) => _folder[name];

    protected string Save(Image image, string name = "clean.png")
    {
        ImageEncoder.Write(image, PathOf(name), "png");
        return PathOf(name);
    }

    protected string Save(byte[] content, string name = "content")
    {
        File.WriteAllBytes(PathOf(name), content);
        return PathOf(name);
    }

    /// <summary>Runs a command in the folder, and returns what it printed.</summary>
    protected string Run(string command)
    {
        string[] words = command.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        using Process process = Process.Start(
            new ProcessStartInfo(words[0], words[1..]) { WorkingDirectory = _folder.Path, RedirectStandardOutput = true })!;
        string printed = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, command);
        return printed.Trim();
    }

    /// <summary>Runs a command whose last word is the file that it makes.</summary>
    protected string Make(string command)
    {
        Run(command);
        return PathOf(command.Split(' ', ':')[^1]);
    }
}
