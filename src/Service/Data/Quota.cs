using Microsoft.EntityFrameworkCore;

namespace Likewise.Service.Data;

/// <summary>
/// Holds all that a key stores to one limit: uploads, styles, and its jobs' inputs, parts and outputs. Adding the rows up for each job
/// would be slow, so a running total only ever grows, and they are added up when that reaches the limit.
/// </summary>
internal sealed class Quota(StorageSettings settings)
{
    /// <exception cref="QuotaException">They do not fit.</exception>
    public async Task TakeAsync(Tables tables, string owner, long bytes, long limit)
    {
        if (!await TryTakeAsync(tables, owner, bytes, limit))
        {
            throw new QuotaException(limit);
        }
    }

    /// <summary>Counts bytes that this transaction has yet to save. The total stays locked, so the limit holds across hosts.</summary>
    public async Task<bool> TryTakeAsync(Tables tables, string owner, long bytes, long limit)
    {
        int raised = await tables.Database.ExecuteSqlAsync(
            $"""UPDATE "Usage" SET "Bytes" = "Bytes" + {bytes} WHERE "Owner" = {owner} AND "Bytes" + {bytes} <= {limit}""");
        if (raised == 1)
        {
            return true;
        }

        await SetAsync(tables, owner, limit);
        long used = await AddUpAsync(tables, owner);
        bool fits = used + bytes <= limit;
        await SetAsync(tables, owner, fits ? used + bytes : used);
        return fits;
    }

    private static Task<int> SetAsync(Tables tables, string owner, long bytes) => tables.Database.ExecuteSqlAsync(
        $"""INSERT INTO "Usage" ("Owner", "Bytes") VALUES ({owner}, {bytes}) ON CONFLICT ("Owner") DO UPDATE SET "Bytes" = {bytes}""");

    private async Task<long> AddUpAsync(Tables tables, string owner)
    {
        DateTime cutoff = Clock.Now - settings.Retention;
        List<long> sum = await tables.Database.SqlQuery<long>(
            $"""
            SELECT CAST(
              (SELECT COALESCE(SUM("Size"), 0) FROM "Files" WHERE "Owner" = {owner} AND "CreatedAt" >= {cutoff})
              + (SELECT COALESCE(SUM("StoredBytes"), 0) FROM "Styles" WHERE "Owner" = {owner})
              + (SELECT COALESCE(SUM("StoredBytes"), 0) FROM "Jobs" WHERE "Owner" = {owner}) AS bigint) AS "Value"
            """).ToListAsync();
        return sum[0];
    }
}

/// <summary>At least what one key stores.</summary>
internal sealed record UsageRecord(string Owner, long Bytes);

internal sealed class QuotaException(long limit) : IOException(Describe(limit))
{
    public const string Code = "files_full";

    public static string Describe(long limit) =>
        $"An API key's uploads, styles and jobs may take {limit} bytes together. Delete some first.";
}
