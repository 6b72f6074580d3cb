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
    [property: Description("When it will be deleted.")] DateTime ExpiresAt);
