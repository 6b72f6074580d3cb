using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Likewise.Api.Access;
using Likewise.Api.Files;
using Likewise.Api.Forms;
using Likewise.Api.Jobs;
using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media;
using Likewise.Methods.Planning;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using Likewise.Methods.Video;
using Microsoft.Net.Http.Headers;

namespace Likewise.Api.Clips;

/// <summary>An upload or an output as a clip: its description, its exact frames, and sheets of small ones for a timeline.</summary>
internal sealed class ClipRoutes(FileLibrary files, JobRoutes jobs, OpenClips clips, ClipTurns turns, DecodingBudget budget)
{
    private const string FileField = OpenClips.FileField;
    private const long MostSheetPixels = 8_000_000;

    /// <summary>For each pixel of the answer.</summary>
    private const int EncodingBytes = 10;

    private static readonly IntegerOption FrameSize =
        new("size", null, 1, 16_383, "Shrinks the frame so that no side is longer. Without it, a PNG is exactly what `video` reads.");

    private static readonly ChoiceOption FrameFormat = new(CommonOptions.FormatName, "png", ["png", "jpeg", "webp"], "The file format.");

    private static readonly IntegerOption First = new("first", 0, 0, int.MaxValue, "The first frame, counted from 0.");

    private static readonly IntegerOption Count = new("count", 100, 1, 1000, "How many frames to show, or as many as there are.");

    private static readonly IntegerOption Step = new("step", 1, 1, int.MaxValue, "From one frame that is shown to the next.");

    private static readonly IntegerOption TileSize = new("size", 160, 1, 1024, "The longer side of each frame. None is enlarged.");

    private static readonly IntegerOption Columns = new("columns", 10, 1, 1000, "Frames in a row, or as many as are shown.");

    private static readonly ChoiceOption SheetFormat = FrameFormat with { Default = "jpeg" };

    public void Map(RouteGroupBuilder routes)
    {
        Add(routes.MapGroup("/files/{id}"), "Clip", "an uploaded clip");
        Add(routes.MapGroup("/jobs/{id}/outputs/{name}"), "OutputClip", "a clip that a job made");

        void Add(RouteGroupBuilder clip, string noun, string subject)
        {
            clip.MapGet("/clip", DescribeAsync).WithName($"get{noun}").WithSummary($"Get the frame count, size and times of {subject}");
            Pictures(clip.MapGet("/frames/{frame}", SendFrameAsync), FrameSize, FrameFormat)
                .WithName($"get{noun}Frame").WithSummary($"Download one frame of {subject}, counted from 0");
            Pictures(clip.MapGet("/thumbnails", SendSheetAsync), First, Count, Step, TileSize, Columns, SheetFormat)
                .WithName($"get{noun}Thumbnails").WithSummary($"Download evenly spaced frames of {subject}, small and in one picture");
        }
    }

    private static RouteHandlerBuilder Pictures(RouteHandlerBuilder route, params object[] query) => route.WithMetadata(query)
        .WithMetadata(Downloads.Tag, Downloads.Disposition)
        .Produces<Stream>(StatusCodes.Status200OK, "image/png", "image/jpeg", "image/webp");

    private static int Number(HttpRequest request, IntegerOption parameter) => (int)QueryFields.Value(request, parameter)!;

    private static string Past(int frame, ClipBrowser clip) => $"{frame} is past the end: the clip has frames 0 to {clip.FrameCount - 1}";

    private async Task<ClipDescription> DescribeAsync(string id, HttpRequest request) =>
        await ReadAsync(await FindAsync(id, request), request, (clip, _) => Task.FromResult(clip.Describe()));

    private async Task<IResult> SendFrameAsync(string id, string frame, HttpRequest request)
    {
        ClipSource source = await FindAsync(id, request);
        int? size = (int?)QueryFields.Value(request, FrameSize);
        if (!int.TryParse(frame, NumberStyles.None, CultureInfo.InvariantCulture, out int number))
        {
            throw ProblemException.NotFound("frame", frame);
        }

        return await SendAsync(source, request, FrameFormat, clip =>
        {
            if (number >= clip.FrameCount)
            {
                throw new ProblemException(404, "not_found", $"Frame {Past(number, clip)}.");
            }

            return new(clip.KeyName(number), number, 1, 1, clip.SizeWithin(size), 1);
        });
    }

    private async Task<IResult> SendSheetAsync(string id, HttpRequest request)
    {
        ClipSource source = await FindAsync(id, request);
        (int first, int most, int step) = (Number(request, First), Number(request, Count), Number(request, Step));
        (int size, int columns) = (Number(request, TileSize), Number(request, Columns));
        return await SendAsync(source, request, SheetFormat, clip =>
        {
            if (first >= clip.FrameCount)
            {
                throw new BadInputException(First.Name, Past(first, clip));
            }

            int count = Math.Min(most, ((clip.FrameCount - 1 - first) / step) + 1);
            var sheet = new Sheet("thumbnails", first, count, step, clip.SizeWithin(size), Math.Min(columns, count));
            if (sheet.Size.Area > MostSheetPixels)
            {
                throw new BadInputException(
                    Count.Name, $"the picture would be {sheet.Size}; the limit is {MostSheetPixels / 1_000_000} megapixels");
            }

            return sheet;
        });
    }

    private async Task<ClipSource> FindAsync(string id, HttpRequest request)
    {
        QueryFields.RefuseUnknown(request);
        string owner = Gate.OwnerOf(request);
        if (request.RouteValues["name"] is string name)
        {
            return new(owner, JobRoutes.OutputOf(await jobs.FindAsync(id, request), name));
        }

        return new(owner, (await files.FindAsync(owner, id))?.File ?? throw ProblemException.NotFound(FileField, id));
    }

    private async Task<IResult> SendAsync(ClipSource source, HttpRequest request, ChoiceOption formats, Func<ClipBrowser, Sheet> plan)
    {
        string format = (string)QueryFields.Value(request, formats)!;
        IHeaderDictionary headers = request.HttpContext.Response.Headers;

        // A stored file never changes, so a picture that the caller has is not decoded again.
        byte[] asked = Encoding.UTF8.GetBytes($"{source.File.Sha256}{request.Path}{request.QueryString}");
        var tag = new EntityTagHeaderValue($"\"{Convert.ToHexStringLower(SHA256.HashData(asked))}\"");
        (headers.ETag, headers.CacheControl) = (tag.ToString(), "private, no-cache");
        if (request.GetTypedHeaders().IfNoneMatch.Any(known => known.Compare(tag, useStrongComparison: false)))
        {
            return Results.StatusCode(StatusCodes.Status304NotModified);
        }

        (string name, byte[] content) = await ReadAsync(source, request, (clip, cancellation) =>
        {
            Sheet sheet = plan(clip);
            Cost cost = clip.CostToRead(((sheet.Count - 1) * sheet.Step) + 1) + new Cost(0, EncodingBytes * sheet.Size.Area);
            if (!budget.HasRoomFor(cost))
            {
                throw new BadInputException(FileField, $"has frames of {clip.Size}, too large for the API to decode at this size");
            }

            return budget.RunAsync(
                source.Owner, cost, () => ($"{sheet.Name}.{format}", sheet.Draw(clip, format, cancellation)), cancellation);
        });
        headers.ContentDisposition = $"inline; filename={name}";
        return Results.Bytes(content, new OutputFile(name, "").ContentType);
    }

    private Task<T> ReadAsync<T>(ClipSource source, HttpRequest request, Func<ClipBrowser, CancellationToken, Task<T>> read) =>
        turns.RunAsync(
            source.Owner,
            cancellation => clips.UseAsync(source, clip => read(clip, cancellation), cancellation),
            request.HttpContext.RequestAborted);

    private sealed record Sheet(string Name, int First, int Count, int Step, Size Tile, int Columns)
    {
        public Size Size => new(Columns * Tile.Width, (Count + Columns - 1) / Columns * Tile.Height);

        public byte[] Draw(ClipBrowser clip, string format, CancellationToken cancellation)
        {
            var compute = new Compute { Threads = 1, Cancellation = cancellation };
            Image picture = clip.Sheet(First, Count, Step, Tile, Columns, compute);
            using var content = new MemoryStream();
            try
            {
                ImageEncoder.Write(picture, content, format, compute);
                return content.ToArray();
            }
            catch (MediaException error)
            {
                throw new BadInputException(CommonOptions.FormatName, error.Message, error);
            }
        }
    }
}
