using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Likewise.Newcomer.Tests;

/// <summary><c>likewise serve</c> with no set-up, on a free loopback port.</summary>
public sealed class RunningService : IAsyncLifetime
{
    private Process _process = null!;

    public DirectoryInfo Folder { get; } = Directory.CreateTempSubdirectory("likewise-newcomer-");

    public Uri Url { get; } = new($"http://127.0.0.1:{FreePort()}/");

    /// <summary>The studio's link, as the service printed it.</summary>
    public string Link { get; private set; } = "";

    public string Key => Link.Split("#key=")[1];

    public static string SampleFile(string method, string name) =>
        Path.Combine(AppContext.BaseDirectory, "wwwroot", "samples", method, name);

    public Process StartCli(params string[] arguments) => Process.Start(
        new ProcessStartInfo(
            "dotnet", [Path.Combine(AppContext.BaseDirectory, "Likewise.Cli.dll"), .. arguments, "--data", Folder.FullName])
        {
            RedirectStandardOutput = true,
        })!;

    public async Task InitializeAsync()
    {
        _process = StartCli("serve", "--urls", Url.ToString());
        string greeting = await _process.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(3))
            ?? throw new InvalidOperationException("The service did not start.");
        Link = greeting.Split(' ')[^1];
    }

    /// <summary>Kills it, does something while it is away, and starts it again on the same data.</summary>
    public async Task RestartAsync(Func<Task> meanwhile)
    {
        await StopAsync();
        try
        {
            await meanwhile();
        }
        finally
        {
            await InitializeAsync();
        }
    }

    public HttpClient NewClient(TimeSpan timeout) =>
        new() { BaseAddress = Url, Timeout = timeout, DefaultRequestHeaders = { Authorization = new("Bearer", Key) } };

    public async Task DisposeAsync()
    {
        await StopAsync();
        Folder.Delete(recursive: true);
    }

    private async Task StopAsync()
    {
        _process.Kill(entireProcessTree: true);
        await _process.WaitForExitAsync();
        _process.Dispose();
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
