using Likewise.Api.Forms;
using Likewise.Api.OpenApi;
using Likewise.Contracts;
using Likewise.Service.Blobs;
using Likewise.Service.Data;
using Likewise.Service.Jobs;

namespace Likewise.Api.Jobs;

/// <summary>Pins and unpins jobs, and serves the inputs that they keep.</summary>
internal sealed class KeptJobRoutes(
    JobRoutes jobRoutes, JobStore jobs, JobPresenter presenter, FormReceiver receiver, IBlobStore blobs, Scratch scratch,
    ApiSettings settings)
{
    public void Map(RouteGroupBuilder routes)
    {
        routes.MapPatch("/{id}", PinAsync).WithName("pinJob").WithSummary("Pin a job so that it never expires, or unpin it")
            .WithMetadata(new FormFields([], [JobFields.Pinned with { Default = null }], [JobFields.Pinned.Name]) { TypeName = "Pin" });
        routes.MapGet("/{id}/inputs", DescribeAsync).WithName("getInputs").WithSummary("List what a job was given");
        routes.MapDownload("/{id}/inputs/{index:int}", DownloadAsync).WithName("getInput").WithSummary("Download an input");
    }

    private async Task<Job> PinAsync(string id, HttpRequest request)
    {
        JobRecord job = await jobRoutes.FindAsync(id, request);
        using TemporaryFolder folder = scratch.NewFolder();
        bool isPinned = (bool)(await receiver.ReadAsync(request, new(folder.Path, []))).Form.Change(JobFields.Pinned, "a job's");
        if (isPinned && job.KeepUntil is not null)
        {
            throw new BadInputException(JobFields.Pinned.Name, "cannot apply to a preview, which its request deletes");
        }

        return await presenter.For(request)(await jobs.PinAsync(id, isPinned) ?? throw ProblemException.NotFound("job", id));
    }

    private async Task<JobInputs> DescribeAsync(string id, HttpRequest request)
    {
        StoredForm form = await FindAsync(id, request);
        string url = $"{settings.BaseUrl(request)}/v1/jobs/{id}/inputs";
        return new(
            [.. form.Files.Select((input, index) =>
                new JobInputFile(input.Field, input.File.Name, input.File.ContentType, $"{url}/{index}", input.File.Size))],
            [.. form.Values.Select(value => new JobInputValue(value.Field, value.Text))]);
    }

    private async Task<IResult> DownloadAsync(string id, int index, HttpRequest request) => blobs.Send(
        (await FindAsync(id, request)).Files.ElementAtOrDefault(index)?.File ?? throw ProblemException.NotFound("input", $"{index}"),
        request.HttpContext.Response);

    private async Task<StoredForm> FindAsync(string id, HttpRequest request) =>
        await jobs.FindInputsAsync(await jobRoutes.FindAsync(id, request)) ?? throw new ProblemException(
            404, "not_found", $"Job {id} gave up its inputs when it ended. Submit it with {JobFields.KeepInputs.Name}=true to keep them.");
}
