using Likewise.Api.Access;
using Likewise.Api.Files;
using Likewise.Api.Forms;
using Likewise.Api.OpenApi;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Specs;
using Likewise.Service.Blobs;
using Likewise.Service.Styles;

namespace Likewise.Api.Styles;

internal sealed class StyleRoutes(
    StyleLibrary styles, FormReceiver receiver, FileReferences references, IBlobStore blobs, Scratch scratch, ApiSettings settings)
{
    public void Map(RouteGroupBuilder routes, IReadOnlyList<Method> methods)
    {
        var methodField = new ChoiceOption("method", null, [.. methods.Select(method => method.Name)], "The method that the style is for.");
        routes.MapPost("", (HttpRequest request) => CreateAsync(request, methods, methodField))
            .WithName("createStyle").WithSummary("Store a style for any method").WithMetadata(FormFields.OfStyle(methods, methodField))
            .Produces<StoredStyle>(StatusCodes.Status201Created);
        foreach (Method method in methods)
        {
            routes.MapPost($"/{method.Name}", (HttpRequest request) => CreateAsync(request, [method], methodField: null))
                .WithName($"create{ApiDocument.TypeName(method.Name)}Style").WithMetadata(FormFields.OfStyle(method))
                .WithSummary($"Store a style for {method.Name}; its options become the defaults of its jobs")
                .Produces<StoredStyle>(StatusCodes.Status201Created);
        }

        routes.MapGet("", (HttpRequest request) => ListAsync(request, methodField))
            .WithName("listStyles").WithSummary("List your styles").WithMetadata(methodField, ListQuery.Limit, ListQuery.Cursor);
        routes.MapGet("/{id}", async (string id, HttpRequest request) => Describe(await FindAsync(id, request), request))
            .WithName("getStyle").WithSummary("Get a style");
        routes.MapPatch("/{id}", RenameAsync).WithName("renameStyle").WithSummary("Rename a style")
            .WithMetadata(new FormFields([], [StyleChecks.Name], [StyleChecks.Name.Name]) { TypeName = "Rename" });
        routes.MapDelete("/{id}", DeleteAsync).WithName("deleteStyle")
            .WithSummary("Delete a style; jobs already accepted keep their own copy")
            .Produces(StatusCodes.Status204NoContent);
        routes.MapDownload("/{id}/files/{index:int}", DownloadAsync)
            .WithName("getStyleFile").WithSummary("Download one of a style's files");
    }

    private StoredStyle Describe(StyleRecord style, HttpRequest request) => styles.Describe(style, settings.BaseUrl(request));

    private async Task<StyleRecord> FindAsync(string id, HttpRequest request) =>
        await styles.FindAsync(Gate.OwnerOf(request), id) ?? throw ProblemException.NotFound("style", id);

    // Without a field for it, the route names the one method.
    private async Task<IResult> CreateAsync(HttpRequest request, IReadOnlyList<Method> methods, ChoiceOption? methodField)
    {
        using TemporaryFolder folder = scratch.NewFolder();
        Form form = await references.ResolveAsync(await receiver.ReadAsync(request, new(folder.Path, methods)), request);
        Method method = methods[0];
        if (methodField is not null)
        {
            (method, form) = (methods.Named(form.Single(methodField)), form.Without(methodField));
        }

        StyleRecord style = await styles.CreateAsync(
            Gate.OwnerOf(request), method, form.Single(StyleChecks.Name), form.Without(StyleChecks.Name),
            request.HttpContext.RequestAborted);
        return Results.Created(settings.Location($"styles/{style.Id}"), Describe(style, request));
    }

    private async Task<Page<StoredStyle>> ListAsync(HttpRequest request, ChoiceOption methodField)
    {
        (string? cursor, int limit) = ListQuery.ReadPaging(request);
        Page<StyleRecord> page =
            await styles.ListAsync(Gate.OwnerOf(request), (string?)QueryFields.Value(request, methodField), cursor, limit);
        return new([.. page.Items.Select(style => Describe(style, request))], page.NextCursor);
    }

    private async Task<StoredStyle> RenameAsync(string id, HttpRequest request)
    {
        using TemporaryFolder folder = scratch.NewFolder();
        string name = (string)(await receiver.ReadAsync(request, new(folder.Path, []))).Form.Change(StyleChecks.Name, "a style's");
        return Describe(await styles.RenameAsync(Gate.OwnerOf(request), id, name) ?? throw ProblemException.NotFound("style", id), request);
    }

    private async Task<IResult> DeleteAsync(string id, HttpRequest request)
    {
        if (!await styles.DeleteAsync(Gate.OwnerOf(request), id))
        {
            throw ProblemException.NotFound("style", id);
        }

        return Results.NoContent();
    }

    private async Task<IResult> DownloadAsync(string id, int index, HttpRequest request) => blobs.Send(
        (await FindAsync(id, request)).Form.Files.ElementAtOrDefault(index)?.File ?? throw ProblemException.NotFound("file", $"{index}"),
        request.HttpContext.Response);
}
