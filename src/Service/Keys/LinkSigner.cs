using System.Buffers.Text;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Likewise.Service.Data;

namespace Likewise.Service.Keys;

/// <summary>Signs links to one output, which work without a key until they expire.</summary>
internal sealed class LinkSigner(Database database)
{
    /// <summary>The query string to append to the output's URL.</summary>
    public string Query(string jobId, string name, DateTimeOffset expiry)
    {
        string expires = expiry.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        return $"?expires={expires}&signature={Signature(jobId, name, expires)}";
    }

    public bool IsValid(string jobId, string name, string expires, string signature) =>
        long.TryParse(expires, NumberStyles.None, CultureInfo.InvariantCulture, out long seconds)
        && seconds > DateTimeOffset.UtcNow.ToUnixTimeSeconds()
        && CryptographicOperations.FixedTimeEquals(
            Encoding.UTF8.GetBytes(signature), Encoding.UTF8.GetBytes(Signature(jobId, name, expires)));

    private string Signature(string jobId, string name, string expires) =>
        Base64Url.EncodeToString(
            HMACSHA256.HashData(database.Installation.LinkSecret, Encoding.UTF8.GetBytes($"v1\n{jobId}\n{name}\n{expires}")));
}
