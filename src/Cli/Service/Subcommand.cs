using System.Text.Json;
using Likewise.Contracts;

namespace Likewise.Cli.Service;

/// <summary>Arguments of the forms <c>ACTION FLAGS</c> and <c>ACTION ID FLAGS</c>.</summary>
internal sealed class Subcommand
{
    private static readonly JsonSerializerOptions Indented = new(JsonSerializerDefaults.Web) { WriteIndented = true };

    public Subcommand(
        IReadOnlyList<string> arguments, string[] plain, string[] withId, string[]? switches = null, string[]? lists = null)
    {
        if (arguments is not [var name, ..] || !(plain.Contains(name) || withId.Contains(name)))
        {
            throw new BadInputException("action", $"must be one of {string.Join(", ", plain.Concat(withId))}");
        }

        bool takesId = withId.Contains(name);
        if (takesId && arguments is not [_, [not '-', ..], ..])
        {
            throw new BadInputException("id", $"is required after {name}");
        }

        (Name, Id) = (name, takesId ? arguments[1] : "");
        Flags = new([.. arguments.Skip(takesId ? 2 : 1)], switches ?? [], lists ?? []);
    }

    public string Name { get; }

    public string Id { get; }

    public Flags Flags { get; }

    public static void Print<T>(Terminal terminal, T value) => terminal.Out.WriteLine(JsonSerializer.Serialize(value, Indented));
}
