namespace Likewise.Methods.Running;

/// <param name="Name">Its file name, such as <c>result.png</c>, which is also its name in the API.</param>
/// <param name="Path">Where it lies on this machine.</param>
public sealed record OutputFile(string Name, string Path)
{
    public string ContentType => System.IO.Path.GetExtension(Name) switch
    {
        ".png" => "image/png",
        ".jpeg" => "image/jpeg",
        ".webp" => "image/webp",
        ".tiff" => "image/tiff",
        ".bmp" => "image/bmp",
        ".tga" => "image/x-tga",
        ".gif" => "image/gif",
        ".mp4" => "video/mp4",
        ".webm" => "video/webm",
        ".zip" => "application/zip",
        ".json" => "application/json",
        ".txt" => "text/plain; charset=utf-8",
        _ => "application/octet-stream",
    };
}
