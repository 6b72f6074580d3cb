using System.Text;
using System.Text.Json;
using Likewise.Contracts;
using Likewise.Service.Tests.Harness;

namespace Likewise.Service.Tests;

public sealed class TelemetryTests
{
    [Fact]
    public async Task A_job_is_one_trace_from_request_to_webhook_with_metrics_and_json_logs()
    {
        const string Trace = "0af7651916cd43dd8448eb211c80319c";
        await using Receiver collector = await Receiver.StartAsync(), receiver = await Receiver.StartAsync();
        await using var service = new TestService(
            $"OTEL_EXPORTER_OTLP_ENDPOINT={collector.Url}", "OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf", "OTEL_METRIC_EXPORT_INTERVAL=500",
            "OTEL_BSP_SCHEDULE_DELAY=200", "Logging:Console:FormatterName=json");
        Child host = await service.SpawnAsync(Role.Both);
        using Client api = service.Keyless();
        Job job = await api.PostProbeAsync(
            Client.Form(receiver.Field), ("traceparent", $"00-{Trace}-b7ad6b7169203331-01"), ("Prefer", "wait=100")).ReadAsync<Job>();
        Assert.Contains(Trace, (await receiver.AtLeastAsync(1))[0].Headers["traceparent"].ToString());

        // Protocol Buffers keep names as plain UTF-8.
        await ExportedAsync("/v1/traces", "likewise-service", "POST /v1/jobs/probe", "run probe", "send webhook", job.Id);
        await ExportedAsync(
            "/v1/metrics", "likewise.jobs.accepted", "likewise.jobs.ended", "likewise.job.wait", "likewise.job.duration",
            "likewise.steps.queued",
            "likewise.webhooks.attempts", "http.server.request.duration");

        JsonElement[] lines = [.. host.Error.Split('\n').Select(line => JsonElement.Parse(line))];
        JsonElement ended = lines.Single(line => line.GetProperty("State").TryGetProperty("Status", out _));
        Assert.Equal(job.Id, ended.GetProperty("State").GetProperty("JobId").GetString());
        Assert.Contains(Trace, ended.GetProperty("Scopes").ToString());

        Task ExportedAsync(string path, params string[] names) => Eventually.TrueAsync(
            () => names.All(name =>
                collector.All.Any(export => export.Path == path && export.Body.AsSpan().IndexOf(Encoding.UTF8.GetBytes(name)) >= 0)), path);
    }
}
