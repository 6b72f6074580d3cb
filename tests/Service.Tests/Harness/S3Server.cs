using System.Diagnostics;

namespace Likewise.Service.Tests.Harness;

/// <summary>A real S3 server of the test's own (s3rver), on a loopback port.</summary>
internal sealed class S3Server : IDisposable
{
    private const string Bucket = "likewise";

    private readonly string _folder = Directory.CreateTempSubdirectory("likewise-s3-").FullName;
    private readonly int _port = Child.FreePort();
    private Child? _server;

    public string[] Settings =>
        [$"S3:Endpoint=http://127.0.0.1:{_port}", $"S3:Bucket={Bucket}",
            "S3:AccessKey=S3RVER", "S3:SecretKey=S3RVER", "S3:PartMegabytes=5"];

    public async Task<S3Server> StartAsync()
    {
        string script = Path.Combine(Child.Repository, "artifacts/tools/s3rver/node_modules/s3rver/bin/s3rver.js");
        Assert.True(File.Exists(script), "The S3 server is not installed. Run scripts/install-s3rver.sh, as ./test does.");

        // It makes its listings' continuation tokens with DES.
        string[] arguments =
            ["--openssl-legacy-provider", script, "-d", _folder, "-a", "127.0.0.1", "-p", $"{_port}", "--configure-bucket", Bucket];
        _server = await new Child(new ProcessStartInfo("node", arguments)).SaysAsync("listening");
        return this;
    }

    public void Stop() => _server?.Kill();

    public void Dispose()
    {
        Stop();
        Directory.Delete(_folder, recursive: true);
    }
}
