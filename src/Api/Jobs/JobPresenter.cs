using Likewise.Api.Forms;
using Likewise.Contracts;
using Likewise.Methods.Specs;
using Likewise.Service;
using Likewise.Service.Jobs;
using Likewise.Service.Keys;
using Likewise.Service.Queue;

namespace Likewise.Api.Jobs;

/// <summary>Shows jobs as one request asks.</summary>
internal sealed class JobPresenter(QueuePositions positions, LinkSigner links, ApiSettings settings, StorageSettings storage)
{
    public static IntegerOption LinkSeconds { get; } =
        new("linkSeconds", null, 1, 604_800, "Signs each output's `url`, so that it needs no key for this many seconds.");

    /// <summary>It reads the query at once, so that a bad one is refused before anything is done.</summary>
    public Func<JobRecord, ValueTask<Job>> For(HttpRequest request)
    {
        (string baseUrl, int? seconds) = (settings.BaseUrl(request), (int?)QueryFields.Value(request, LinkSeconds));
        return async record =>
        {
            Job job = record.Describe(baseUrl, storage);
            if (job.Status == JobStatus.Queued)
            {
                return job with { QueuePosition = await positions.OfAsync(record) };
            }

            return seconds is { } term ? job with { Outputs = [.. job.Outputs.Select(output => Sign(job, output, term))] } : job;
        };
    }

    private JobOutput Sign(Job job, JobOutput output, int seconds) =>
        output with { Url = output.Url + links.Query(job.Id, output.Name, DateTimeOffset.UtcNow.AddSeconds(seconds + 1)) };
}
