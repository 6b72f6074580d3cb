using System.Text;
using Likewise.Contracts;
using Likewise.Service.Data;

namespace Likewise.Service.Keys;

/// <summary>
/// The key that an embedded service makes for itself. It is the only one kept as text, in a file of the user's own, so that it can be
/// shown again. Its owner is <see cref="Caller.LocalOwner"/>, so it has what was made without a key, and no row has to change hands.
/// </summary>
internal sealed class FirstKey(Database database, StorageSettings settings)
{
    public const string Id = "first";

    public const string FileName = "api-key";

    private string Path => settings.PathOf(FileName);

    /// <summary>The key, which is made if there is none. Of several processes at once, the database lets one go first.</summary>
    /// <exception cref="BadInputException">It has been revoked, or its file is lost.</exception>
    public Task<string> GetOrMakeAsync() => database.WriteAsync(async tables =>
    {
        if (await tables.Keys.FindAsync(Id) is { } record)
        {
            return Read(record);
        }

        string key = KeyRecord.NewKey();
        Keep(key);
        tables.Keys.Add(new()
        {
            Id = Id,
            Name = "made by likewise serve",
            Hash = KeyRecord.HashOf(key),
            IsAdmin = true,
            WebhookSecret = database.Installation.WebhookSecret,
        });
        return key;
    });

    /// <summary>The key, or null if none was made.</summary>
    /// <exception cref="BadInputException">It has been revoked, or its file is lost.</exception>
    public Task<string?> FindAsync() =>
        database.ReadAsync(async tables => await tables.Keys.FindAsync(Id) is { } record ? Read(record) : null);

    /// <summary>Replaces the file whole, so that it never has a wider mode, nor half a key.</summary>
    public void Keep(string key)
    {
        string draft = $"{Path}.new";
        File.Delete(draft);
        using (FileStream file = PrivateFile.Open(draft, FileMode.CreateNew))
        {
            file.Write(Encoding.ASCII.GetBytes($"{key}\n"));
            file.Flush(flushToDisk: true);
        }

        File.Move(draft, Path, overwrite: true);
    }

    // A lost file is not made good by itself, because that would lock out whoever still has the key.
    private string Read(KeyRecord record)
    {
        const string Remedy = $"`likewise keys rotate {Id}` replaces it, and keeps its jobs and styles";
        if (record.RevokedAt is not null)
        {
            throw new BadInputException("key", $"the first API key is revoked; {Remedy}");
        }

        string key = File.Exists(Path) ? File.ReadAllText(Path).Trim() : "";
        if (KeyRecord.HashOf(key) != record.Hash)
        {
            throw new BadInputException("key", $"the first API key is no longer in {Path}; {Remedy}");
        }

        return key;
    }
}
