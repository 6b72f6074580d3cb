using Likewise.Service.Data;
using Likewise.Service.Jobs;
using Microsoft.EntityFrameworkCore;

namespace Likewise.Service.Queue;

/// <summary>
/// The order of each lane, in which keys take turns. A key has one step in each round. Round r is the turns 2r - 1 and 2r: a key that
/// had nothing in the lane gets the first of them, and so goes before those with a backlog, but can never hold back the next round.
/// </summary>
internal sealed class Turns(Database database)
{
    private readonly Func<Tables, bool, string, int, int, DateTime, Task<QueuedStep?>> _next = EF.CompileAsyncQuery(
        (Tables tables, bool isLong, string jobId, int index, int attemptsBelow, DateTime now) => tables.Steps
            .Where(step => step.State == StepState.Queued && step.IsLong == isLong && step.Attempts < attemptsBelow)
            .Where(step => step.Ticket != null || step.DueAt <= now || (step.JobId == jobId && step.Index == index))
            .OrderBy(step => step.Turn).ThenBy(step => step.JobId)
            .Select(step => new QueuedStep(step.JobId, step.Index)).FirstOrDefault());

    /// <summary>Gives a new job's steps their turns, in the transaction that adds it.</summary>
    public static async Task AssignAsync(Tables tables, JobRecord job)
    {
        // The head of the queue tells the round too, for when the steps before it have failed or been deleted.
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
        long round = (Math.Max(Math.Max(done ?? 0, running ?? 0), Math.Max(head - 2 ?? 0, own ?? 0)) + 1) / 2;
        foreach (StepRecord step in job.Steps)
        {
            // The step that joins the parts has waited already.
            round += step.State == StepState.Queued ? 1 : 0;
            step.Turn = (2 * round) - (step.Index == 0 && own is null ? 1 : 0);
        }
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
