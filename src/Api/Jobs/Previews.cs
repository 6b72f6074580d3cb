using System.Net.Http.Headers;
using System.Net.Http.Json;
using Likewise.Api.Forms;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Specs;
using Likewise.Service;
using Likewise.Service.Blobs;
using Likewise.Service.Data;
using Likewise.Service.Jobs;

namespace Likewise.Api.Jobs;

/// <summary>Jobs that last only as long as their request, so that a caller who hangs up leaves nothing behind.</summary>
internal sealed class Previews(
    JobStore jobs, Submissions submissions, JobWatcher watcher, JobPresenter presenter, IBlobStore blobs, ApiSettings settings)
{
    public const string JobPart = "job", OutputPart = "output";

    // A JSON answer is held in memory, several times over.
    private const int MostInlineBytes = 16 << 20;

    // A preview is deleted by its request. If that dies with its process, the workers' sweep does it after this long.
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(30);

    public static BooleanOption Keep { get; } = new(
        "keep", true,
        "With `false` the answer waits for the job and carries its outputs: in JSON each `url` is a data URI. "
        + "The job is deleted then, or as soon as the caller hangs up.");

    public static bool IsAsked(HttpRequest request) => QueryFields.Value(request, Keep) is false;

    public static DateTime KeepUntil() => Clock.Now + Lease;

    public async Task AnswerAsync(HttpRequest request, Method method)
    {
        if (JobFields.ReadIdempotencyKey(request) is not null)
        {
            throw new BadInputException(JobFields.Idempotency.Name, $"finds an earlier job, so it cannot apply with {Keep.Name}=false");
        }

        HttpContext context = request.HttpContext;
        var describe = presenter.For(request);
        (JobRecord job, _) = await submissions.SubmitAsync(request, method);
        using var renewals = new PeriodicTimer(Lease / 6);
        _ = RenewAsync(job.Id, renewals);
        try
        {
            TimeSpan patience = Preferences.Wait(request, settings) ?? TimeSpan.FromSeconds(settings.MaxWaitSeconds);
            job = await watcher.WaitAsync(job, patience, context.RequestAborted);
            if (!job.HasEnded)
            {
                throw new ProblemException(
                    409, "job_canceled", $"The job outlasted the wait of {patience.TotalSeconds} s. Leave out {Keep.Name}=false for it.");
            }

            if (Preferences.WantsFile(request))
            {
                await JobRoutes.SendResult(job, blobs, context.Response).ExecuteAsync(context);
            }
            else if (Preferences.WantsJson(request))
            {
                await context.Response.WriteAsJsonAsync(await InlineAsync(await describe(job), job, context.RequestAborted));
            }
            else
            {
                await SendWholeAsync(await describe(job), job.Outputs, context.Response);
            }

            // The caller need not wait for the deletion.
            await context.Response.CompleteAsync();
        }
        finally
        {
            await jobs.DeleteAsync(job.Id);
        }
    }

    private async Task RenewAsync(string id, PeriodicTimer renewals)
    {
        while (await renewals.WaitForNextTickAsync())
        {
            // If the database is away, the next renewal may still be in time.
            await jobs.KeepAsync(id, KeepUntil()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<Job> InlineAsync(Job shown, JobRecord job, CancellationToken cancellation)
    {
        if (shown.Outputs.Sum(output => output.Size) > MostInlineBytes)
        {
            throw new ProblemException(
                413, "too_large",
                $"Outputs may have {MostInlineBytes} bytes in JSON. Accept another type, or leave out {Keep.Name}=false.");
        }

        List<JobOutput> outputs = [];
        foreach (JobOutput output in shown.Outputs)
        {
            byte[] content = new byte[output.Size];
            await using Stream stored = blobs.OpenRead(job.Output(output.Name)!.Key, output.Size);
            await stored.ReadExactlyAsync(content, cancellation);
            outputs.Add(output with { Url = $"data:{output.ContentType};base64,{Convert.ToBase64String(content)}" });
        }

        return shown with { Outputs = outputs };
    }

    private async Task SendWholeAsync(Job job, IReadOnlyList<StoredFile> outputs, HttpResponse response)
    {
        using var parts = new MultipartFormDataContent { { JsonContent.Create(job), $"\"{JobPart}\"" } };
        foreach (StoredFile output in outputs)
        {
            parts.Add(new StreamContent(blobs.OpenRead(output.Key, output.Size))
            {
                Headers =
                {
                    ContentType = MediaTypeHeaderValue.Parse(output.ContentType),

                    // Browsers read a part only if its names are in quotes.
                    ContentDisposition = new("form-data") { Name = $"\"{OutputPart}\"", FileName = $"\"{output.Name}\"" },
                },
            });
        }

        (response.ContentType, response.ContentLength) = (parts.Headers.ContentType!.ToString(), parts.Headers.ContentLength);
        await parts.CopyToAsync(response.Body, response.HttpContext.RequestAborted);
    }
}
