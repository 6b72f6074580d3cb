using System.Diagnostics;

namespace Likewise.Service.Tests.Harness;

/// <summary>A real PostgreSQL of the test's own, on a loopback port.</summary>
internal sealed class PostgresServer : IAsyncDisposable
{
    private const string Ready = "ready to accept connections";

    private readonly string _folder = Directory.CreateTempSubdirectory("likewise-postgres-").FullName;
    private readonly int _port = Child.FreePort();
    private Child? _server;
    private Child? _pooler;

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

    /// <summary>Puts PgBouncer in transaction mode before it, and returns the URL of that.</summary>
    public async Task<string> StartPoolerAsync()
    {
        (int port, string settings) = (Child.FreePort(), Path.Combine(_folder, "pgbouncer.ini"));
        await File.WriteAllLinesAsync(settings,
        [
            "[databases]", $"pooled = host=127.0.0.1 port={_port} dbname=postgres user=likewise",
            "[pgbouncer]", "listen_addr = 127.0.0.1", $"listen_port = {port}", "unix_socket_dir =", "auth_type = any",
            "pool_mode = transaction", "default_pool_size = 4", "server_round_robin = 1",
        ]);
        _pooler = await Start("pgbouncer", [settings]).SaysAsync("process up");
        return $"postgres://likewise@127.0.0.1:{port}/pooled";
    }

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
        _pooler?.Kill();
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
        return folders.Concat(Environment.GetEnvironmentVariable("PATH")!.Split(':')).Append("/usr/sbin")
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists)
            ?? throw new FileNotFoundException($"{program} is not installed. ./test installs it.");
    }

    private Child Run(string program, params string[] arguments) => Start(program, ["-D", _folder, .. arguments]);

    // PostgreSQL and PgBouncer refuse to run as root.
    private Child Start(string program, string[] arguments) => new(new ProcessStartInfo(Locate(program), arguments)
    {
        UserName = Environment.IsPrivilegedProcess ? "nobody" : "",
        WorkingDirectory = _folder,
        Environment = { ["LC_ALL"] = "C" },
    });
}
