using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Likewise.Service.Data;
using Microsoft.EntityFrameworkCore;

namespace Likewise.Service.Keys;

internal sealed class KeyStore(Database database)
{
    // How long an answer is reused, and so the longest that a new or revoked key goes unnoticed.
    private const long CacheMilliseconds = 1000;

    private readonly ConcurrentDictionary<string, (Caller Caller, long Until)> _callers = new();
    private long _keylessUntil;
    private volatile bool _hasKeys;

    /// <summary>Whether there has ever been a key. Revoking the last one does not open the service again.</summary>
    public async ValueTask<bool> HasKeysAsync()
    {
        if (!_hasKeys && Environment.TickCount64 >= Volatile.Read(ref _keylessUntil))
        {
            long until = Environment.TickCount64 + CacheMilliseconds;
            if (await database.ReadAsync(tables => tables.Keys.AnyAsync()))
            {
                _hasKeys = true;
            }

            Volatile.Write(ref _keylessUntil, until);
        }

        return _hasKeys;
    }

    public async ValueTask<Caller?> IdentifyAsync(string key)
    {
        string hash = Hash(key);
        if (_callers.TryGetValue(hash, out var known) && Environment.TickCount64 < known.Until)
        {
            return known.Caller;
        }

        long until = Environment.TickCount64 + CacheMilliseconds;
        KeyRecord? found =
            await database.ReadAsync(tables => tables.Keys.FirstOrDefaultAsync(row => row.Hash == hash && row.RevokedAt == null));
        return found is null ? null : (_callers[hash] = (new(found.Id, found.IsAdmin), until)).Caller;
    }

    /// <param name="name">For people to tell keys apart.</param>
    /// <param name="isAdmin">Whether it opens the dashboard.</param>
    /// <param name="adopt">Whether it takes over the jobs, styles and files made without a key.</param>
    public Task<(KeyRecord Record, string Key)> CreateAsync(string name, bool isAdmin = false, bool adopt = false) =>
        database.WriteAsync(async tables =>
        {
            string key = NewKey();
            KeyRecord record = tables.Add(new KeyRecord { Name = name, IsAdmin = isAdmin, Hash = Hash(key) }).Entity;
            if (adopt)
            {
                (string from, string to) = (Caller.Keyless.Owner, record.Id);
                await tables.Jobs.Where(row => row.Owner == from).ExecuteUpdateAsync(set => set.SetProperty(row => row.Owner, to));
                await tables.Files.Where(row => row.Owner == from).ExecuteUpdateAsync(set => set.SetProperty(row => row.Owner, to));
                await tables.Styles.Where(row => row.Owner == from).ExecuteUpdateAsync(set => set.SetProperty(row => row.Owner, to));
            }

            return (record, key);
        });

    public Task<List<KeyRecord>> ListAsync() => database.ReadAsync(tables => tables.Keys.OrderBy(key => key.Id).ToListAsync());

    public Task<bool> RevokeAsync(string id) => ChangeAsync(id, record => record.RevokedAt ??= Clock.Now);

    /// <summary>Replaces a key, revoked or not, with a new one that owns the same jobs and styles.</summary>
    public async Task<string?> RotateAsync(string id)
    {
        string key = NewKey();
        return await ChangeAsync(id, record => (record.Hash, record.RevokedAt) = (Hash(key), null)) ? key : null;
    }

    public async Task<string> WebhookSecretAsync(string owner) => owner == Caller.Keyless.Owner
        ? database.Installation.WebhookSecret
        : await database.ReadAsync(tables => tables.Keys.Where(key => key.Id == owner).Select(key => key.WebhookSecret).SingleAsync());

    private static string NewKey() => "lw_" + RandomNumberGenerator.GetHexString(64, lowercase: true);

    private static string Hash(string key) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(key)));

    private async Task<bool> ChangeAsync(string id, Action<KeyRecord> change) =>
        Ids.IsValid(id) && await database.WriteAsync(async tables =>
    {
        if (await tables.Keys.FindAsync(id) is not { } record)
        {
            return false;
        }

        change(record);
        return true;
    });
}
