using Likewise.Api.Access;
using Likewise.Api.Forms;
using Likewise.Engine.Pixels;
using Likewise.Media;
using Likewise.Media.Video;
using Likewise.Media.Zips;
using Likewise.Methods;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using Likewise.Service.Blobs;
using Likewise.Service.Data;
using Microsoft.Extensions.Caching.Memory;
using Microsoft.Net.Http.Headers;

namespace Likewise.Api.Thumbnails;

/// <summary>Shrinks any picture or clip to a WebP when it is first asked for, so that what earlier releases stored has one.</summary>
internal sealed class ThumbnailMaker(IBlobStore blobs, Scratch scratch, InputChecks checks, Limits limits) : IDisposable
{
    public const string ContentType = "image/webp";

    private readonly MemoryCache _made = new(new MemoryCacheOptions { SizeLimit = 16 << 20 });

    public static IntegerOption LongSide { get; } = new("size", 320, 16, 2048, "The most pixels on a side. A picture is never enlarged.");

    public Task<IResult> SendAsync(StoredFile file, HttpRequest request) => SendAsync(file.Sha256, request, async folder =>
    {
        if (blobs.LocalPath(file.Key) is { } path)
        {
            return path;
        }

        await blobs.CopyToAsync(file.Key, folder["original"], request.HttpContext.RequestAborted);
        return folder["original"];
    });

    public async Task<IResult> SendAsync(string path, HttpRequest request) =>
        await SendAsync(await BlobFolders.HashAsync(path, request.HttpContext.RequestAborted), request, _ => Task.FromResult(path));

    public void Dispose() => _made.Dispose();

    private async Task<IResult> SendAsync(string hash, HttpRequest request, Func<TemporaryFolder, Task<string>> locate)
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
            CancellationToken cancellation = request.HttpContext.RequestAborted;
            using TemporaryFolder folder = scratch.NewFolder();
            string original = await locate(folder);
            thumbnail = await checks.RunAsync(
                Gate.OwnerOf(request),
                reserve =>
                {
                    ImageEncoder.WriteThumbnail(Picture(original, reserve, cancellation), folder["thumbnail"], side);
                    return File.ReadAllBytes(folder["thumbnail"]);
                },
                cancellation);
            _made.Set(tag, thumbnail, new MemoryCacheEntryOptions { Size = thumbnail.Length });
        }

        return Results.Bytes(thumbnail, ContentType, entityTag: tag);
    }

    private Image Picture(string path, Func<long, bool> reserve, CancellationToken cancellation)
    {
        try
        {
            // The glyphs of a set differ in size, so a zip is not opened as a clip.
            if (FileTypes.Of(path) == FileType.Zip)
            {
                using var zip = new ZipReader(path, limits);
                Reserve(zip.Measure(0));
                return zip.ReadImage(0, cancellation: cancellation);
            }

            if (!Clip.IsClip(path))
            {
                Reserve(ImageDecoder.Measure(path, limits));
                return ImageDecoder.Read(path, limits, cancellation: cancellation);
            }

            // Many clips fade in, and many effects begin with an empty frame.
            var clip = Clip.Open(path, limits, cancellation: cancellation);
            Reserve(clip.Size);
            using ClipReader frames = clip.Read(clip.FrameCount / 2, 1, cancellation);
            var frame = Image.Uninitialized(clip.Size);
            frames.Read(frame);
            return frame;
        }
        catch (MediaException error)
        {
            throw new ProblemException(404, "not_found", $"There is no thumbnail, since the file {error.Message}.");
        }

        void Reserve(Size size)
        {
            if (!reserve(size.Area * InputReader.BytesPerDecodedPixel))
            {
                throw new MediaException($"is {size}, which is more than the API may decode");
            }
        }
    }
}
