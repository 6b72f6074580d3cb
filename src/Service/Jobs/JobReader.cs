using Likewise.Service.Data;
using Microsoft.EntityFrameworkCore;

namespace Likewise.Service.Jobs;

/// <summary>
/// Reads jobs by id. The reads that come in during one query share the next, since a round trip costs more than a row.
/// None joins a query that has begun, so none is stale.
/// </summary>
internal sealed class JobReader(Database database)
{
    private readonly Func<Tables, string[], IAsyncEnumerable<JobRecord>> _query =
        EF.CompileAsyncQuery((Tables tables, string[] ids) => tables.Jobs.AsNoTracking().Where(job => Enumerable.Contains(ids, job.Id)));

    private readonly Lock _gate = new();
    private Dictionary<string, TaskCompletionSource<JobRecord?>> _waiting = [];
    private bool _isReading;

    /// <summary>Callers may be handed the same record, and must not change it.</summary>
    public Task<JobRecord?> FindAsync(string id)
    {
        lock (_gate)
        {
            if (!_waiting.TryGetValue(id, out TaskCompletionSource<JobRecord?>? answer))
            {
                _waiting[id] = answer = new(TaskCreationOptions.RunContinuationsAsynchronously);
            }

            if (!_isReading)
            {
                _isReading = ThreadPool.UnsafeQueueUserWorkItem(reader => _ = reader.ReadAllAsync(), this, preferLocal: false);
            }

            return answer.Task;
        }
    }

    private async Task ReadAllAsync()
    {
        while (TakeWaiting() is { } batch)
        {
            try
            {
                Dictionary<string, JobRecord> found =
                    await database.ReadAsync(tables => _query(tables, [.. batch.Keys]).ToDictionaryAsync(job => job.Id).AsTask());
                foreach (var (id, answer) in batch)
                {
                    answer.SetResult(found.GetValueOrDefault(id));
                }
            }
            catch (Exception error)
            {
                foreach (TaskCompletionSource<JobRecord?> answer in batch.Values)
                {
                    answer.SetException(error);
                }
            }
        }
    }

    private Dictionary<string, TaskCompletionSource<JobRecord?>>? TakeWaiting()
    {
        lock (_gate)
        {
            _isReading = _waiting.Count > 0;
            return _isReading ? Interlocked.Exchange(ref _waiting, []) : null;
        }
    }
}
