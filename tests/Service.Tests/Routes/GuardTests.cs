using System.Net;
using Likewise.Api.Access;
using Likewise.Contracts;
using Likewise.Service.Outbound;
using Likewise.Service.Tests.Harness;
using Likewise.Service.Webhooks;

namespace Likewise.Service.Tests.Routes;

/// <summary>Who may call, how often, and whom the service may call. Only loopback is ever connected to.</summary>
public sealed class GuardTests
{
    [Theory]
    [InlineData(
        "0.0.0.0 10.0.0.1 100.64.0.1 169.254.1.1 172.16.0.0 172.31.255.255 192.168.1.1 198.18.0.1 224.0.0.1 255.255.255.255", false, false)]
    [InlineData(
        ":: fe80::1 fd00::1 ff02::1 ::ffff:10.0.0.1 ::10.0.0.1 64:ff9b::10.0.0.1 64:ff9b::127.0.0.1 2002:a00:1:: 2001::1", false, false)]
    [InlineData("127.0.0.1 127.8.9.10 ::1 ::ffff:127.0.0.1", false, true)]
    [InlineData("9.255.255.255 11.0.0.0 172.15.255.255 172.32.0.0 100.128.0.0 2600::1 ::ffff:11.0.0.0 64:ff9b::11.0.0.0", true, true)]
    [InlineData("10.1.0.0 10.1.255.255 ::ffff:10.1.2.3", true, true)]
    public void Webhooks_go_to_public_and_configured_addresses_and_to_loopback_without_a_key(string addresses, bool withKey, bool keyless)
    {
        var guard = new AddressGuard([IPNetwork.Parse("10.1.0.0/16")]);
        Assert.All(addresses.Split(' ').Select(IPAddress.Parse), address =>
            Assert.Equal((withKey, keyless), (guard.Allows(address, isLocalCaller: false), guard.Allows(address, isLocalCaller: true))));
    }

    [Theory]
    [InlineData("127.0.0.1:80", true)]
    [InlineData("[::1]:80", true)]
    [InlineData("0.0.0.0:80", false)]
    [InlineData("[::]:80", false)]
    [InlineData("192.0.2.1:80", false)]
    public void Only_loopback_is_bound_without_keys(string endpoint, bool isLoopback) =>
        Assert.Equal(isLoopback, KeylessRules.IsLocal(IPEndPoint.Parse(endpoint)));

    [Fact]
    public void Retries_go_on_for_about_three_days() =>
        Assert.InRange(new WebhookSettings().RetryDelays().Sum(delay => delay.TotalDays), 2.9, 3.3);

    [Fact]
    public async Task A_keyless_service_trusts_this_machine_until_a_key_is_created()
    {
        await using Receiver receiver = await Receiver.StartAsync();
        await using var service = new TestService("Webhooks:RetrySeconds=0");
        await service.StartAsync();
        using Client local = service.Keyless();
        (string, object) byName = ("webhookUrl", receiver.Url.Replace("127.0.0.1", "localhost"));
        await local.RunAsync(byName);
        (await receiver.AtLeastAsync(1))[0].Verified(await local.SecretAsync());
        await local.GetWithAsync("/v1/jobs", ("Origin", "http://localhost:3000")).ExpectAsync(HttpStatusCode.OK);
        await local.PostProbeAsync(Client.Form(("seed", 1)), ("Origin", "https://site.example"))
            .ProblemAsync(HttpStatusCode.Forbidden, "forbidden");
        await local.GetWithAsync("/v1/jobs", ("Host", "rebound.example")).ProblemAsync(HttpStatusCode.Forbidden, "forbidden");
        await local.GetAsync("/hangfire").ExpectAsync(HttpStatusCode.Unauthorized);

        using Client keyed = await service.NewKeyAsync();
        await Eventually.TrueAsync(
            async () => (await local.GetAsync("/v1/jobs")).StatusCode == HttpStatusCode.Unauthorized, "a key to be needed");
        await keyed.PostProbeAsync(Client.Form(receiver.Field)).RefusedAsync("webhookUrl", "loopback");
        Webhook refused = await keyed.SettledWebhookAsync(await keyed.RunAsync(byName));
        Assert.Equal(WebhookStatus.Failed, refused.Status);
        Assert.Contains("loopback", refused.Attempts[0].Error);
        Assert.Single(receiver.All);
    }

    [Fact]
    public async Task Each_limit_answers_429_with_retry_after_for_that_key_alone()
    {
        await using var service = new TestService("Api:MaxUnfinishedJobs=2", "Api:UploadsPerMinute=6", "Api:RequestsPerSecond=20");
        await service.StartAsync(Role.Api);
        using Client api = await service.NewKeyAsync(), other = await service.NewKeyAsync();
        Job first = await Post(api, ("Idempotency-Key", "a")).ReadAsync<Job>(HttpStatusCode.Accepted);
        HttpResponseMessage[] racing = await Task.WhenAll(Post(api), Post(api));
        await LimitedAsync(racing.Single(response => !response.IsSuccessStatusCode), "queue_full");
        Assert.Equal(first.Id, (await Post(api, ("Idempotency-Key", "a")).ReadAsync<Job>(HttpStatusCode.Accepted)).Id);
        await api.CancelAsync(first);
        await Post(api).ExpectAsync(HttpStatusCode.Accepted);

        await LimitedAsync(
            await Eventually.GetAsync(() => api.PostAsync("/v1/styles", null), IsLimited, "the upload limit"), "rate_limited");
        HttpResponseMessage[] burst = await Eventually.GetAsync(
            () => Task.WhenAll(Enumerable.Range(0, 50).Select(_ => api.GetAsync("/v1/methods"))), all =>
                all.Any(IsLimited), "the request limit");
        await LimitedAsync(burst.First(IsLimited), "rate_limited");
        await Post(other).ExpectAsync(HttpStatusCode.Accepted);

        static Task<HttpResponseMessage> Post(Client client, params (string, string)[] headers) =>
            client.PostProbeAsync(Client.Form(("seed", 1)), headers);

        static bool IsLimited(HttpResponseMessage response) => response.StatusCode == HttpStatusCode.TooManyRequests;

        static async Task LimitedAsync(HttpResponseMessage response, string code)
        {
            await Task.FromResult(response).ProblemAsync(HttpStatusCode.TooManyRequests, code);
            Assert.InRange(response.Headers.RetryAfter!.Delta!.Value.TotalSeconds, 1, 10);
        }
    }
}
