namespace Likewise.Methods.Running;

/// <summary>Values that never change, under a limit on their bytes. Those used longest ago make room. Threads may share it.</summary>
public sealed class RecentCache(long maxBytes)
{
    private readonly OrderedDictionary<string, Entry> _entries = [];
    private long _bytes;

    internal long MaxBytes => maxBytes;

    /// <summary>The value under a key, made if need be. One that is larger than the limit is not kept, and displaces nothing.</summary>
    internal T Get<T>(string key, Func<T> make, Func<T, long> bytesOf)
        where T : class
    {
        lock (_entries)
        {
            if (_entries.Remove(key, out Entry? known))
            {
                _entries.Add(key, known);
                return (T)known.Value;
            }
        }

        T value = make();
        Keep(key, new(value, bytesOf(value)));
        return value;
    }

    private void Keep(string key, Entry entry)
    {
        lock (_entries)
        {
            if (entry.Bytes > maxBytes || !_entries.TryAdd(key, entry))
            {
                return;
            }

            _bytes += entry.Bytes;
            while (_bytes > maxBytes)
            {
                _bytes -= _entries.GetAt(0).Value.Bytes;
                _entries.RemoveAt(0);
            }
        }
    }

    private sealed record Entry(object Value, long Bytes);
}
