using System.Security.Cryptography;
using Likewise.Service.Keys;

namespace Likewise.Service.Data;

/// <summary>The one row that every host of a service shares, made at the first start.</summary>
internal sealed class Installation
{
    /// <summary>Part of every blob's key, so that a service never cleans up the blobs of another database.</summary>
    public string Id { get; init; } = Ids.New();

    public byte[] LinkSecret { get; init; } = RandomNumberGenerator.GetBytes(32);

    /// <summary>Signs the webhooks of <see cref="Caller.LocalOwner"/>.</summary>
    public string WebhookSecret { get; init; } = KeyRecord.NewWebhookSecret();

    /// <summary>On PostgreSQL, where the first host kept the blobs, in words; see <see cref="Blobs.SharedStoreCheck"/>.</summary>
    public string? BlobPlace { get; set; }
}
