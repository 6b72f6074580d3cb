using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Likewise.Service.Tests.Harness;

/// <summary>A self-signed certificate for 127.0.0.1, as an object and as files.</summary>
internal sealed record Certificate(X509Certificate2 Value, string Path, string KeyPath)
{
    public static Certificate Create(string folder)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Likewise test", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        var made = new Certificate(
            request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1)),
            $"{folder}/cert.pem", $"{folder}/key.pem");
        File.WriteAllText(made.Path, made.Value.ExportCertificatePem());
        File.WriteAllText(made.KeyPath, key.ExportPkcs8PrivateKeyPem());
        return made;
    }
}
