using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Extensions.FileProviders;

namespace Likewise.Api.Live;

/// <summary>Offers the files of samples/Camera, if they have been built into a folder beside the assemblies.</summary>
internal static class CameraApp
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "camera");
    private static readonly FileExtensionContentTypeProvider Types = new();

    public static void Map(WebApplication host) =>
        host.MapMethods("/camera/{**path}", [HttpMethods.Get, HttpMethods.Head], Answer).ExcludeFromDescription();

    private static IResult Answer(HttpContext context, string? path)
    {
        if (!Directory.Exists(Folder))
        {
            throw new ProblemException(404, "not_found", "The camera app has not been built. scripts/build-camera.sh builds it.");
        }

        // The page's addresses are relative to its folder.
        if (path is null && !context.Request.Path.Value!.EndsWith('/'))
        {
            return Results.Redirect("camera/");
        }

        path ??= "index.html";
        using var files = new PhysicalFileProvider(Folder);
        IFileInfo file = files.GetFileInfo(path), compressed = files.GetFileInfo($"{path}.gz");
        if (!file.Exists)
        {
            return Results.NotFound();
        }

        IHeaderDictionary headers = context.Response.Headers;
        (headers.CacheControl, headers.Vary) = ("no-cache", "Accept-Encoding");
        bool takesGzip = context.Request.GetTypedHeaders().AcceptEncoding.Any(coding => coding.Value == "gzip" && coding.Quality != 0);
        if (compressed.Exists && takesGzip)
        {
            (file, headers.ContentEncoding) = (compressed, "gzip");
        }

        return Results.File(file.PhysicalPath!, Types.TryGetContentType(path, out string? type) ? type : null);
    }
}
