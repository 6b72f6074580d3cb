using System.Text.Json;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Specs;

namespace Likewise.Cli;

/// <summary>
/// Arguments of the forms <c>--name value</c>, <c>--name=value</c> and <c>--switch</c>, named as form fields are:
/// <c>--patch-size</c> is <c>patchSize</c>, and <c>-o</c> is <c>output</c>.
/// </summary>
internal sealed class Flags
{
    public const string Output = "output";

    private readonly List<FormValue> _flags = [];
    private readonly Dictionary<FormValue, List<string>> _further = new(ReferenceEqualityComparer.Instance);

    /// <param name="arguments">The words after the command.</param>
    /// <param name="switches">The names that mean true when no value follows.</param>
    public Flags(IReadOnlyList<string> arguments, params IReadOnlyCollection<string> switches)
        : this(arguments, switches, lists: [])
    {
    }

    /// <param name="arguments">The words after the command.</param>
    /// <param name="switches">The names that mean true when no value follows.</param>
    /// <param name="lists">The names that several words may follow, as they do when a shell has expanded a pattern.</param>
    public Flags(IReadOnlyList<string> arguments, IReadOnlyCollection<string> switches, IReadOnlyCollection<string> lists)
    {
        for (int i = 0; i < arguments.Count; i++)
        {
            if (!IsFlag(arguments[i]))
            {
                throw new BadInputException("arguments", $"{UserText.Quote(arguments[i])} follows no flag");
            }

            string[] parts = arguments[i].Split('=', 2);
            string name = parts[0] == "-o" ? Output : FieldName(parts[0][2..]);
            string value = "true";
            if (parts.Length == 2)
            {
                value = parts[1];
            }
            else if (i + 1 < arguments.Count && !IsFlag(arguments[i + 1]))
            {
                value = arguments[++i];
            }
            else if (!switches.Contains(name))
            {
                throw new BadInputException(UserText.Printable(name), "needs a value, or is not a flag of this command");
            }

            _flags.Add(new(name, value));
            while (lists.Contains(name) && i + 1 < arguments.Count && !IsFlag(arguments[i + 1]))
            {
                _further.TryAdd(_flags[^1], []);
                _further[_flags[^1]].Add(arguments[++i]);
            }
        }
    }

    /// <summary>The flags that nobody has taken, in their order.</summary>
    public IReadOnlyList<FormValue> Rest => _flags;

    public static bool IsFlag(string word) => word == "-o" || (word.Length > 2 && word.StartsWith("--", StringComparison.Ordinal));

    public static string FlagFor(string field) => "--" + JsonNamingPolicy.KebabCaseLower.ConvertName(field);

    /// <summary>A flag's value, and the words after it if it is a list.</summary>
    public string[] WordsOf(FormValue flag) => [flag.Text, .. _further.GetValueOrDefault(flag) ?? []];

    /// <summary>Removes a list's flag that must be given once, and returns its words.</summary>
    public string[] RequireWords(string name)
    {
        FormValue? flag = _flags.Find(flag => flag.Field == name);
        Require(name);
        return WordsOf(flag!);
    }

    /// <summary>Removes a flag that may be given once, and returns its value.</summary>
    public string? Take(string name)
    {
        string[] values = [.. _flags.Where(flag => flag.Field == name).Select(flag => flag.Text)];
        _flags.RemoveAll(flag => flag.Field == name);
        if (values.Length > 1)
        {
            throw BadInputException.Repeated(name, values.Length);
        }

        return values.FirstOrDefault();
    }

    /// <summary>Removes an option's flag, and returns its value or else its default.</summary>
    public object? Take(OptionSpec option) => Take(option.Name) is { } text ? option.Parse(text) : option.DefaultValue;

    public string Require(string name)
    {
        if (Take(name) is not { Length: > 0 } value)
        {
            throw new BadInputException(name, $"is required; give {FlagFor(name)}");
        }

        return value;
    }

    public bool TakeSwitch(string name) => Take(name) switch
    {
        null or "false" => false,
        "true" => true,
        var other => throw new BadInputException(name, $"{UserText.Quote(other)} is not true or false"),
    };

    public void RefuseRest()
    {
        if (_flags is [var (name, _), ..])
        {
            throw new BadInputException(UserText.Printable(name), "is not a flag of this command");
        }
    }

    public static string FieldName(string kebab) =>
        string.Concat(kebab.Split('-').Select((word, i) => i == 0 || word.Length == 0 ? word : char.ToUpperInvariant(word[0]) + word[1..]));
}
