using System.Diagnostics;

namespace Likewise.Service.Tests.Harness;

/// <summary>A real PostgreSQL of the test's own, on a loopback port.</summary>
internal sealed class PostgresServer : IAsyncDisposable
{
    private const string Ready = "ready to accept connections";

    private readonly string _folder = Directory.CreateTempSubdirectory("likewise-postgres-").FullName;
    private readonly int _port = Child.FreePort();
    private Child? _server;

    public string Connection => $"Host=127.0.0.1;Port={_port};Database=postgres;Username=likewise";

    public static async Task<PostgresServer> CreateAsync()
    {
        var server = new PostgresServer();
        if (Environment.IsPrivilegedProcess)
        {
            await new Child(new("chown", ["nobody", server._folder])).SucceedAsync();
        }

        await server.Run("initdb", "--username=likewise", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync").SucceedAsync();
        await server.StartAsync();
        return server;
    }

    public async Task StartAsync() =>
        _server = await Run("postgres", "-p", $"{_port}", "-h", "127.0.0.1", "-k", "", "-c", "shared_buffers=16MB").SaysAsync(Ready);

    /// <summary>Stops at once, as in a crash: the next start recovers from the log.</summary>
    public async Task CrashAsync()
    {
        if (_server is { HasExited: false })
        {
            _server.Signal("QUIT");
            await _server.ExitCodeAsync();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await CrashAsync();
        Directory.Delete(_folder, recursive: true);
    }

    // Debian keeps the server's programs off the path.
    private static string Locate(string program)
    {
        const string Versions = "/usr/lib/postgresql";
        string[] folders = [.. Directory.Exists(Versions)
            ? Directory.GetDirectories(Versions).Select(version => $"{version}/bin").OrderDescending()
            : Enumerable.Empty<string>()];
        return folders.Concat(Environment.GetEnvironmentVariable("PATH")!.Split(':')).Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists)
            ?? throw new FileNotFoundException($"PostgreSQL's {program} is not installed. ./test installs it.");
    }

    // PostgreSQL refuses to run as root.
    private Child Run(string program, params string[] arguments) => new(new ProcessStartInfo(Locate(program), ["-D", _folder, .. arguments])
    {
        UserName = Environment.IsPrivilegedProcess ? "nobody" : "",
        WorkingDirectory = _folder,
        Environment = { ["LC_ALL"] = "C" },
    });
}
