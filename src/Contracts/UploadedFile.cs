using System.ComponentModel;

namespace Likewise.Contracts;

[Description("A file stored once, whose id any file field takes.")]
public sealed record UploadedFile(
    string Id,
    string FileName,
    string ContentType,
    string Url,
    long Size,
    string Sha256,
    DateTime CreatedAt,
    [property: Description("When it will be deleted.")] DateTime ExpiresAt,
    [property: Description("Null for a file that release 0.1 stored.")] FileKind? Kind,
    [property: Description("Of a still, upright.")] int? Width,
    int? Height)
{
    [Description("Whether it has frames: an animation, a video or a zip.")]
    public bool IsClip => Kind is FileKind.Animation or FileKind.Video or FileKind.Zip;
}
