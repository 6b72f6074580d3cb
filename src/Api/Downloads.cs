using Likewise.Api.OpenApi;
using Likewise.Service.Blobs;
using Likewise.Service.Data;
using Microsoft.Net.Http.Headers;

namespace Likewise.Api;

internal static class Downloads
{
    public const string UnknownType = "application/octet-stream";

    private static readonly HeaderField Range = new("Range", "A part of the file, as in `bytes=1000-`.");

    private static readonly ResponseHeader ContentRange = new("Content-Range", "Which part it is.", 206);

    public static ResponseHeader Disposition { get; } = new("Content-Disposition", "A name to save a file under.", 200, 206);

    // In words, since Kiota returns nothing from a route that declares a 304.
    public static ResponseHeader Tag { get; } = new("ETag", "Sent back as `If-None-Match`, it gets 304 and no content.", 200, 206);

    /// <summary>Sends a stored file, with ranges and conditional requests.</summary>
    public static IResult Send(this IBlobStore blobs, StoredFile file, HttpResponse response)
    {
        var disposition = new ContentDispositionHeaderValue("inline");
        disposition.SetHttpFileName(file.Name);
        response.Headers.ContentDisposition = disposition.ToString();
        response.Headers.CacheControl = "private, no-cache";
        EntityTagHeaderValue? tag = file.Sha256.Length > 0 ? new($"\"{file.Sha256}\"") : null;
        return Results.Stream(blobs.OpenRead(file.Key, file.Size), file.ContentType, entityTag: tag, enableRangeProcessing: true);
    }

    /// <summary>Maps GET and HEAD, and documents the first.</summary>
    public static RouteHandlerBuilder MapDownload(
        this IEndpointRouteBuilder routes, string pattern, Delegate handler, params object[] metadata)
    {
        routes.MapMethods(pattern, [HttpMethods.Head], handler).WithMetadata(metadata).ExcludeFromDescription();
        return routes.MapGet(pattern, handler).WithMetadata(metadata).WithMetadata(Range, Tag, Disposition, ContentRange)
            .Produces<Stream>(StatusCodes.Status200OK, UnknownType)
            .Produces<Stream>(StatusCodes.Status206PartialContent, UnknownType);
    }
}
