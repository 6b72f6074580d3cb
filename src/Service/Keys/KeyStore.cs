using System.Collections.Concurrent;
using Likewise.Service.Data;
using Microsoft.EntityFrameworkCore;

namespace Likewise.Service.Keys;

internal sealed class KeyStore(Database database, FirstKey first)
{
    // How long an answer is reused, and so the longest that a new or revoked key goes unnoticed.
    private const long CacheMilliseconds = 1000;

    private readonly ConcurrentDictionary<string, (Caller Caller, long Until)> _callers = new();
    private long _noneUntil;
    private volatile bool _hasCreatedKeys;

    /// <summary>Whether <c>keys create</c> has ever made a key. Revoking it changes nothing here.</summary>
    public async ValueTask<bool> HasCreatedKeysAsync()
    {
        if (!_hasCreatedKeys && Environment.TickCount64 >= Volatile.Read(ref _noneUntil))
        {
            long until = Environment.TickCount64 + CacheMilliseconds;
            if (await database.ReadAsync(tables => tables.Keys.AnyAsync(key => key.Id != FirstKey.Id)))
            {
                _hasCreatedKeys = true;
            }

            Volatile.Write(ref _noneUntil, until);
        }

        return _hasCreatedKeys;
    }

    public async ValueTask<Caller?> IdentifyAsync(string key)
    {
        string hash = KeyRecord.HashOf(key);
        if (_callers.TryGetValue(hash, out var known) && Environment.TickCount64 < known.Until)
        {
            return known.Caller;
        }

        long until = Environment.TickCount64 + CacheMilliseconds;
        KeyRecord? found =
            await database.ReadAsync(tables => tables.Keys.FirstOrDefaultAsync(row => row.Hash == hash && row.RevokedAt == null));
        if (found is null)
        {
            _callers.TryRemove(hash, out _);
            return null;
        }

        var caller = new Caller(found.Owner, found.IsAdmin);
        _callers[hash] = (caller, until);
        return caller;
    }

    /// <param name="name">For people to tell keys apart.</param>
    /// <param name="isAdmin">Whether it opens the dashboard.</param>
    /// <param name="adopt">Whether it takes over the jobs, styles and files of <see cref="Caller.LocalOwner"/>.</param>
    public Task<(KeyRecord Record, string Key)> CreateAsync(string name, bool isAdmin = false, bool adopt = false) =>
        database.WriteAsync(async tables =>
        {
            // The key that a keyless store passes to also signs as it did, so that its receivers need no change.
            bool isHeir = adopt && !await tables.Keys.AnyAsync();
            string key = KeyRecord.NewKey(), secret = isHeir ? database.Installation.WebhookSecret : KeyRecord.NewWebhookSecret();
            var record = new KeyRecord { Name = name, IsAdmin = isAdmin, Hash = KeyRecord.HashOf(key), WebhookSecret = secret };
            tables.Add(record);
            if (adopt)
            {
                (string from, string to) = (Caller.LocalOwner, record.Id);
                await tables.Jobs.Where(row => row.Owner == from).ExecuteUpdateAsync(set => set.SetProperty(row => row.Owner, to));
                await tables.Files.Where(row => row.Owner == from).ExecuteUpdateAsync(set => set.SetProperty(row => row.Owner, to));
                await tables.Styles.Where(row => row.Owner == from).ExecuteUpdateAsync(set => set.SetProperty(row => row.Owner, to));
            }

            return (record, key);
        });

    public Task<List<KeyRecord>> ListAsync() =>
        database.ReadAsync(tables => tables.Keys.OrderBy(key => key.CreatedAt).ThenBy(key => key.Id).ToListAsync());

    public Task<bool> RevokeAsync(string id) => ChangeAsync(id, record => record.RevokedAt ??= Clock.Now);

    /// <summary>Replaces a key, revoked or not, with a new one that owns the same jobs and styles.</summary>
    public async Task<string?> RotateAsync(string id)
    {
        string key = KeyRecord.NewKey();
        bool isFound = await ChangeAsync(id, record =>
        {
            (record.Hash, record.RevokedAt) = (KeyRecord.HashOf(key), null);
            if (id == FirstKey.Id)
            {
                first.Keep(key);
            }
        });
        return isFound ? key : null;
    }

    public async Task<string> WebhookSecretAsync(string owner) => owner == Caller.LocalOwner
        ? database.Installation.WebhookSecret
        : await database.ReadAsync(tables => tables.Keys.Where(key => key.Id == owner).Select(key => key.WebhookSecret).SingleAsync());

    private Task<bool> ChangeAsync(string id, Action<KeyRecord> change) => database.WriteAsync(async tables =>
    {
        if (await tables.Keys.FindAsync(id) is not { } record)
        {
            return false;
        }

        change(record);
        return true;
    });
}
