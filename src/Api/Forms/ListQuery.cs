using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Specs;
using Likewise.Service;

namespace Likewise.Api.Forms;

/// <summary>The query string of a paged list.</summary>
internal static class ListQuery
{
    public static IntegerOption Limit { get; } = new("limit", 50, 1, 200, "The most items on one page.");

    public static TextOption Cursor { get; } = new("cursor", 100, "The `nextCursor` of the page before.");

    public static (string? Cursor, int Limit) ReadPaging(HttpRequest request)
    {
        QueryFields.RefuseUnknown(request);
        string? cursor = (string?)QueryFields.Value(request, Cursor);
        if (cursor is not null && !Ids.IsValid(cursor))
        {
            throw new BadInputException(Cursor.Name, $"{UserText.Quote(cursor)} is not the nextCursor of a page");
        }

        return (cursor, (int)QueryFields.Value(request, Limit)!);
    }
}
