using Hangfire;
using Likewise.Service.Blobs;
using Likewise.Service.Data;
using Likewise.Service.Hosting;
using Likewise.Service.Keys;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Likewise.Service.Tests.Harness;

/// <summary>One installation: its folder, its settings and its hosts. Every request goes through Kestrel on loopback.</summary>
internal sealed class TestService(params string[] settings) : IAsyncDisposable
{
    public const string AllowLoopback = "Webhooks:AllowedNetworks=127.0.0.0/8";
    public const string NeedKeys = "Api:NoAuth=false";

    private readonly List<WebApplication> _hosts = [];
    private readonly List<Child> _children = [];
    private bool _hasKeys;

    public string Folder { get; } = Directory.CreateTempSubdirectory("likewise-service-").FullName;

    public string Url { get; } = $"http://127.0.0.1:{Child.FreePort()}";

    public string Data => Path.Combine(Folder, "data");

    /// <summary>Environment variables for the child processes.</summary>
    public Dictionary<string, string> Variables { get; } = [];

    /// <summary>What the child processes have logged.</summary>
    public string Logs => string.Join("\n\n", _children.Select(child => child.Error));

    /// <summary>A service from the first host in this process.</summary>
    public T Get<T>()
        where T : notnull => _hosts[0].Services.GetRequiredService<T>();

    public Backstage NewStage() => new(Folder);

    public Client Keyless() => new(Url, null);

    public async Task<Client> NewKeyAsync(bool isAdmin = false)
    {
        _hasKeys = true;
        return new(Url, (await Get<KeyStore>().CreateAsync("test", isAdmin)).Key);
    }

    /// <summary>Starts a host in this process.</summary>
    public async Task<WebApplication> StartAsync(Role role = Role.Both, Action<IServiceCollection>? change = null)
    {
        WebApplication host = Program.Build(role, [.. Settings(role), "Logging:Console:LogLevel:Default=None"], change);
        _hosts.Add(host);

        // Hangfire's logger is process-wide, and this host's would throw in other tests once the host is disposed of.
        host.Services.GetRequiredService<IGlobalConfiguration>().UseNoOpLogProvider();
        await ServiceHost.StartAsync(host, CancellationToken.None);
        return host;
    }

    /// <summary>Starts a host as a process, without waiting for it.</summary>
    public Child Spawn(Role role, params string[] more)
    {
        var child = Child.Dotnet("Likewise.Service.Tests", [role.ToString(), .. Settings(role), .. more], Variables);
        lock (_children)
        {
            _children.Add(child);
        }

        return child;
    }

    public Task<Child> SpawnAsync(Role role, params string[] more) => Spawn(role, more).SaysAsync("Application started");

    /// <summary>The keys of the blobs of jobs and styles.</summary>
    public async Task<string[]> BlobsAsync(string containing = "") =>
        await Get<IBlobStore>().ListAsync($"v1/{Get<Database>().Installation.Id}/", CancellationToken.None).Select(blob => blob.Key)
            .Where(key => key.Contains(containing, StringComparison.Ordinal) && BlobFolders.IsOfRow(key)).Order().ToArrayAsync();

    /// <summary>Stores a blob behind the database's back.</summary>
    public async Task PlantAsync(string key)
    {
        string path = Path.Combine(Folder, "planted");
        await File.WriteAllTextAsync(path, key);
        await Get<IBlobStore>().PutAsync(key, path, CancellationToken.None);
    }

    public string[] ScratchFiles() =>
        [.. Directory.GetFiles(Path.Combine(Data, "scratch"), "*", SearchOption.AllDirectories)
            .Where(path => Path.GetExtension(path) != ".lock")];

    public async ValueTask DisposeAsync()
    {
        _children.ForEach(child => child.Kill());
        foreach (WebApplication host in _hosts)
        {
            await host.StopAsync();
            await host.DisposeAsync();
        }

        Directory.Delete(Folder, recursive: true);
    }

    // Unless the settings say otherwise, hosts run as with --no-auth until the test makes a key.
    private string[] Settings(Role role) =>
    [
        $"Storage:Data={Data}", $"urls={(role == Role.Worker ? "" : Url)}", "Worker:WarmUp=false", "Worker:DrainSeconds=0",
        $"Api:NoAuth={!_hasKeys}", .. settings,
    ];
}
