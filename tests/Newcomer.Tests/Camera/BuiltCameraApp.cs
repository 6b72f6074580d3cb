using System.Diagnostics;

namespace Likewise.Newcomer.Tests.Camera;

/// <summary>
/// samples/Camera on the packed NuGet, built where the tests' services offer it. It runs on Mono's interpreter, which needs no workload.
/// With LIKEWISE_CAMERA_AOT set it is compiled ahead, as users get it.
/// </summary>
public sealed class BuiltCameraApp : IAsyncLifetime
{
    public DirectoryInfo Scratch { get; } = Directory.CreateTempSubdirectory("likewise-camera-");

    public async Task InitializeAsync()
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "Service.sln")))
        {
            root = root.Parent!;
        }

        string[] options = Environment.GetEnvironmentVariable("LIKEWISE_CAMERA_AOT") is null ? ["--interpreted"] : [];
        await RunAsync(
            Path.Combine(root.FullName, "scripts", "build-camera.sh"), [.. options, Path.Combine(AppContext.BaseDirectory, "camera")]);
    }

    public Task DisposeAsync()
    {
        Scratch.Delete(recursive: true);
        return Task.CompletedTask;
    }

    /// <summary>Makes a file with ffmpeg.</summary>
    public async Task<string> MakeAsync(string name, params string[] arguments)
    {
        await RunAsync("ffmpeg", ["-v", "error", "-y", .. arguments, name]);
        return Path.Combine(Scratch.FullName, name);
    }

    private async Task RunAsync(string program, string[] arguments)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments) { WorkingDirectory = Scratch.FullName, RedirectStandardError = true })!;
        string complaints = await process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, complaints);
    }
}
