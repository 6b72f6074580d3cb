using System.Security.Cryptography;
using System.Text;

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

    /// <summary>Whose jobs, styles and files it sees.</summary>
    public string Owner => Id == FirstKey.Id ? Caller.LocalOwner : Id;

    public static string NewKey() => "lw_" + RandomNumberGenerator.GetHexString(64, lowercase: true);

    public static string HashOf(string key) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(key)));

    public static string NewWebhookSecret() => "whsec_" + Convert.ToBase64String(RandomNumberGenerator.GetBytes(32));
}

/// <summary>Who makes a request.</summary>
internal sealed record Caller(string Owner, bool IsAdmin)
{
    /// <summary>Whoever runs the service: the first key, a request without a key, and a command without <c>--key-id</c>.</summary>
    public const string LocalOwner = "";

    /// <summary>Someone on this machine, under <c>--no-auth</c>.</summary>
    public static Caller Keyless { get; } = new(LocalOwner, IsAdmin: false);
}
