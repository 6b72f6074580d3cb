using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Specs;
using Likewise.Storage;

namespace Likewise.Api.Forms;

/// <summary>The query string of a paged list: the two paging parameters, and the list's own filters.</summary>
internal sealed class ListQuery(params OptionSpec[] filters)
{
    private static readonly IntegerOption Limit = new("limit", 50, 1, 200, "The most items on one page.");
    private static readonly TextOption Cursor = new("cursor", 100, "The `nextCursor` of the page before.");

    public IReadOnlyList<OptionSpec> Parameters { get; } = [.. filters, Limit, Cursor];

    public static object? Value(HttpRequest request, OptionSpec parameter) => request.Query[parameter.Name] switch
    {
        [] or [""] => parameter.DefaultValue,
        [var text] => parameter.Parse(text!),
        _ => throw new BadInputException(parameter.Name, "takes one value"),
    };

    public (string? Cursor, int Limit) ReadPaging(HttpRequest request)
    {
        if (request.Query.Keys.FirstOrDefault(name => !Parameters.Any(parameter => parameter.Name == name)) is { } unknown)
        {
            throw new BadInputException(
                UserText.Printable(unknown), $"is not one of {string.Join(", ", Parameters.Select(parameter => parameter.Name))}");
        }

        string? cursor = (string?)Value(request, Cursor);
        return cursor is null || Ids.IsValid(cursor)
            ? (cursor, (int)Value(request, Limit)!)
            : throw new BadInputException(Cursor.Name, $"{UserText.Quote(cursor)} is not the nextCursor of a page");
    }
}
