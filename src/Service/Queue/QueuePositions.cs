using Likewise.Contracts;
using Likewise.Service.Data;
using Likewise.Service.Jobs;
using Microsoft.EntityFrameworkCore;

namespace Likewise.Service.Queue;

/// <summary>Where queued jobs stand. One reading of the queue serves all callers for a moment, so polling them costs no more.</summary>
internal sealed class QueuePositions(Database database) : IDisposable
{
    private const long FreshMilliseconds = 200;

    private readonly Func<Tables, IAsyncEnumerable<Place>> _query = EF.CompileAsyncQuery((Tables tables) => tables.Steps
        .Where(step => step.State == StepState.Queued).OrderBy(step => step.Turn).ThenBy(step => step.JobId)
        .Select(step => new Place(step.JobId, step.IsLong)));

    private readonly SemaphoreSlim _reader = new(1);
    private volatile Reading _latest = new([], long.MinValue / 2);

    /// <summary>From 1, for a queued job. Null for any other, and while the database is away.</summary>
    public async ValueTask<int?> OfAsync(JobRecord job)
    {
        if (job.Status != JobStatus.Queued)
        {
            return null;
        }

        Reading seen = _latest;
        long now = Environment.TickCount64;
        if (now - seen.BegunAt < FreshMilliseconds && seen.Positions.TryGetValue(job.Id, out int position))
        {
            return position;
        }

        await _reader.WaitAsync();
        try
        {
            if (_latest == seen || (_latest.BegunAt <= now && !_latest.Positions.ContainsKey(job.Id)))
            {
                _latest = await database.ReadAsync(ReadAsync);
            }

            // A job that has left the queue since it was read was the next.
            return _latest.Positions.GetValueOrDefault(job.Id, 1);
        }
        catch (Exception error) when (Faults.IsOutage(error))
        {
            return null;
        }
        finally
        {
            _reader.Release();
        }
    }

    public void Dispose() => _reader.Dispose();

    private async Task<Reading> ReadAsync(Tables tables)
    {
        var reading = new Reading([], Environment.TickCount64);
        (int shortOnes, int longOnes) = (0, 0);
        await foreach (Place place in _query(tables))
        {
            reading.Positions.TryAdd(place.JobId, place.IsLong ? ++longOnes : ++shortOnes);
        }

        return reading;
    }

    private sealed record Place(string JobId, bool IsLong);

    private sealed record Reading(Dictionary<string, int> Positions, long BegunAt);
}
