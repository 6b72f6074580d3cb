using System.ComponentModel.DataAnnotations;

namespace Likewise.Service.Blobs;

/// <summary>The <c>S3</c> section. With any of it set, blobs are in the bucket instead of on disk.</summary>
internal sealed record S3Settings : IValidatableObject
{
    [Required]
    public string Bucket { get; init; } = "";

    /// <summary>Without it, credentials come from the AWS SDK's chain.</summary>
    public string? AccessKey { get; init; }

    public string? SecretKey { get; init; }

    /// <summary>The address of a store other than Amazon's.</summary>
    [Url]
    public string? Endpoint { get; init; }

    public string? Region { get; init; }

    /// <summary>Larger files go up in parts of this size.</summary>
    [Range(5, 4096)]
    public int PartMegabytes { get; init; } = 64;

    /// <summary>How long the store may be silent in the middle of a call.</summary>
    [Range(0.1, 3600)]
    public double IdleSeconds { get; init; } = 30;

    public string EffectiveRegion =>
        Region
            ?? (AccessKey is null && Environment.GetEnvironmentVariable("AWS_REGION") is { Length: > 0 } ambient ? ambient : "us-east-1");

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if ((AccessKey is null) != (SecretKey is null))
        {
            yield return new("Give both keys, or neither.", [AccessKey is null ? nameof(AccessKey) : nameof(SecretKey)]);
        }
    }
}
