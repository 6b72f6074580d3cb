using System.Security.Cryptography;

namespace Likewise.Service.Keys;

internal sealed class KeyRecord
{
    public string Id { get; init; } = Ids.New();

    public required string Name { get; init; }

    /// <summary>The SHA-256 of the key. A key is 256 random bits, so a slow hash would add nothing.</summary>
    public required string Hash { get; set; }

    public bool IsAdmin { get; init; }

    public string WebhookSecret { get; init; } = NewWebhookSecret();

    public DateTime CreatedAt { get; init; } = Clock.Now;

    public DateTime? RevokedAt { get; set; }

    public static string NewWebhookSecret() => "whsec_" + Convert.ToBase64String(RandomNumberGenerator.GetBytes(32));
}

/// <summary>Who makes a request.</summary>
internal sealed record Caller(string Owner, bool IsAdmin)
{
    /// <summary>Someone on this machine, while the service has never had a key.</summary>
    public static Caller Keyless { get; } = new("", false);
}
