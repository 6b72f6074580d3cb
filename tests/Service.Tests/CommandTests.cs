using System.Net;
using System.Text.Json;
using Likewise.Contracts;
using Likewise.Service.Tests.Harness;

namespace Likewise.Service.Tests;

/// <summary>The real <c>likewise</c> executable.</summary>
public sealed class CommandTests : IAsyncLifetime
{
    private readonly List<Child> _started = [];

    private TestService Service { get; set; } = null!;

    public Task InitializeAsync() => Task.FromResult(Service = new());

    public async Task DisposeAsync()
    {
        _started.ForEach(child => child.Kill());
        await Service.DisposeAsync();
    }

    [Fact]
    public async Task A_style_stored_by_the_cli_gives_the_same_picture_there_and_through_serve()
    {
        string[] files = [.. Enumerable.Range(0, 4).Select(index => Path.Combine(Service.Folder, $"{index}.png"))];
        Array.ForEach([0, 1, 2], index => File.WriteAllBytes(files[index], Upload.Picture(index).Content));
        Child serve = await Likewise("serve", "--urls", Service.Url).SaysAsync("Application started");
        string id = await Likewise("styles", "create", "--method", "guided", "--source", files[0], "--style", files[1], "--weight", "3")
            .SucceedAsync();
        Assert.Contains("3",
            JsonElement.Parse(await Likewise("guided", "--style-id", id, "--target", files[2], "-o", files[3], "--json").SucceedAsync())
            .GetProperty("options").GetProperty("weight").ToString());
        Assert.True(File.Exists(files[0]), "Storing a style must leave the user's files alone.");

        using var api = new Client(Service.Url, await Likewise("keys", "show").SucceedAsync());
        HttpResponseMessage result = await api.SendAsync(
            HttpMethod.Post, "/v1/jobs/guided", Client.Form(("styleId", id), ("target", Upload.Picture(2))), ("Accept", "image/png"))
                .ExpectAsync(HttpStatusCode.OK);
        Assert.Equal(await File.ReadAllBytesAsync(files[3]), await result.Content.ReadAsByteArrayAsync());

        JsonElement key = JsonElement.Parse(await Likewise("keys", "create", "--name", "studio", "--adopt", "--json").SucceedAsync());
        (string keyId, string secret) = (key.GetProperty("id").GetString()!, key.GetProperty("key").GetString()!);
        using var keyed = new Client(Service.Url, secret);
        Assert.Equal(id, Assert.Single(await keyed.JobsAsync()).StyleId);
        await Likewise("styles", "get", id, "--key-id", keyId, "-o", Service.Folder).SucceedAsync();
        Assert.Equal(Upload.Picture(1).Content, await File.ReadAllBytesAsync(Path.Combine(Service.Folder, "1-style.png")));
        Assert.Contains("\"name\": \"Ink\"", await Likewise("styles", "rename", id, "--name", "Ink", "--key-id", keyId).SucceedAsync());
        await Likewise("styles", "delete", id, "--key-id", keyId).SucceedAsync();
        Assert.Empty((await keyed.ReadAsync<Page<StoredStyle>>("/v1/styles")).Items);

        await Likewise("keys", "revoke", keyId).SucceedAsync();
        await Eventually.TrueAsync(
            async () => (await keyed.GetAsync("/v1/jobs")).StatusCode == HttpStatusCode.Unauthorized, "the revocation");
        serve.Signal("TERM");
        Assert.Equal($"The studio: {Service.Url}/#key={api.Key}", await serve.SucceedAsync());
        Assert.DoesNotContain(api.Key!, serve.Error);
        Assert.DoesNotContain(secret, await File.ReadAllTextAsync(Path.Combine(Service.Data, "likewise.db")));
    }

    [Fact]
    public async Task Worker_runs_the_jobs_of_an_api_alone_and_answers_health_checks()
    {
        await Service.StartAsync(Role.Api);
        using Client api = Service.Keyless(), health = new($"http://127.0.0.1:{Child.FreePort()}", null);
        var form = Client.Form(("source", Upload.Picture(1)), ("style", Upload.Picture(2)), ("target", Upload.Picture(3)));
        Job job = await api.PostAsync("/v1/jobs/guided", form).ReadAsync<Job>(HttpStatusCode.Accepted);
        await Likewise("worker", "--urls", health.BaseAddress!.ToString()).SaysAsync("Application started");
        Assert.Equal(JobStatus.Succeeded, (await api.EndedAsync(job)).Status);
        await Eventually.TrueAsync(async () => (await health.GetAsync("/health/ready")).IsSuccessStatusCode, "readiness");
        await health.GetAsync("/v1/jobs").ExpectAsync(HttpStatusCode.NotFound);
    }

    [Theory]
    [InlineData("serve --no-auth --urls http://0.0.0.0:0", "urls", "API key")]
    [InlineData("serve --urls 8080", "urls", "http://")]
    [InlineData("serve --port 80", "port", "not a flag")]
    [InlineData("keys list", "data", "nothing has been stored")]
    [InlineData("keys revoke", "id", "required")]
    [InlineData("styles create --method nope", "method", "guided")]
    public async Task Bad_arguments_exit_2_with_one_line(string arguments, string field, string cause)
    {
        Child command = Likewise(arguments.Split(' '));
        Assert.Equal(2, await command.ExitCodeAsync());
        Assert.Matches($"^likewise: {field}: .*{cause}.*$", command.Error);
    }

    [Theory]
    [InlineData("Worker:ShortJob=2", "Worker__ShortJob")]
    [InlineData("Worker:ShortJobs=1.5", "Worker__ShortJobs")]
    [InlineData("Limits:MaxMegapixels=0,5", "Limits__MaxMegapixels")]
    [InlineData("Storage:RetentionDays=0", "Storage__RetentionDays")]
    [InlineData("Storage:Postgres=db/likewise", "Storage__Postgres")]
    [InlineData("Api:CorsOrigins=app.example", "Api__CorsOrigins")]
    [InlineData("S3:Bucket=pictures", "S3__AccessKey")]
    [InlineData("Api:FetchNetworks=10.0.0.0/8,office", "Api__FetchNetworks")]
    [InlineData("Webhooks:AllowedNetworks=office", "Webhooks__AllowedNetworks")]
    public async Task A_bad_setting_stops_the_start_and_is_named(string setting, string variable)
    {
        await using var service = new TestService(setting);
        Assert.Equal(variable, (await Assert.ThrowsAsync<BadInputException>(() => service.StartAsync())).Field);
    }

    private Child Likewise(params string[] arguments)
    {
        _started.Add(Child.Dotnet("Likewise.Cli", [.. arguments, "--data", Service.Data]));
        return _started[^1];
    }
}
