using Likewise.Api;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Service;
using Likewise.Service.Data;
using Likewise.Service.Hosting;
using Likewise.Service.Keys;
using Microsoft.Extensions.DependencyInjection;

namespace Likewise.Cli.Service;

/// <summary>A service's database and blobs, opened directly, whether or not the service is running.</summary>
internal sealed class LocalStore : IDisposable
{
    private readonly IDisposable _host;
    private readonly IServiceProvider _services;

    /// <param name="settings">From <see cref="HostFlags.TakeData"/>.</param>
    /// <param name="creates">Whether to make the embedded store where there is none, rather than take the folder for a mistake.</param>
    public LocalStore(string[] settings, bool creates)
    {
        var host = ServiceHost.CreateBuilder("cli", settings).AddApi().Build();
        (_host, _services) = (host, host.Services);
        if (!creates && Get<StorageSettings>() is { IsEmbedded: true } storage && !File.Exists(storage.PathOf(Database.SqliteFile)))
        {
            throw new BadInputException("data", $"nothing has been stored in {storage.PathOf("")}; name the service's folder with --data");
        }

        ServiceHost.PrepareAsync(_services, TimeSpan.Zero, CancellationToken.None).GetAwaiter().GetResult();
    }

    public static (string, string) OwnerHelp => ("--key-id ID", "The API key whose styles to use, as `likewise keys list` shows it.");

    public static BadInputException NoSuchKey(string field, string id) => new(field, $"there is no key with the id {UserText.Quote(id)}");

    public T Get<T>()
        where T : notnull => _services.GetRequiredService<T>();

    public string Owner(string? keyId) => keyId is null ? Caller.Keyless.Owner
        : Get<KeyStore>().ListAsync().GetAwaiter().GetResult().Exists(key => key.Id == keyId) ? keyId
        : throw NoSuchKey("keyId", keyId);

    public void Dispose() => _host.Dispose();
}
