namespace Likewise.Methods.Text;

/// <summary>Values under a limit on their bytes. Those that were used longest ago make room. Threads may share it.</summary>
internal sealed class RecentCache(long maxBytes)
{
    private readonly OrderedDictionary<string, Entry> _entries = [];
    private long _bytes;

    public long MaxBytes => maxBytes;

    public T? Find<T>(string key)
        where T : class
    {
        lock (_entries)
        {
            if (_entries.Remove(key, out Entry? entry))
            {
                _entries.Add(key, entry);
            }

            return (T?)entry?.Value;
        }
    }

    /// <summary>A value that is larger than the limit is not kept, and displaces nothing.</summary>
    public void Keep(string key, object value, long bytes)
    {
        lock (_entries)
        {
            if (bytes <= maxBytes && _entries.TryAdd(key, new(value, bytes)))
            {
                _bytes += bytes;
                while (_bytes > maxBytes)
                {
                    Forget(_entries.GetAt(0).Key);
                }
            }
        }
    }

    public void Forget(string key)
    {
        lock (_entries)
        {
            _bytes -= _entries.Remove(key, out Entry? entry) ? entry.Bytes : 0;
        }
    }

    private sealed record Entry(object Value, long Bytes);
}
