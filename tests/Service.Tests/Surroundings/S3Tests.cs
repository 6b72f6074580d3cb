using System.Net;
using Likewise.Contracts;
using Likewise.Service.Tests.Harness;

namespace Likewise.Service.Tests.Surroundings;

public sealed class S3Tests : IAsyncLifetime
{
    private S3Server Store { get; set; } = null!;

    public async Task InitializeAsync() => Store = await S3Server.CreateAsync();

    public async Task DisposeAsync() => await Store.DisposeAsync();

    [Theory]
    [InlineData("GET", "/input0", 1000)]
    [InlineData("PUT", "/step0", 1000)]
    [InlineData("PUT", "/step0", 11 << 20)]
    public async Task A_job_is_retried_when_the_store_goes_silent_in_the_middle(string method, string key, int bytes)
    {
        await using var service = new TestService([.. Store.Settings, "S3:IdleSeconds=2", "Worker:LeaseSeconds=4"]);
        await service.StartAsync();
        using Client api = service.Keyless();
        Store.Front.Stalls = request => Store.Front.Stalled == 0 && request.Method == method && request.Path.Value!.Contains(key)
            && (bytes == 1000 || request.Query["partNumber"] == "2");
        Job job = await api.RunAsync(("source", Upload.Text("a whole input")), ("bytes", bytes));
        Assert.Equal(["a whole input"], (await api.EchoAsync(job)).Sources);
        Assert.Equal((1, 1, bytes), (Store.Front.Stalled, job.Attempts, (await api.GetByteArrayAsync(job.Outputs[1].Url)).Length));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_store_that_is_slow_to_join_the_parts_or_loses_its_answer_costs_no_second_upload(bool losesAnswer)
    {
        await using var service = new TestService([.. Store.Settings, "S3:IdleSeconds=2"]);
        await service.StartAsync();
        using Client api = service.Keyless();
        Store.Front.OnJoined = async context =>
        {
            if (losesAnswer)
            {
                context.Abort();
            }

            await Task.Delay(TimeSpan.FromSeconds(3), context.RequestAborted);
        };
        Backstage stage = service.NewStage();
        stage.Cue(0);

        Job job = await api.RunAsync(("bytes", 6 << 20), stage.Field);

        Assert.Equal(ProbeMethod.Noise(6 << 20, 0), await api.GetByteArrayAsync(job.Outputs[1].Url));
        Assert.Equal((1, 1), (stage.Starts().Length, Store.Front.MultipartUploads));
    }

    [Fact]
    public async Task Silence_ends_requests_and_fails_readiness_but_slowness_does_not()
    {
        await using var service = new TestService([.. Store.Settings, "S3:IdleSeconds=2"]);
        await service.StartAsync();
        using Client api = service.Keyless();
        Job job = await api.RunAsync(("bytes", 500_000));

        Store.Front.Drag = TimeSpan.FromSeconds(0.3);
        await Task.WhenAll(api.GetByteArrayAsync(job.Outputs[1].Url), api.SubmitAsync(("target", job.Outputs[1].Url)));

        (Store.Front.Drag, Store.Front.Stalls) = (TimeSpan.Zero, request => request.Method == "GET");
        await Task.WhenAll(
            Assert.ThrowsAsync<HttpRequestException>(() => api.GetByteArrayAsync(job.Outputs[1].Url)),
            api.PostProbeAsync(Client.Form(("target", job.Outputs[1].Url))).ProblemAsync(HttpStatusCode.ServiceUnavailable, "unavailable"),
            api.GetAsync("/health/ready").ExpectAsync(HttpStatusCode.ServiceUnavailable),
            Assert.ThrowsAsync<Service.OutageException>(() => service.BlobsAsync()));
        Store.Front.Stalls = _ => false;
    }

    [Fact]
    public async Task A_wrong_region_is_named_at_the_start_and_is_a_503_later()
    {
        await using TestService wrong = new([.. Store.Settings, "S3:Region=us-west-2"]), right = new(Store.Settings);
        BadInputException refusal = await Assert.ThrowsAsync<BadInputException>(() => wrong.StartAsync());
        Assert.Equal("S3__Region: is us-west-2, but the bucket likewise is in eu-west-1", refusal.Message);

        await right.StartAsync(Role.Api);
        using Client api = right.Keyless();
        Store.Front.Region = "eu-north-1";
        await api.PostProbeAsync(Client.Form(("target", Upload.Text("t")))).ProblemAsync(HttpStatusCode.ServiceUnavailable, "unavailable");
    }

    [Fact]
    public async Task A_wrong_secret_is_logged_at_the_start_and_is_a_503()
    {
        await using var service = new TestService([.. Store.Settings, "S3:SecretKey=wrong"]);
        await (await service.SpawnAsync(Role.Api)).SaysAsync("The signature is wrong");
        using Client api = service.Keyless();
        await api.PostProbeAsync(Client.Form(("target", Upload.Text("t")))).ProblemAsync(HttpStatusCode.ServiceUnavailable, "unavailable");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Without_keys_credentials_come_from_the_aws_chain(bool fromProfile)
    {
        await using var service = new TestService(Store.Address);
        Dictionary<string, string> variables = service.Variables;
        variables["AWS_REGION"] = Store.Front.Region;
        if (fromProfile)
        {
            (variables["AWS_SHARED_CREDENTIALS_FILE"], variables["AWS_PROFILE"]) = (Path.Combine(service.Folder, "credentials"), "studio");
            await File.WriteAllTextAsync(
                variables["AWS_SHARED_CREDENTIALS_FILE"],
                $"[studio]\naws_access_key_id={S3Front.AccessKey}\naws_secret_access_key={S3Front.SecretKey}\n");
        }
        else
        {
            (variables["AWS_ACCESS_KEY_ID"], variables["AWS_SECRET_ACCESS_KEY"]) = (S3Front.AccessKey, S3Front.SecretKey);
            variables["AWS_SESSION_TOKEN"] = Store.Front.Token = "session";
        }

        await service.SpawnAsync(Role.Both);
        using Client api = service.Keyless();
        Assert.Equal(["stored"], (await api.EchoAsync(await api.SubmitAsync(("source", Upload.Text("stored"))))).Sources);
    }
}
