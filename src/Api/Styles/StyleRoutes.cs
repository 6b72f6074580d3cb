using Likewise.Api.Access;
using Likewise.Api.Forms;
using Likewise.Api.OpenApi;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Specs;
using Likewise.Storage.Blobs;
using Likewise.Storage.Styles;

namespace Likewise.Api.Styles;

internal sealed class StyleRoutes(StyleLibrary styles, IBlobStore blobs, Scratch scratch, ApiSettings settings)
{
    public void Map(RouteGroupBuilder routes, IReadOnlyList<Method> methods)
    {
        var methodField = new ChoiceOption("method", null, [.. methods.Select(method => method.Name)], "The method that the style is for.");
        routes.MapPost("", (HttpRequest request) => CreateAsync(request, methods, methodField))
            .WithName("createStyle").WithSummary("Store a style").WithMetadata(FormFields.OfStyle(methods, methodField))
            .Produces<StoredStyle>(StatusCodes.Status201Created);

        var query = new ListQuery(methodField);
        routes.MapGet("", (HttpRequest request) => ListAsync(request, query, methodField))
            .WithName("listStyles").WithSummary("List your styles").WithMetadata(query);
        routes.MapGet("/{id}", async (string id, HttpRequest request) => Describe(await FindAsync(id, request), request))
            .WithName("getStyle").WithSummary("Get a style");
        routes.MapDelete("/{id}", DeleteAsync).WithName("deleteStyle")
            .WithSummary("Delete a style; jobs already accepted keep their own copy")
            .Produces(StatusCodes.Status204NoContent);
        routes.MapDownload("/{id}/files/{index:int}", DownloadAsync)
            .WithName("getStyleFile").WithSummary("Download one of a style's files");
    }

    private static string Owner(HttpRequest request) => Gate.CallerOf(request.HttpContext).Owner;

    private StoredStyle Describe(StyleRecord style, HttpRequest request) => styles.Describe(style, settings.BaseUrl(request));

    private async Task<StyleRecord> FindAsync(string id, HttpRequest request) =>
        await styles.FindAsync(Owner(request), id) ?? throw ProblemException.NotFound("style", id);

    private async Task<IResult> CreateAsync(HttpRequest request, IReadOnlyList<Method> methods, ChoiceOption methodField)
    {
        using TemporaryFolder folder = scratch.NewFolder();
        Form form = await request.ReceiveFormAsync(folder.Path, methods);
        StyleRecord style = await styles.CreateAsync(
            Owner(request), methods.Named(form.Single(methodField)), form.Single(StyleChecks.Name),
            form.Without(methodField, StyleChecks.Name),
            request.HttpContext.RequestAborted);
        return Results.Created($"{settings.PublicUrl?.TrimEnd('/')}/v1/styles/{style.Id}", Describe(style, request));
    }

    private async Task<Page<StoredStyle>> ListAsync(HttpRequest request, ListQuery query, ChoiceOption methodField)
    {
        (string? cursor, int limit) = query.ReadPaging(request);
        Page<StyleRecord> page = await styles.ListAsync(Owner(request), (string?)ListQuery.Value(request, methodField), cursor, limit);
        return new([.. page.Items.Select(style => Describe(style, request))], page.NextCursor);
    }

    private async Task<IResult> DeleteAsync(string id, HttpRequest request) =>
        await styles.DeleteAsync(Owner(request), id) ? Results.NoContent() : throw ProblemException.NotFound("style", id);

    private async Task<IResult> DownloadAsync(string id, int index, HttpRequest request) => blobs.Send(
        (await FindAsync(id, request)).Form.Files.ElementAtOrDefault(index)?.File ?? throw ProblemException.NotFound("file", $"{index}"),
        request.HttpContext.Response);
}
