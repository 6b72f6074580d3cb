using System.Net;
using Likewise.Contracts;
using Likewise.Service.Data;
using Likewise.Service.Tests.Harness;
using Npgsql;

namespace Likewise.Service.Tests.Surroundings;

public sealed class PostgresTests
{
    [Theory]
    [InlineData("postgres://db/likewise", "Host=db;Database=likewise")]
    [InlineData(
        "postgresql://me:p%40ss%2F;'w=d@db:6432/my%20base", "Host=db;Port=6432;Database=my base;Username=me;Password=\"p@ss/;'w=d\"")]
    [InlineData("postgres://me@home:p@ss@db/x", "Host=db;Database=x;Username=me@home;Password=p@ss")]
    [InlineData(
        "postgres://[::1]:5433?sslmode=verify-full&sslrootcert=/ca.pem", "Host=::1;Port=5433;SSL Mode=VerifyFull;Root Certificate=/ca.pem")]
    [InlineData("postgres://a:1,b:2/x?target_session_attrs=read-write", "Host=a:1,b:2;Database=x;Target Session Attributes=read-write")]
    [InlineData("postgres:///x?host=/run/postgresql&user=me", "Host=/run/postgresql;Database=x;Username=me")]
    [InlineData(
        "postgres://db?connect_timeout=9&maximum_pool_size=4&application_name=a", "Host=db;Timeout=9;MaxPoolSize=4;ApplicationName=a")]
    public void A_url_means_the_same_as_its_connection_string(string url, string connection) => Assert.Equal(Parse(connection), Parse(url));

    [Theory]
    [InlineData("postgres://me:secret@/likewise")]
    [InlineData("postgres://me:secret@db:port/likewise")]
    [InlineData("postgres://me:sec/ret@db/likewise")]
    [InlineData("postgres://me:secret@db/likewise?sslmode=often")]
    [InlineData("postgres://me:secret@db/likewise?schema=public")]
    [InlineData("mysql://me:secret@db/likewise")]
    public void A_bad_url_is_refused_without_repeating_its_password(string url) =>
        Assert.DoesNotContain("sec", Assert.Throws<BadInputException>(() => Parse(url)).Message);

    [Fact]
    public async Task Hosts_start_on_an_empty_database_and_run_jobs_through_pgbouncer_in_transaction_mode()
    {
        await using PostgresServer postgres = await PostgresServer.CreateAsync();
        await using var service = new TestService($"Storage:Postgres={await postgres.StartPoolerAsync()}");
        await Task.WhenAll(service.StartAsync(Role.Api), service.StartAsync(Role.Worker), service.SpawnAsync(Role.Worker));
        using Client api = await service.NewKeyAsync();
        await Task.WhenAll(Enumerable.Range(0, 24).Select(async seed =>
            Assert.Equal(seed, (await api.EchoAsync(await api.SubmitAsync(("seed", seed), ("parts", seed % 3)))).Seed)));
        await Eventually.TrueAsync(async () => (await api.GetAsync("/health/ready")).StatusCode == HttpStatusCode.OK, "readiness");
        Assert.DoesNotMatch(" (warn|fail|crit): ", service.Logs);
    }

    [Fact]
    public async Task A_host_that_shares_the_database_but_not_the_blobs_is_refused_at_its_start()
    {
        await using PostgresServer postgres = await PostgresServer.CreateAsync();
        string database = $"Storage:Postgres={postgres.Connection}";
        await using TestService first = new(database), apart = new(database);
        await first.StartAsync(Role.Api);

        BadInputException refusal = await Assert.ThrowsAsync<BadInputException>(() => apart.StartAsync(Role.Worker));

        Assert.Equal("Storage__Data", refusal.Field);
        Assert.Contains(first.Data, refusal.Message);
        await first.StartAsync(Role.Worker);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_host_waits_for_the_schema_lock_only_if_there_is_something_to_migrate(bool onPostgres)
    {
        await using PostgresServer? postgres = onPostgres ? await PostgresServer.CreateAsync() : null;
        await using var service = new TestService($"Storage:Postgres={postgres?.Connection}");
        Task first;
        await using (await LockAsync())
        {
            first = service.StartAsync(Role.Worker);
            Assert.NotSame(first, await Task.WhenAny(first, Task.Delay(1500)));
        }

        await first;
        Assert.False(service.Get<Database>().IsPooled);
        await using (await LockAsync())
        {
            await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => service.StartAsync(Role.Worker))).WaitAsync(Eventually.Limit);
        }

        async Task<IAsyncDisposable> LockAsync()
        {
            if (postgres is null)
            {
                return File.Open(Path.Combine(Directory.CreateDirectory(service.Data).FullName, Schema.SqliteLock), FileMode.Create);
            }

            var connection = new NpgsqlConnection($"{postgres.Connection};Pooling=false");
            await connection.OpenAsync();
            await using var locking = new NpgsqlCommand($"SELECT pg_advisory_lock({Schema.PostgresLock})", connection);
            await locking.ExecuteNonQueryAsync();
            return connection;
        }
    }

    private static Dictionary<string, object?> Parse(string text) =>
        PostgresConnections.For(new() { Postgres = text }, "test").ToDictionary();
}
