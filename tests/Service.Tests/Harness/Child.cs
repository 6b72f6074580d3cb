using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace Likewise.Service.Tests.Harness;

/// <summary>A process that a test started, with its output.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _out = new();
    private readonly ConcurrentQueue<string> _error = new();

    public Child(ProcessStartInfo start)
    {
        (start.RedirectStandardOutput, start.RedirectStandardError) = (true, true);
        _process = Process.Start(start)!;
        Id = _process.Id;
        _process.OutputDataReceived += (_, line) => _out.Enqueue(line.Data ?? "");
        _process.ErrorDataReceived += (_, line) => _error.Enqueue(line.Data ?? "");
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public static string Repository { get; } = FindRepository();

    public int Id { get; }

    public bool HasExited => _process.HasExited;

    public string Out => string.Join('\n', _out).Trim();

    public string Error => string.Join('\n', _error).Trim();

    /// <summary>Runs one of the assemblies beside the tests.</summary>
    public static Child Dotnet(string assembly, IEnumerable<string> arguments, Dictionary<string, string>? variables = null)
    {
        var start = new ProcessStartInfo(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [Path.Combine(AppContext.BaseDirectory, assembly + ".dll"), .. arguments])
        {
            // These processes live for seconds, and compiling their code a second time would take most of them.
            Environment = { ["DOTNET_TieredPGO"] = "0", ["DOTNET_TC_CallCountThreshold"] = "FFFF" },
        };
        foreach (var (name, value) in variables ?? [])
        {
            start.Environment[name] = value;
        }

        return new(start);
    }

    public static int FreePort()
    {
        // Below the range of outgoing connections, one of which could take the port before its server does.
        while (true)
        {
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, Random.Shared.Next(20_000, 32_000));
                listener.Start();
                return ((IPEndPoint)listener.LocalEndpoint).Port;
            }
            catch (SocketException)
            {
            }
        }
    }

    public async Task<Child> SaysAsync(string words)
    {
        await Eventually.TrueAsync(() => HasExited || (Out + Error).Contains(words, StringComparison.Ordinal), $"the words '{words}'");
        Assert.True((Out + Error).Contains(words, StringComparison.Ordinal), $"{_process.StartInfo.FileName} ended early:\n{Out}\n{Error}");
        return this;
    }

    public async Task<int> ExitCodeAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(Eventually.Limit);
        return _process.ExitCode;
    }

    public async Task<string> SucceedAsync()
    {
        Assert.True(await ExitCodeAsync() == 0, $"{_process.StartInfo.FileName} failed:\n{Out}\n{Error}");
        return Out;
    }

    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", "kill -s \"$0\" \"$1\"", name, Id.ToString(CultureInfo.InvariantCulture)]);
        kill.WaitForExit();
    }

    /// <summary>kill -9.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit(Eventually.Limit);
    }

    public void Dispose() => Kill();

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Service.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests are not inside the repository.");
        }

        return folder.FullName;
    }
}
