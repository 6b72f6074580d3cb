using Likewise.Api.Access;
using Likewise.Api.Forms;
using Likewise.Api.OpenApi;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Specs;
using Likewise.Service.Blobs;
using Likewise.Service.Files;

namespace Likewise.Api.Files;

internal sealed class FileRoutes(
    FileLibrary files, LocalCopies copies, FormReceiver receiver, IBlobStore blobs, Scratch scratch, ApiSettings settings)
{
    private static readonly InputSpec Content =
        new("file", FileKinds.Image | FileKinds.Video | FileKinds.Zip | FileKinds.Font | FileKinds.Text, "Any file that a job takes.");

    public void Map(RouteGroupBuilder routes)
    {
        routes.MapPost("", CreateAsync).WithName("createFile").WithSummary("Store a file once, to name it in any file field")
            .WithMetadata(new FormFields([Content], [], [Content.Name])).Produces<UploadedFile>(StatusCodes.Status201Created);
        routes.MapGet("", ListAsync).WithName("listFiles").WithSummary("List your files").WithMetadata(ListQuery.Limit, ListQuery.Cursor);
        routes.MapGet("/{id}", async (string id, HttpRequest request) => Describe(await FindAsync(id, request), request))
            .WithName("getFile").WithSummary("Get a file's description");
        routes.MapDelete("/{id}", DeleteAsync).WithName("deleteFile")
            .WithSummary("Delete a file; jobs already accepted keep their own copy")
            .Produces(StatusCodes.Status204NoContent);
        routes.MapDownload("/{id}/content", DownloadAsync).WithName("getFileContent").WithSummary("Download a file");
    }

    // A URL is refused here, or the service would fetch anything for anyone and hand it over.
    private static FormFile TheFile(SentForm sent)
    {
        Form form = sent.Form;
        if (form.Values.Select(value => value.Field).Concat(form.Files.Select(file => file.Field))
            .FirstOrDefault(field => field != Content.Name) is { } unknown)
        {
            throw new BadInputException(UserText.Printable(unknown), $"is not a field of an upload, which takes {Content.Name}");
        }

        return form.Files switch
        {
            [] => throw new BadInputException(Content.Name, "a file is required"),
            [var file] when sent.ReferenceOf(file) is not null => throw new BadInputException(Content.Name, "must be a file or a data URI"),
            [var file] when new FileInfo(file.Path).Length == 0 => throw new BadInputException(Content.Name, "is empty"),
            [var file] => file,
            _ => throw BadInputException.Repeated(Content.Name, form.Files.Count),
        };
    }

    private UploadedFile Describe(FileRecord file, HttpRequest request) => files.Describe(file, settings.BaseUrl(request));

    private async Task<FileRecord> FindAsync(string id, HttpRequest request) =>
        await files.FindAsync(Gate.OwnerOf(request), id) ?? throw ProblemException.NotFound("file", id);

    private async Task<IResult> CreateAsync(HttpRequest request)
    {
        using TemporaryFolder folder = scratch.NewFolder();
        SentForm sent = await receiver.ReadAsync(request, new(folder.Path, [], Content.Name));
        FileRecord file = await files.CreateAsync(Gate.OwnerOf(request), TheFile(sent), request.HttpContext.RequestAborted);
        return Results.Created(settings.Location($"files/{file.Id}"), Describe(file, request));
    }

    private async Task<Page<UploadedFile>> ListAsync(HttpRequest request)
    {
        (string? cursor, int limit) = ListQuery.ReadPaging(request);
        Page<FileRecord> page = await files.ListAsync(Gate.OwnerOf(request), cursor, limit);
        return new([.. page.Items.Select(file => Describe(file, request))], page.NextCursor);
    }

    private async Task<IResult> DeleteAsync(string id, HttpRequest request)
    {
        FileRecord upload = await FindAsync(id, request);
        await files.DeleteAsync(upload);
        copies.Forget(upload.File);
        return Results.NoContent();
    }

    private async Task<IResult> DownloadAsync(string id, HttpRequest request) =>
        blobs.Send((await FindAsync(id, request)).File, request.HttpContext.Response);
}
