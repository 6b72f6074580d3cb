using System.Diagnostics;
using System.Net;
using System.Security.Cryptography;
using System.Text.Json;
using Likewise.Api.Access;
using Likewise.Api.Forms;
using Likewise.Api.Styles;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using Likewise.Storage;
using Likewise.Storage.Blobs;
using Likewise.Storage.Jobs;
using Likewise.Storage.Keys;
using Likewise.Storage.Webhooks;

namespace Likewise.Api.Jobs;

/// <summary>Turns a request into a queued job, or into nothing at all.</summary>
internal sealed class Submissions(
    JobStore jobs, StyleLibrary styles, FormStore forms, InputChecks checks, BlobFolders folders, Scratch scratch, AddressGuard guard,
    Limits limits, ApiSettings settings)
{
    public const string IdempotencyHeader = "Idempotency-Key";

    public static TextOption StyleId { get; } = new(StyleLibrary.IdField, 100, "A stored style, in place of the example's files.");

    public static TextOption WebhookUrl { get; } = new("webhookUrl", 2048, "Gets a signed POST when the job ends.");

    public async Task<(JobRecord Job, bool IsRepeat)> SubmitAsync(HttpRequest request, Method method)
    {
        CancellationToken cancellation = request.HttpContext.RequestAborted;
        Caller caller = Gate.CallerOf(request.HttpContext);
        string? key = IdempotencyKey(request);

        // Refused before the upload, unless this may be the repeat of a job that is already in the queue.
        if (await jobs.CountUnfinishedAsync(caller.Owner) >= settings.MaxUnfinishedJobs
            && (key is null || await jobs.FindRepeatAsync(caller.Owner, key) is null))
        {
            throw QueueFull();
        }

        using TemporaryFolder folder = scratch.NewFolder();
        Form sent = await request.ReceiveFormAsync(folder.Path, [method]);
        string? fingerprint = key is null ? null : await FingerprintAsync(method, sent, cancellation);
        if (key is not null && await jobs.FindRepeatAsync(caller.Owner, key) is { } earlier)
        {
            return Repeat(earlier, fingerprint);
        }

        string? styleId = sent.Single(StyleId)?.Trim();
        string? webhookUrl = CheckWebhookUrl(sent.Single(WebhookUrl), caller);
        Form form = sent.Without(StyleId, WebhookUrl);
        form = styleId is null ? form : await styles.ApplyAsync(caller.Owner, styleId, method, form, folder.Path, cancellation);
        JobRecord job = await checks.RunAsync(compute => Plan(new(method, form, limits, compute)), cancellation);

        JobRecord? accepted = null;
        await forms.AddAsync(
            form, folders.OfJob(job.Id), _ => Task.FromResult(("application/octet-stream", "")),
            async stored => (accepted = await jobs.AddAsync(job, stored, settings.MaxUnfinishedJobs)) == job,
            async () => await jobs.FindAsync(job.Id) is not null, cancellation);
        return accepted == job ? (job, false) : Repeat(accepted ?? throw QueueFull(), fingerprint);

        JobRecord Plan(MethodRunner runner)
        {
            var planned = new JobRecord
            {
                Id = Ids.New(),
                Owner = caller.Owner,
                Method = method.Name,
                Options = JobRecord.ToOptions(runner.Request.Options),
                BaseUrl = settings.BaseUrl(request),
                IsLong = runner.Work.IsLong,
                Frames = runner.Work.Frames,
                StyleId = styleId,
                WebhookUrl = webhookUrl,
                IdempotencyKey = key,
                Fingerprint = fingerprint,
                TraceParent = Activity.Current?.Id,
            };
            planned.Plan([.. runner.Work.Parts.Select(part => part.Share)]);
            return planned;
        }
    }

    private static string? IdempotencyKey(HttpRequest request) => request.Headers[IdempotencyHeader] switch
    {
        [] or [""] => null,
        [{ Length: <= 255 } key] when !key.Any(char.IsControl) => key,
        _ => throw new BadInputException(IdempotencyHeader, "must be one value of at most 255 printable characters"),
    };

    // The order within a field matters, but not the order of the fields, nor the boundary between them.
    private static async Task<string> FingerprintAsync(Method method, Form form, CancellationToken cancellation)
    {
        List<string[]> fields = [.. form.Values.Select(value => new[] { value.Field, value.Text })];
        foreach (FormFile file in form.Files)
        {
            fields.Add([file.Field, file.FileName, await BlobFolders.HashAsync(file.Path, cancellation)]);
        }

        string[][] request = [[method.Name], .. fields.OrderBy(field => field[0], StringComparer.Ordinal)];
        return "v1:" + Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(request)));
    }

    private static (JobRecord, bool) Repeat(JobRecord earlier, string? fingerprint) => earlier.Fingerprint == fingerprint
        ? (earlier, true)
        : throw new ProblemException(
            422, "idempotency_key_reused", $"This {IdempotencyHeader} was used for job {earlier.Id}, whose request was different.");

    private ProblemException QueueFull() =>
        new(429, "queue_full", $"The limit is {settings.MaxUnfinishedJobs} unfinished jobs.") { RetryAfter = TimeSpan.FromSeconds(5) };

    private string? CheckWebhookUrl(string? text, Caller caller)
    {
        if (text is null)
        {
            return null;
        }

        if (!Uri.TryCreate(text.Trim(), UriKind.Absolute, out Uri? url) || url.Scheme is not ("http" or "https")
            || text.Trim().Any(char.IsControl))
        {
            throw new BadInputException(WebhookUrl.Name, $"{UserText.Quote(text)} is not an http or https URL");
        }

        // A name is checked when it is resolved, at each attempt.
        if (IPAddress.TryParse(url.Host, out IPAddress? address) && !guard.Allows(address, keyless: caller == Caller.Keyless))
        {
            throw new BadInputException(WebhookUrl.Name, $"{address} is private or loopback, and not in Webhooks__AllowedNetworks");
        }

        return url.UserInfo.Length == 0
            ? url.AbsoluteUri
            : throw new BadInputException(WebhookUrl.Name, "must hold no user name or password; verify the signature instead");
    }
}
