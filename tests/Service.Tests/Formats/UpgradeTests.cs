using System.IO.Compression;
using System.Net;
using System.Security.Cryptography;
using Hangfire.PostgreSql;
using Likewise.Contracts;
using Likewise.Service.Blobs;
using Likewise.Service.Data;
using Likewise.Service.Keys;
using Likewise.Service.Tests.Harness;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace Likewise.Service.Tests.Formats;

/// <summary>A store that release be55ba7 wrote, opened with default settings.</summary>
public sealed class UpgradeTests
{
    private const string KeylessSecret = "whsec_tkwMf9iZjrM+M04DJXUSodwhmGBm6ZczZfDzOwoiALw=";

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task It_opens_whole_and_its_unfinished_jobs_run(bool onPostgres, bool hadKey)
    {
        await using PostgresServer? postgres = onPostgres ? await PostgresServer.CreateAsync() : null;
        await using var service = await RestoreAsync(postgres, hadKey);
        if (onPostgres && !hadKey)
        {
            Assert.Contains("--adopt", (await Assert.ThrowsAsync<BadInputException>(() => service.StartAsync(Role.Api))).Message);
        }

        string? key = onPostgres && !hadKey ? (await service.Get<KeyStore>().CreateAsync("heir", adopt: true)).Key : null;
        await service.StartAsync(Role.Api);
        using var api = new Client(service.Url, hadKey ? "lw_earlier" : key ?? await service.Get<FirstKey>().FindAsync());
        Assert.Equal(hadKey ? "whsec_AAAA" : KeylessSecret, await api.SecretAsync());
        Assert.Equal(!hadKey && !onPostgres, File.Exists(Path.Combine(service.Data, FirstKey.FileName)));
        await AssertAllIsCountedAsync(service);

        StoredStyle style = Assert.Single((await api.ReadAsync<Page<StoredStyle>>("/v1/styles")).Items);
        UploadedFile upload = Assert.Single((await api.ReadAsync<Page<UploadedFile>>("/v1/files")).Items);
        Job[] jobs = [.. await api.JobsAsync()];
        Assert.Equal([JobStatus.Queued, JobStatus.Running, JobStatus.Succeeded], jobs.Select(job => job.Status));
        Assert.Equal(("Inké", 17), (style.Name, jobs[2].Metadata!["order"].GetInt32()));
        Assert.NotEmpty((await api.ReadAsync<Webhook>($"/v1/jobs/{jobs[2].Id}/webhook")).Attempts);
        await AssertServedAsync(api, [(upload.Url, upload.Sha256), .. style.Files.Select(file => (file.Url, file.Sha256))]);

        // The stored webhook is still due. It goes to a port of this test's own instead.
        await using Receiver receiver = await Receiver.StartAsync();
        await service.Get<Database>().WriteAsync(tables => tables.Webhooks.ExecuteUpdateAsync(
            set => set.SetProperty(row => row.Url, receiver.Url).SetProperty(row => row.DueAt, DateTime.UnixEpoch)));
        Child worker = await service.SpawnAsync(Role.Worker);
        Assert.Equal(jobs[2].Id, (await receiver.AtLeastAsync(1))[0].Verified(KeylessSecret).Data.Id);
        jobs = await Task.WhenAll(jobs.Select(api.EndedAsync));
        Assert.All(jobs, job => Assert.Equal((JobStatus.Succeeded, null), (job.Status, job.Error)));
        Assert.Equal(new(24, 24), jobs[1].Frames);
        await AssertServedAsync(api, jobs.Select(job => (job.Outputs[0].Url, job.Outputs[0].Sha256)));
        await Eventually.TrueAsync(async () => await service.Get<BlobSurvey>().TakeAsync(default) is { Untidy.Count: 0 }, "tidying up");
        Assert.Empty((await service.Get<BlobSurvey>().TakeAsync(default)).Unknown);
        Assert.DoesNotMatch(" (warn|fail|crit): ", worker.Error);
        if (postgres is not null)
        {
            Assert.Equal(0L, await RunAsync(postgres, "SELECT count(*) FROM hangfire.job WHERE invocationdata::text LIKE '%.Storage.%'"));
            Assert.Equal(0L, await RunAsync(postgres, "SELECT count(*) FROM hangfire.jobqueue WHERE queue LIKE 'first-%'"));
        }
    }

    [Fact]
    public async Task The_first_host_to_upgrade_it_must_have_its_folder()
    {
        await using PostgresServer postgres = await PostgresServer.CreateAsync();
        await using var service = await RestoreAsync(postgres, hadKey: true);
        await using var elsewhere = new TestService($"Storage:Postgres={postgres.Connection}");
        Assert.Equal("Storage__Data", (await Assert.ThrowsAsync<BadInputException>(() => elsewhere.StartAsync(Role.Worker))).Field);
        await service.StartAsync(Role.Api);
        await new Client(service.Url, "lw_earlier").GetAsync("/health/ready").ExpectAsync(HttpStatusCode.OK);
    }

    private static async Task<TestService> RestoreAsync(PostgresServer? postgres, bool hadKey)
    {
        var service = new TestService(TestService.NeedKeys, "Storage:RetentionDays=36500", $"Storage:Postgres={postgres?.Connection}");
        await ZipFile.ExtractToDirectoryAsync(EarlierStore.Fixture("be55ba7/blobs.zip"), Path.Combine(service.Data, "blobs"));
        string[] scripts = hadKey ? ["be55ba7/rows.sql", "be55ba7/key.sql"] : ["be55ba7/rows.sql"];
        await EarlierStore.RestoreAsync(service.Data, postgres, "TurnsAndFiles", scripts);
        if (postgres is not null)
        {
            await using var connection = new NpgsqlConnection($"{postgres.Connection};Pooling=false");
            await connection.OpenAsync();
            PostgreSqlObjectsInstaller.Install(connection);
            await RunAsync(postgres, await File.ReadAllTextAsync(EarlierStore.Fixture("be55ba7/tickets.sql")));
        }

        return service;
    }

    private static async Task<object?> RunAsync(PostgresServer postgres, string sql)
    {
        await using var connection = new NpgsqlConnection($"{postgres.Connection};Pooling=false");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync();
    }

    private static async Task AssertAllIsCountedAsync(TestService service)
    {
        long counted = await service.Get<Database>().ReadAsync(async tables => await tables.Jobs.SumAsync(job => job.StoredBytes)
            + await tables.Styles.SumAsync(style => style.StoredBytes) + await tables.Files.SumAsync(file => file.Size));
        Assert.Equal((await service.BlobsAsync()).Sum(key => new FileInfo(Path.Combine(service.Data, "blobs", key)).Length), counted);
    }

    private static async Task AssertServedAsync(Client api, IEnumerable<(string Url, string Sha256)> files)
    {
        foreach ((string url, string sha256) in files)
        {
            Assert.Equal(sha256, Convert.ToHexStringLower(SHA256.HashData(await api.GetByteArrayAsync(url))));
        }
    }
}
