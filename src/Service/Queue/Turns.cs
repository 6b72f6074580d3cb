using Likewise.Service.Data;
using Likewise.Service.Jobs;
using Microsoft.EntityFrameworkCore;

namespace Likewise.Service.Queue;

/// <summary>
/// The order of each lane, in which keys get equal time: self-clocked fair queueing (Golestani 1994). A lane's clock counts estimated
/// milliseconds of one key's work, and stands at the turn of the step that started last. A step's turn is when it would end if its
/// key had the lane to itself from now on, and the lowest turn goes first.
/// </summary>
internal sealed class Turns(Database database)
{
    /// <summary>About what claiming a step and storing its files take.</summary>
    private const long OverheadMilliseconds = 20;

    private readonly Func<Tables, bool, string, int, int, DateTime, Task<QueuedStep?>> _next = EF.CompileAsyncQuery(
        (Tables tables, bool isLong, string jobId, int index, int attemptsBelow, DateTime now) => tables.Steps
            .Where(step => step.State == StepState.Queued && step.IsLong == isLong && step.Attempts < attemptsBelow)
            .Where(step => step.Ticket != null || step.DueAt <= now || (step.JobId == jobId && step.Index == index))
            .OrderBy(step => step.Turn).ThenBy(step => step.JobId)
            .Select(step => new QueuedStep(step.JobId, step.Index)).FirstOrDefault());

    public static long LengthOf(double seconds) => OverheadMilliseconds + (long)(1000 * seconds);

    /// <summary>Moves a new job's turns on to its lane's clock, in the transaction that adds it.</summary>
    public static async Task AssignAsync(Tables tables, JobRecord job)
    {
        List<Marks> found = await tables.Database.SqlQuery<Marks>(
            $"""
            SELECT
              (SELECT MAX("Turn") FROM "Steps" WHERE "State" = {(int)StepState.Done} AND "IsLong" = {job.IsLong}) AS "Done",
              (SELECT MAX("Turn") FROM "Steps" WHERE "State" = {(int)StepState.Running} AND "IsLong" = {job.IsLong}) AS "Running",
              (SELECT MIN("Turn") FROM "Steps" WHERE "State" = {(int)StepState.Queued} AND "IsLong" = {job.IsLong}) AS "Head",
              (SELECT MAX((SELECT MAX("Turn") FROM "Steps" WHERE "JobId" = "Id")) FROM "Jobs"
                WHERE "Owner" = {job.Owner} AND "Status" <= {(int)Contracts.JobStatus.Running} AND "IsLong" = {job.IsLong}) AS "Own"
            """).ToListAsync();
        (long? done, long? running, long? head, long? own) = found[0];

        // While nothing runs, the head of the queue is about to, and the steps before it may have failed or been deleted.
        long clock = Math.Max(done ?? 0, running ?? head ?? 0);

        // Between equal steps, a key that had nothing in the lane goes before those with a backlog.
        long start = own is null ? clock - 1 : Math.Max(clock, own.Value);
        job.Steps.ForEach(step => step.Turn += start);
    }

    /// <summary>The step whose turn it is. One that was put off, and has no ticket yet, is passed over until it is due.</summary>
    /// <param name="isLong">The lane.</param>
    /// <param name="delivered">The step of the ticket in hand, which its row may not name yet.</param>
    /// <param name="takesLastAttempts">Whether a step on its last attempt may be chosen.</param>
    public Task<QueuedStep?> NextAsync(bool isLong, QueuedStep delivered, bool takesLastAttempts) => database.ReadAsync(tables => _next(
        tables, isLong, delivered.JobId, delivered.Index, JobRecord.MaxAttempts - (takesLastAttempts ? 0 : 1), Clock.Now));

    private sealed record Marks(long? Done, long? Running, long? Head, long? Own);
}

internal sealed record QueuedStep(string JobId, int Index);
