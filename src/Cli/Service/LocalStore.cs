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
        var storage = Get<StorageSettings>();
        IsNew = storage.IsEmbedded && !File.Exists(storage.PathOf(Database.SqliteFile));
        if (!creates && IsNew)
        {
            throw new BadInputException("data", $"nothing has been stored in {storage.PathOf("")}; name the service's folder with --data");
        }

        ServiceHost.PrepareAsync(_services, TimeSpan.Zero, CancellationToken.None).GetAwaiter().GetResult();
    }

    public static (string, string) OwnerHelp =>
        ("--key-id ID", "The API key whose styles to use, from `likewise keys list`; the first key if not given.");

    /// <summary>Whether the embedded store was not there before.</summary>
    public bool IsNew { get; }

    /// <summary>For a command that reads or writes blobs, and so must have the service's own.</summary>
    public static LocalStore WithBlobs(string[] settings, bool creates)
    {
        var store = new LocalStore(settings, creates);
        try
        {
            ServiceHost.CheckBlobsAsync(store._services, CancellationToken.None).GetAwaiter().GetResult();
            return store;
        }
        catch
        {
            store.Dispose();
            throw;
        }
    }

    public static BadInputException NoSuchKey(string field, string id) => new(field, $"there is no key with the id {UserText.Quote(id)}");

    public T Get<T>()
        where T : notnull => _services.GetRequiredService<T>();

    public string Owner(string? keyId)
    {
        if (keyId is null)
        {
            return Caller.LocalOwner;
        }

        List<KeyRecord> keys = Get<KeyStore>().ListAsync().GetAwaiter().GetResult();
        return keys.Find(key => key.Id == keyId)?.Owner ?? throw NoSuchKey("keyId", keyId);
    }

    public void Dispose() => _host.Dispose();
}
