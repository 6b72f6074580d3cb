using System.ComponentModel.DataAnnotations;

namespace Likewise.Storage.Blobs;

/// <summary>The <c>S3</c> section. With any of it set, blobs are in the bucket instead of on disk.</summary>
internal sealed record S3Settings
{
    [Required]
    public string Bucket { get; init; } = "";

    [Required]
    public string AccessKey { get; init; } = "";

    [Required]
    public string SecretKey { get; init; } = "";

    /// <summary>The address of a store other than Amazon's.</summary>
    [Url]
    public string? Endpoint { get; init; }

    [Required]
    public string Region { get; init; } = "us-east-1";

    /// <summary>Larger files go up in parts of this size.</summary>
    [Range(5, 4096)]
    public int PartMegabytes { get; init; } = 64;
}
