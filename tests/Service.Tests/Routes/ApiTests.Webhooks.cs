using System.Net;
using System.Text;
using Likewise.Contracts;
using Likewise.Service.Keys;
using Likewise.Service.Tests.Harness;
using StandardWebhooks.Diagnostics;

namespace Likewise.Service.Tests.Routes;

public abstract partial class ApiTests
{
    [Fact]
    public async Task Every_final_state_sends_one_signed_webhook()
    {
        await using Receiver receiver = await Receiver.StartAsync();
        Job succeeded = await Api.RunAsync(receiver.Field, ("text", "火 <&>"));
        Job failed = await Api.RunAsync(receiver.Field, ("fault", "throw"));
        Job canceled = await Api.SubmitAsync(receiver.Field, Service.NewStage().Field);
        Job deleted = await Api.SubmitAsync(receiver.Field, Service.NewStage().Field);
        await Api.DeleteAsync($"/v1/jobs/{deleted.Id}");
        await Api.CancelAsync(canceled);
        await Api.CancelAsync(canceled);

        await receiver.AtLeastAsync(4);
        Assert.Single((await Api.SettledWebhookAsync(canceled)).Attempts);
        string secret = await Api.SecretAsync();
        Assert.Equal(
            [(succeeded.Id, "job.succeeded"), (failed.Id, "job.failed"), (canceled.Id, "job.canceled"), (deleted.Id, "job.canceled")],
            receiver.All.Select(message => message.Verified(secret)).Select(sent => (sent.Data.Id, sent.Type)).Order());
        Assert.Equal(4, receiver.All.DistinctBy(message => message.Id).Count());

        Received forged = receiver.All[0] with { Body = Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(receiver.All[0].Body) + " ") };
        Assert.Throws<WebhookVerificationException>(() => forged.Verified(secret));
    }

    [Fact]
    public async Task A_webhooks_links_work_without_a_key_for_that_output_until_they_expire()
    {
        await using Receiver receiver = await Receiver.StartAsync();
        Job job = await Api.RunAsync(receiver.Field, ("bytes", 10));
        Job other = await Api.RunAsync(("bytes", 10));
        string link = (await receiver.AtLeastAsync(1))[0].Verified(await Api.SecretAsync()).Data.Outputs[1].Url;

        using Client anyone = Service.Keyless();
        Assert.Equal(ProbeMethod.Noise(10, 0), await anyone.GetByteArrayAsync(link));
        string expired = job.Outputs[1].Url + Service.Get<LinkSigner>().Query(job.Id, "noise.bin", DateTimeOffset.UtcNow.AddSeconds(-1));
        string[] changed =
            [link.Replace("noise.bin", "result.json"), link.Replace(job.Id, other.Id), link.Replace("expires=", "expires=1")];
        foreach (string bad in changed.Prepend(expired))
        {
            await anyone.GetAsync(bad).ProblemAsync(HttpStatusCode.Forbidden, "bad_link");
        }

        await anyone.GetAsync($"/v1/jobs/{job.Id}{new Uri(link).Query}").ExpectAsync(HttpStatusCode.Unauthorized);
    }

    [Fact]
    public async Task A_webhook_is_retried_under_one_id_until_the_schedule_ends_and_can_be_redelivered()
    {
        await using Receiver receiver = await Receiver.AnsweringAsync(500, 404, 503, 500, 204);
        Job job = await Api.RunAsync(receiver.Field);
        Webhook failed = await Api.SettledWebhookAsync(job);
        Assert.Equal((WebhookStatus.Failed, null), (failed.Status, failed.NextAttemptAt));
        Assert.Equal([500, 404, 503], failed.Attempts.Select(attempt => attempt.StatusCode));

        await Api.PostAsync($"/v1/jobs/{job.Id}/webhook/redeliver", null).ExpectAsync(HttpStatusCode.Accepted);
        Webhook delivered = await Api.SettledWebhookAsync(job);
        Assert.True(
            delivered is { Status: WebhookStatus.Delivered, Attempts: [_, _, _, { Error: not null }, { StatusCode: 204, Error: null }] });
        Assert.Equal(Enumerable.Repeat(delivered.Id, 5), receiver.All.Select(message => message.Id));
    }

    [Fact]
    public async Task A_redirect_is_not_followed_410_ends_the_retries_and_retry_after_delays_them()
    {
        await using Receiver moved = await Receiver.StartAsync((number, context) =>
        {
            (context.Response.StatusCode, context.Response.Headers.Location) = (number == 1 ? 307 : 410, "/elsewhere");
            return Task.CompletedTask;
        });
        Webhook gone = await Api.SettledWebhookAsync(await Api.RunAsync(moved.Field));
        Assert.True(gone is { Status: WebhookStatus.Failed, Attempts: [{ StatusCode: 307 }, { StatusCode: 410 }] });
        Assert.All(moved.All, message => Assert.Equal("/hook", message.Path));

        await using Receiver busy = await Receiver.StartAsync((_, context) =>
        {
            (context.Response.StatusCode, context.Response.Headers.RetryAfter) = (429, "7200");
            return Task.CompletedTask;
        });
        Job job = await Api.RunAsync(busy.Field);
        Webhook waiting = await Eventually.GetAsync(
            () => Api.ReadAsync<Webhook>($"/v1/jobs/{job.Id}/webhook"), webhook => webhook.Attempts.Count > 0, "an attempt");
        Assert.True(waiting.Status == WebhookStatus.Pending && waiting.NextAttemptAt >= waiting.Attempts[0].At.AddHours(2));
    }
}
