using Likewise.Contracts;
using Microsoft.EntityFrameworkCore;

namespace Likewise.Service.Data;

/// <summary>A row that only the key that made it may see.</summary>
internal interface IOwned
{
    string Id { get; }

    /// <summary>The key's id, or <see cref="Keys.Caller.LocalOwner"/>.</summary>
    string Owner { get; }
}

internal static class Paging
{
    /// <summary>The newest rows older than the cursor. Rows added meanwhile shift no page.</summary>
    public static async Task<Page<T>> PageAsync<T>(this IQueryable<T> rows, string owner, string? cursor, int limit)
        where T : class, IOwned
    {
        rows = rows.Where(row => row.Owner == owner);
        if (cursor is not null)
        {
#pragma warning disable CA1309, CA1310 // The database compares, and EF Core translates no other overload.
            rows = rows.Where(row => string.Compare(row.Id, cursor) < 0);
#pragma warning restore CA1309, CA1310
        }

        List<T> found = await rows.OrderByDescending(row => row.Id).Take(limit + 1).ToListAsync();
        return found.Count > limit ? new(found[..limit], found[limit - 1].Id) : new(found, null);
    }
}
