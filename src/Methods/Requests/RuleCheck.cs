using System.Globalization;
using Likewise.Contracts;
using Likewise.Methods.Files;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;

namespace Likewise.Methods.Requests;

/// <summary>Holds a request to its method's rules, once. A file is opened only if a rule about a given field asks for its kind.</summary>
internal sealed class RuleCheck(MethodRequest request)
{
    private readonly Refusals _refusals = new();
    private readonly Dictionary<string, string> _kinds = [];

    /// <exception cref="BadInputException">A rule is broken.</exception>
    public void Enforce()
    {
        foreach (FieldRule rule in request.Method.Rules)
        {
            foreach (string field in rule.Fields)
            {
                if (FaultOf(field, rule) is { } cause)
                {
                    _refusals.Add(FilesOf(field) is [var file, ..] ? InputReader.Refusal(file, cause) : new(field, cause));
                }
            }
        }

        _refusals.ThrowIfAny();
    }

    /// <summary>The choices of an option that no rule bars.</summary>
    public List<string> OpenChoices(ChoiceOption option) =>
    [
        .. option.Choices.Except(request.Method.Rules
            .Where(rule => rule.Effect == RuleEffect.Barred && rule.Fields.Contains(option.Name) && Applies(rule))
            .SelectMany(rule => rule.Choices!)),
    ];

    private static List<string> Texts(object? value) => value switch
    {
        null => [],
        object[] list => [.. list.SelectMany(Texts)],
        bool flag => [flag ? Rule.True : Rule.False],
        _ => [Convert.ToString(value, CultureInfo.InvariantCulture)!],
    };

    private string? FaultOf(string field, FieldRule rule)
    {
        bool isGiven = CountOf(field) > 0;
        if (rule.Effect == RuleEffect.Required)
        {
            return !isGiven && Applies(rule) ? rule.Reason : null;
        }

        if (!isGiven || !Applies(rule))
        {
            return null;
        }

        return rule.Effect switch
        {
            RuleEffect.Idle when !IsAtDefault(field) => rule.Reason,
            RuleEffect.Barred when ValuesOf(field).Find(rule.Choices!.Contains) is { } choice =>
                $"cannot be {choice}, as {rule.Reason}{Remedy(field)}",
            RuleEffect.Paired when CountOf(field) != CountOf(rule.With!) =>
                $"{rule.Reason}, but there are {CountOf(rule.With!)} of {rule.With} and {CountOf(field)} of {field}",
            _ => null,
        };
    }

    private string Remedy(string field) => OptionOf(field) is ChoiceOption { Repeats: false } option && OpenChoices(option) is [_, ..] open
        ? $"; use {(open.Count > 1 ? "one of " : "")}{string.Join(", ", open)}"
        : "";

    private bool Applies(FieldRule rule) => rule.When.All(Holds);

    private bool Holds(FieldCondition condition)
    {
        // Whether a file is there can be told without opening it.
        if (condition.Values is [""] && OptionOf(condition.Field) is null)
        {
            return CountOf(condition.Field) == 0 != condition.Not;
        }

        return ValuesOf(condition.Field).DefaultIfEmpty("").Any(condition.Values.Contains) != condition.Not;
    }

    private bool IsAtDefault(string field) => OptionOf(field)?.DefaultValue is { } usual && usual.Equals(request.Options[field]);

    // A field that is refused already counts as absent, so that one mistake gives one error.
    private int CountOf(string field) => _refusals.Has(field) ? 0 : FilesOf(field).Count + TextsOf(field).Count;

    private List<string> ValuesOf(string field)
    {
        if (OptionOf(field) is { } option)
        {
            return Texts(_refusals.Has(field) ? option.DefaultValue : request.Options[field]);
        }

        return _refusals.Has(field) ? [] : [.. FilesOf(field).Select(KindOf), .. TextsOf(field)];
    }

    private string KindOf(FormFile file)
    {
        if (!_kinds.TryGetValue(file.Path, out string? kind))
        {
            // The enum's own names would load the JSON library, for its attribute.
            _kinds[file.Path] = kind = InputReader.Read(file, FileContents.KindOf) switch
            {
                FileKind.Still => "still",
                FileKind.Animation => "animation",
                FileKind.Video => "video",
                FileKind.Zip => "zip",
                _ => "other",
            };
        }

        return kind;
    }

    private OptionSpec? OptionOf(string field) => request.Method.Options.FirstOrDefault(option => option.Name == field);

    private List<FormFile> FilesOf(string field) => [.. request.Form.Files.Where(file => file.Field == field)];

    private List<string> TextsOf(string field) =>
        [.. request.Form.Values.Where(value => value.Field == field).Select(value => value.Text)];
}
