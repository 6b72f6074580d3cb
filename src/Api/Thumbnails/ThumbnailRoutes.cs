using Likewise.Api.Access;
using Likewise.Api.Files;
using Likewise.Api.Jobs;
using Likewise.Api.Styles;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Service.Data;
using Likewise.Service.Jobs;

namespace Likewise.Api.Thumbnails;

internal sealed class ThumbnailRoutes(
    IReadOnlyList<Method> methods, ThumbnailMaker thumbnails, StyleLibrary styles, FileLibrary files, JobRoutes jobs)
{
    // Of an example's files, this one shows its look.
    private const string StyleField = "style";

    public void Map(RouteGroupBuilder routes)
    {
        Add("/methods/{method}/presets/{name}", "Preset", "a preset", OfPresetAsync);
        Add("/styles/{id}", "Style", "a stored style", OfStyleAsync);
        Add("/files/{id}", "File", "an upload", OfFileAsync);
        Add("/jobs/{id}", "Job", "a job's result", OfJobAsync);

        void Add(string path, string noun, string subject, Delegate handler) => routes.MapGet($"{path}/thumbnail", handler)
            .WithName($"get{noun}Thumbnail").WithSummary($"Get a small picture of {subject}").WithMetadata(ThumbnailMaker.LongSide)
            .WithMetadata(Downloads.Tag).Produces<Stream>(StatusCodes.Status200OK, ThumbnailMaker.ContentType);
    }

    private Task<IResult> OfPresetAsync(string method, string name, HttpRequest request)
    {
        if (!methods.Any(known => known.Name == method) || !Presets.Names(method).Contains(name))
        {
            throw ProblemException.NotFound("preset", $"{method}/{name}");
        }

        return thumbnails.SendAsync(Presets.Cover(method, name), request);
    }

    private async Task<IResult> OfStyleAsync(string id, HttpRequest request)
    {
        StoredForm form = (await styles.FindAsync(Gate.OwnerOf(request), id))?.Form ?? throw ProblemException.NotFound("style", id);
        return await thumbnails.SendAsync(form.Files.MaxBy(file => file.Field == StyleField)!.File, request);
    }

    private async Task<IResult> OfFileAsync(string id, HttpRequest request) => await thumbnails.SendAsync(
        (await files.FindAsync(Gate.OwnerOf(request), id))?.File ?? throw ProblemException.NotFound("file", id), request);

    private async Task<IResult> OfJobAsync(string id, HttpRequest request)
    {
        JobRecord job = await jobs.FindAsync(id, request);
        if (job.Outputs is not [var result, ..])
        {
            throw JobRoutes.NoOutputs(job);
        }

        return await thumbnails.SendAsync(result, request);
    }
}
