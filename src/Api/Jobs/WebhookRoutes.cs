using Likewise.Api.Access;
using Likewise.Contracts;
using Likewise.Service.Jobs;
using Likewise.Service.Keys;
using Likewise.Service.Webhooks;

namespace Likewise.Api.Jobs;

internal sealed class WebhookRoutes(JobRoutes jobs, Outbox outbox, KeyStore keys)
{
    public void Map(RouteGroupBuilder routes)
    {
        routes.MapGet("/webhook-secret", SecretAsync).WithName("getWebhookSecret").WithSummary("Get the secret that signs your webhooks");
        routes.MapGet("/jobs/{id}/webhook", GetAsync).WithName("getWebhook").WithSummary("Get an ended job's webhook and its delivery log");
        routes.MapPost("/jobs/{id}/webhook/redeliver", RedeliverAsync)
            .WithName("redeliverWebhook").WithSummary("Send a job's webhook again")
            .Produces<Webhook>(StatusCodes.Status202Accepted);
    }

    private async Task<WebhookSecret> SecretAsync(HttpResponse response)
    {
        response.Headers.CacheControl = "no-store";
        return new(await keys.WebhookSecretAsync(Gate.OwnerOf(response.HttpContext.Request)));
    }

    private async Task<Webhook> GetAsync(string id, HttpRequest request)
    {
        JobRecord job = await jobs.FindAsync(id, request);
        return (await outbox.FindAsync(id))?.Describe() ?? throw (job.WebhookUrl is null
            ? new ProblemException(404, "not_found", "The job was submitted without a webhookUrl.")
            : new ProblemException(409, "not_ready", "The job has not ended, so it has no webhook yet."));
    }

    private async Task<IResult> RedeliverAsync(string id, HttpRequest request)
    {
        await GetAsync(id, request);
        await outbox.RedeliverAsync(id);
        return Results.Accepted(value: await GetAsync(id, request));
    }
}
