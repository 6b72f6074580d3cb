using Likewise.Api.Access;
using Likewise.Api.Clips;
using Likewise.Api.Forms;
using Likewise.Media;
using Likewise.Methods;
using Likewise.Methods.Files;
using Likewise.Methods.Specs;
using Likewise.Service.Blobs;
using Likewise.Service.Data;
using Microsoft.Extensions.Caching.Memory;
using Microsoft.Net.Http.Headers;

namespace Likewise.Api.Thumbnails;

/// <summary>Makes the thumbnail of a stored file when it is first asked for.</summary>
internal sealed class ThumbnailMaker(LocalCopies copies, Scratch scratch, ClipTurns turns, DecodingBudget budget, Limits limits)
    : IDisposable
{
    public const string ContentType = "image/webp";

    private readonly MemoryCache _made = new(new MemoryCacheOptions { SizeLimit = 16 << 20 });

    public static IntegerOption LongSide { get; } =
        new("size", Thumbnail.UsualSide, 16, 2048, "The most pixels on a side. A picture is never enlarged.");

    public Task<IResult> SendAsync(StoredFile file, HttpRequest request) =>
        SendAsync(file.Sha256, request, cancellation => copies.BorrowAsync(file, TimeSpan.Zero, cancellation));

    public async Task<IResult> SendAsync(string path, HttpRequest request) => await SendAsync(
        await BlobFolders.HashAsync(path, request.HttpContext.RequestAborted), request, _ => Task.FromResult(new LocalFile(path, null)));

    public void Dispose() => _made.Dispose();

    private async Task<IResult> SendAsync(string hash, HttpRequest request, Func<CancellationToken, Task<LocalFile>> borrow)
    {
        int side = (int)QueryFields.Value(request, LongSide)!;
        var tag = new EntityTagHeaderValue($"\"{hash}-{side}\"");
        request.HttpContext.Response.Headers.CacheControl = "private, no-cache";
        if (request.GetTypedHeaders().IfNoneMatch.Contains(tag))
        {
            return Results.StatusCode(StatusCodes.Status304NotModified);
        }

        if (_made.Get<byte[]>(tag) is not { } thumbnail)
        {
            string owner = Gate.OwnerOf(request);
            thumbnail = await turns.RunAsync(
                owner,
                async cancellation =>
                {
                    using LocalFile original = await borrow(cancellation);
                    return await MakeAsync(owner, original.Path, side, cancellation);
                },
                request.HttpContext.RequestAborted);
            _made.Set(tag, thumbnail, new MemoryCacheEntryOptions { Size = thumbnail.Length });
        }

        return Results.Bytes(thumbnail, ContentType, entityTag: tag);
    }

    private async Task<byte[]> MakeAsync(string owner, string path, int side, CancellationToken cancellation)
    {
        using TemporaryFolder folder = scratch.NewFolder();
        try
        {
            Thumbnail thumbnail = await budget.ReadHeadersAsync(owner, () => Thumbnail.Of(path, limits, cancellation), cancellation);
            if (!budget.HasRoomFor(thumbnail.Cost))
            {
                throw new MediaException($"needs {thumbnail.Cost.Bytes >> 20} MB, which is more than the API may decode");
            }

            return await budget.RunAsync(
                owner, thumbnail.Cost,
                () =>
                {
                    thumbnail.Write(folder["thumbnail"], side, cancellation);
                    return File.ReadAllBytes(folder["thumbnail"]);
                },
                cancellation);
        }
        catch (MediaException error)
        {
            throw new ProblemException(404, "not_found", $"There is no thumbnail, since the file {error.Message}.");
        }
    }
}
