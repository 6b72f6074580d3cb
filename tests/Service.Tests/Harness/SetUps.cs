namespace Likewise.Service.Tests.Harness;

/// <summary>A running service that the tests of one class share. Each takes a key of its own, and so sees only its own jobs.</summary>
public abstract class SetUp : IAsyncLifetime
{
    private protected static readonly string[] Common =
        [TestService.AllowLoopback, "Api:FetchNetworks=127.0.0.0/8", "Webhooks:RetrySeconds=0.1,0.1", "Limits:MaxUploadBytes=50000000"];

    internal TestService Service { get; private protected set; } = null!;

    public abstract Task InitializeAsync();

    public virtual async Task DisposeAsync() => await Service.DisposeAsync();
}

/// <summary>SQLite, a queue in memory, blobs on disk, and a worker in the process.</summary>
public sealed class EmbeddedSetUp : SetUp
{
    public override Task InitializeAsync() => (Service = new(Common)).StartAsync();
}

/// <summary>PostgreSQL for jobs and queue, blobs in S3, and a worker process with a folder of its own.</summary>
public sealed class ProductionSetUp : SetUp
{
    private readonly Stack<Func<ValueTask>> _stops = [];

    public override async Task InitializeAsync()
    {
        Task<S3Server> starting = S3Server.CreateAsync();
        PostgresServer postgres = await PostgresServer.CreateAsync();
        _stops.Push(postgres.DisposeAsync);
        S3Server s3 = await starting;
        _stops.Push(s3.DisposeAsync);
        Service = new([.. Common, .. s3.Settings, $"Storage:Postgres={postgres.Connection}"]);
        _stops.Push(Service.DisposeAsync);

        // Both meet an empty database at the same moment.
        await Task.WhenAll(Service.SpawnAsync(Role.Worker, $"Storage:Data={Service.Folder}/worker"), Service.StartAsync(Role.Api));
    }

    public override async Task DisposeAsync()
    {
        foreach (Func<ValueTask> stop in _stops)
        {
            await stop();
        }
    }
}
