using System.Diagnostics;

namespace Likewise.Service.Tests.Harness;

/// <summary>An S3 server of the test's own (s3rver behind an <see cref="S3Front"/>), on loopback ports.</summary>
internal sealed class S3Server : IAsyncDisposable
{
    private const string Bucket = "likewise";

    private readonly string _folder = Directory.CreateTempSubdirectory("likewise-s3-").FullName;
    private readonly int _port = Child.FreePort();
    private Child? _server;

    private S3Server() => Front = new(_port);

    public S3Front Front { get; }

    public string[] Address => [$"S3:Endpoint={Front.Url}", $"S3:Bucket={Bucket}"];

    public string[] Settings =>
    [
        .. Address, $"S3:Region={Front.Region}", $"S3:AccessKey={S3Front.AccessKey}", $"S3:SecretKey={S3Front.SecretKey}",
        "S3:PartMegabytes=5",
    ];

    public static async Task<S3Server> CreateAsync()
    {
        var server = new S3Server();
        await Task.WhenAll(server.StartAsync(), server.Front.StartAsync());
        return server;
    }

    public async Task StartAsync()
    {
        string script = Path.Combine(Child.Repository, "artifacts/tools/s3rver/node_modules/s3rver/bin/s3rver.js");
        Assert.True(File.Exists(script), "The S3 server is not installed. Run scripts/install-s3rver.sh, as ./test does.");

        // It makes its listings' continuation tokens with DES.
        string[] arguments =
            ["--openssl-legacy-provider", script, "-d", _folder, "-a", "127.0.0.1", "-p", $"{_port}", "--configure-bucket", Bucket];
        _server = await new Child(new ProcessStartInfo("node", arguments)).SaysAsync("listening");
    }

    public void Stop() => _server?.Kill();

    public async ValueTask DisposeAsync()
    {
        Stop();
        await Front.DisposeAsync();
        Directory.Delete(_folder, recursive: true);
    }
}
