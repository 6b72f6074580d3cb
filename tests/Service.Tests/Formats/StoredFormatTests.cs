using Likewise.Contracts;
using Likewise.Service.Data;
using Likewise.Service.Jobs;
using Likewise.Service.Tests.Harness;
using Microsoft.EntityFrameworkCore;

namespace Likewise.Service.Tests.Formats;

public sealed class StoredFormatTests
{
    [Fact]
    public void The_migrations_of_both_databases_match_the_model()
    {
        using Tables sqlite = new SqliteTables(SqliteTables.Options("")), postgres = new PostgresTables(PostgresTables.Options(""));
        Assert.False(
            sqlite.Database.HasPendingModelChanges() || postgres.Database.HasPendingModelChanges(), "Run scripts/add-migration.sh.");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task What_the_first_release_stored_is_still_served_and_run(bool onPostgres)
    {
        await using PostgresServer? postgres = onPostgres ? await PostgresServer.CreateAsync() : null;
        await using var service =
            new TestService(TestService.NeedKeys, "Storage:RetentionDays=36500", $"Storage:Postgres={postgres?.Connection}");
        await RestoreAsync(service.Data, postgres);
        await service.StartAsync();
        using var api = new Client(service.Url, "lw_first");

        Job[] jobs = [.. await api.JobsAsync()];
        Assert.True(
            jobs is [_, { Status: JobStatus.Failed, Error: ("bad_input", "target: is empty", "target") }, { Timings: (0.1, 0.2, 0.3) }]);
        Assert.Equal("stored result", await api.GetStringAsync(jobs[2].Outputs.Single().Url));
        Webhook webhook = await api.ReadAsync<Webhook>($"/v1/jobs/{jobs[2].Id}/webhook");
        Assert.True(webhook is { Status: WebhookStatus.Delivered, Attempts: [{ StatusCode: 204 }] });
        Assert.True(await api.EchoAsync(jobs[0]) is { Sources: ["stored input"], Seed: 4, Parts: ["stored part"] });

        StoredStyle style = Assert.Single((await api.ReadAsync<Page<StoredStyle>>("/v1/styles")).Items);
        Assert.True(await api.EchoAsync(await api.SubmitAsync(("styleId", style.Id))) is { Sources: ["stored style"], Weights: [2] });

        List<JobRecord> queued = await Eventually.GetAsync(
            () => service.Get<Database>().ReadAsync(tables => tables.Jobs.Where(job => job.Owner != "key").ToListAsync()),
            all => all.TrueForAll(job => job.Status == JobStatus.Succeeded), "the queued jobs");
        Assert.Equal("1423", string.Concat(queued.OrderBy(job => job.StartedAt).Select(job => job.Id[^1])));
        Assert.True(
            await service.Get<Database>().ReadAsync(tables => tables.Steps.AnyAsync(step => step.JobId == jobs[0].Id && step.IsLong)));
    }

    private static async Task RestoreAsync(string data, PostgresServer? postgres)
    {
        foreach ((string key, string content) in new[]
        {
            ("jobs/00000000000000000000000000000001/step0-a-0", "stored result"),
            ("jobs/00000000000000000000000000000003/input0", "stored input"),
            ("jobs/00000000000000000000000000000003/step0-b-0", "stored part"),
            ("styles/00000000000000000000000000000004/input0", "stored style"),
        })
        {
            var blob = new FileInfo(Path.Combine(data, "blobs/v1/first", key));
            blob.Directory!.Create();
            await File.WriteAllTextAsync(blob.FullName, content);
        }

        await EarlierStore.RestoreAsync(data, postgres, "Initial", "first-release.sql", "first-release-queue.sql");
    }
}
