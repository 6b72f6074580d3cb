using System.Net;
using Likewise.Contracts;
using Likewise.Service.Blobs;
using Likewise.Service.Data;
using Likewise.Service.Tests.Harness;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace Likewise.Service.Tests.Recovery;

/// <summary>A backup of the database is started on the same blobs, while the database that it was taken from has moved on.</summary>
public sealed class RestoreTests
{
    [Fact]
    public async Task A_backup_deletes_nothing_that_the_newer_database_needs()
    {
        await using var newer = new TestService("Worker:LongJobs=0");
        await newer.StartAsync();
        using Client api = newer.Keyless();
        Backstage stage = newer.NewStage();
        (StoredStyle earlyStyle, Job early) = (await StoreAsync(api, "early"), await api.RunAsync(("seed", 1)));
        await api.PostAsync("/v1/files", Client.Form(("file", Upload.Text("upload")))).ExpectAsync(HttpStatusCode.Created);
        await api.SubmitAsync(("source", Upload.Text("queued in both")), ("long", true));
        Job running = await api.SubmitAsync(stage.Field);
        await stage.StartedAsync();

        // Everything expires in it at once, and it runs the jobs that it finds unfinished.
        await using var backup = new TestService(
            "Storage:RetentionDays=0.000001", "Worker:CleanUpSeconds=0.2", "Worker:OrphanSeconds=1", "Worker:LeaseSeconds=2");
        await BackUpAsync(newer, backup);
        stage.Cue(0);
        await api.EndedAsync(running);
        await Task.WhenAll(StoreAsync(api, "late"), api.RunAsync(("seed", 2)));
        string[] needed = await newer.BlobsAsync();
        await ExpireLeasesAsync(backup);

        await backup.StartAsync(change: services => services.AddSingleton(newer.Get<IBlobStore>()));
        using Client restored = backup.Keyless();
        await restored.DeleteAsync($"/v1/styles/{earlyStyle.Id}").ExpectAsync(HttpStatusCode.NoContent);
        await Eventually.TrueAsync(async () => await restored.JobsAsync() is [], "its jobs to run and expire");

        // What it makes itself is its own to delete, and so is a crash's litter, whose going shows that a whole round has passed.
        Job own = await restored.SubmitAsync(("source", Upload.Text("own")));
        string litter = BlobFolders.InputPrefix(backup.Get<BlobFolders>().OfStyle(Ids.New()));
        await backup.Get<PendingBlobs>().AnnounceAsync(litter, CancellationToken.None);
        await backup.PlantAsync($"{litter}0");
        await Eventually.TrueAsync(async () => await backup.BlobsAsync(own.Id) is [] && await backup.BlobsAsync(litter) is [], "clean-up");

        Assert.Empty(needed.Except(await newer.BlobsAsync()));
        Assert.Equal(1, (await api.EchoAsync(early)).Seed);
    }

    [Fact]
    public async Task What_a_restored_database_holds_back_goes_once_the_unknown_blobs_are_deleted_on_request()
    {
        await using var service = new TestService("Worker:CleanUpSeconds=0.2");
        await service.StartAsync(Role.Api);
        using Client api = service.Keyless();
        (StoredStyle kept, StoredStyle deleted) = (await StoreAsync(api, "kept"), await StoreAsync(api, "deleted"));
        string unknown = BlobFolders.InputPrefix(service.Get<BlobFolders>().OfStyle(Ids.New())) + "0";
        await service.PlantAsync(unknown);
        await service.PlantAsync(service.Get<BlobFolders>().OfStyle(kept.Id) + ".DS_Store");
        Child worker = await (await service.SpawnAsync(Role.Worker)).SaysAsync("1 blobs are unknown");
        await Likewise("styles", "delete", deleted.Id);
        Assert.Equal(3, (await service.BlobsAsync()).Length);

        Assert.Contains(unknown, (await Likewise("blobs", "list-unknown")).Out);
        Assert.Contains($"Deleted the blob {unknown}", (await Likewise("blobs", "delete-unknown")).Error);
        await worker.SaysAsync($"Deleted the blob {service.Get<BlobFolders>().OfStyle(deleted.Id)}input0");
        Assert.Single(await service.BlobsAsync());
        Assert.Equal("kept", await api.GetStringAsync(kept.Files[0].Url));

        async Task<Child> Likewise(params string[] arguments)
        {
            var command = Child.Dotnet("Likewise.Cli", [.. arguments, "--data", service.Data]);
            await command.SucceedAsync();
            return command;
        }
    }

    private static Task<StoredStyle> StoreAsync(Client api, string content) =>
        api.PostAsync("/v1/styles", Client.Form(("method", "probe"), ("source", Upload.Text(content))))
            .ReadAsync<StoredStyle>(HttpStatusCode.Created);

    private static Task<int> BackUpAsync(TestService from, TestService to)
    {
        string path = Path.Combine(Directory.CreateDirectory(to.Data).FullName, Database.SqliteFile);
        return from.Get<Database>().ReadAsync(tables => tables.Database.ExecuteSqlAsync($"VACUUM INTO {path}"));
    }

    private static async Task ExpireLeasesAsync(TestService service)
    {
        await using var tables =
            new SqliteTables(SqliteTables.Options($"Data Source={Path.Combine(service.Data, Database.SqliteFile)};Pooling=false"));
        await tables.Database.ExecuteSqlRawAsync("PRAGMA journal_mode=WAL");
        await tables.Steps.ExecuteUpdateAsync(set => set.SetProperty(step => step.DueAt, DateTime.UnixEpoch));
    }
}
