using System.Diagnostics;

namespace Likewise.Quality;

/// <summary>Runs a build of the product through its command line.</summary>
/// <param name="extraFlags">Given to every job.</param>
internal sealed class Launcher(string path, IReadOnlyList<string> extraFlags)
{
    /// <exception cref="InvalidDataException">The job failed, with what the product said.</exception>
    public void Run(string method, IEnumerable<string> inputs, int seed, string output)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(output)!);
        File.Delete(output);
        var start = new ProcessStartInfo(path, [method, .. inputs, "--seed", $"{seed}", "-o", output, .. extraFlags])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process job = Process.Start(start)!;
        job.BeginOutputReadLine();
        string messages = job.StandardError.ReadToEnd();
        job.WaitForExit();
        if (job.ExitCode != 0)
        {
            throw new InvalidDataException($"exit status {job.ExitCode}: {messages.Trim()}");
        }
    }
}
